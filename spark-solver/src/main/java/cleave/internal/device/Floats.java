package cleave.internal.device;

import cleave.core.Precision;
import cleave.internal.matrix.Panel;

/** Which panels are stored in floats. Every device asks here, so all work on the same matrix. */
public final class Floats {
  private Floats() {}

  /** Whether floats are asked for and keep 24 bits of each entry, with no overflow or underflow. */
  public static boolean hold(Panel panel, Precision precision) {
    if (precision != Precision.SINGLE) {
      return false;
    }
    double[] values = panel.values();
    for (int k = panel.entries() - 1; k >= 0; k--) {
      if (!hold(values[k])) {
        return false;
      }
    }
    return true;
  }

  static boolean hold(double entry) {
    double size = Math.abs(entry);
    return size <= Float.MAX_VALUE && (size >= Float.MIN_NORMAL || size == 0);
  }

  static float[] rounded(Panel panel) {
    double[] values = panel.values();
    float[] rounded = new float[panel.entries()];
    for (int k = 0; k < rounded.length; k++) {
      rounded[k] = (float) values[k];
    }
    return rounded;
  }
}
