package cleave.internal.matrix;

/** Shows a few rows of a dense panel as doubles: in place, or in a buffer if they are lent. */
public final class DenseWindow {
  private double[] buffer = {};
  private double[] shown = buffer;

  /** Returns where the first of these rows starts in {@link #values}. */
  public int show(DensePanel panel, int from, int count) {
    if (!panel.lent()) {
      shown = panel.values();
      return from * panel.columns();
    }
    if (buffer.length < count * panel.columns()) {
      buffer = new double[count * panel.columns()];
    }
    panel.copy(from, count, buffer);
    shown = buffer;
    return 0;
  }

  /** The array of the rows last shown. */
  public double[] values() {
    return shown;
  }
}
