package cleave.internal.linear.sparse;

import java.util.Arrays;

/** The D of a factor L D L', with the rule that replaces a pivot that is of no use. */
final class Pivots {
  /** A pivot below this share of what was subtracted from it is only rounding. */
  private static final double NOISE = 1e-15;

  /** A replaced pivot is at least this many times that rounding. */
  private static final double CLEARANCE = 100;

  final double[] values;

  /** For each pivot, the sum of the magnitudes of what has been subtracted from it. */
  final double[] magnitudes;

  private final boolean[] positive;
  private double tiny;
  private double repair;
  private int repaired;

  /** Pivot k belongs to node {@code order[k]}. */
  Pivots(boolean[] positiveNodes, int[] order) {
    values = new double[order.length];
    magnitudes = new double[order.length];
    positive = new boolean[order.length];
    for (int k = 0; k < order.length; k++) {
      positive[k] = positiveNodes[order[k]];
    }
  }

  /** Starts a factorisation; see {@link SparseLdl#factor}. */
  void reset(double newTiny, double newRepair) {
    tiny = newTiny;
    repair = newRepair;
    repaired = 0;
    Arrays.fill(magnitudes, 0);
  }

  /** Sets pivot k, or its replacement; false if it is not finite. */
  boolean accept(int k, double pivot) {
    double sign = positive[k] ? 1 : -1;
    double noise = NOISE * magnitudes[k];
    values[k] = pivot;
    if (sign * pivot <= tiny || sign * pivot <= noise) {
      values[k] = sign * Math.max(Math.max(repair, -sign * pivot), CLEARANCE * noise);
      repaired++;
    }
    return Double.isFinite(pivot);
  }

  int repaired() {
    return repaired;
  }

  /** Multiplies by D⁻¹. */
  void divide(double[] v) {
    for (int k = 0; k < v.length; k++) {
      v[k] /= values[k];
    }
  }
}
