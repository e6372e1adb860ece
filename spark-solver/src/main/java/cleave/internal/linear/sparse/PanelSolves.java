package cleave.internal.linear.sparse;

/**
 * A panel's steps in the solves with L and L'. The panel starts at cell {@code base}. A narrow one
 * goes column by column, and a wide one four rows at a time, so that the inner loop is long.
 */
final class PanelSolves {
  /** The most columns of a narrow panel. */
  private static final int NARROW = 3;

  private PanelSolves() {}

  static void forward(double[] cells, int base, int[] rows, int width, double[] v) {
    if (width <= NARROW) {
      for (int j = 0; j < width; j++) {
        scatterColumn(cells, base, rows, width, j, v);
      }
      return;
    }
    int i = 0;
    for (; i + 4 <= rows.length; i += 4) {
      int length = Math.min(i, width);
      forwardFour(cells, base + i * width, rows, i, width, length, v);
      for (int row = i + 1; length < width && row < i + 4; row++) {
        v[rows[row]] -=
            PanelKernels.dot(cells, base + row * width + i, v, rows[i], Math.min(row, width) - i);
      }
    }
    for (; i < rows.length; i++) {
      v[rows[i]] -= PanelKernels.dot(cells, base + i * width, v, rows[0], Math.min(i, width));
    }
  }

  static void backward(double[] cells, int base, int[] rows, int width, double[] v) {
    if (width <= NARROW) {
      for (int j = width - 1; j >= 0; j--) {
        gatherColumn(cells, base, rows, width, j, v);
      }
      return;
    }
    int i = rows.length;
    while (i % 4 != 0) {
      i--;
      subtract(cells, base + i * width, v[rows[i]], v, rows[0], Math.min(i, width));
    }
    for (i -= 4; i >= 0; i -= 4) {
      int length = Math.min(i, width);
      for (int row = i + 3; length < width && row > i; row--) {
        subtract(cells, base + row * width + i, v[rows[row]], v, rows[i], Math.min(row, width) - i);
      }
      backwardFour(cells, base + i * width, rows, i, width, length, v);
    }
  }

  private static void scatterColumn(
      double[] cells, int base, int[] rows, int width, int j, double[] v) {
    double value = v[rows[j]];
    int at = base + j * width + j;
    for (int i = j + 1; i < rows.length; i++) {
      at += width;
      v[rows[i]] -= cells[at] * value;
    }
  }

  private static void gatherColumn(
      double[] cells, int base, int[] rows, int width, int j, double[] v) {
    double sum = 0;
    int at = base + j * width + j;
    for (int i = j + 1; i < rows.length; i++) {
      at += width;
      sum += cells[at] * v[rows[i]];
    }
    v[rows[j]] -= sum;
  }

  /** The first {@code length} columns of rows i to i + 3, which start at cell {@code at}. */
  private static void forwardFour(
      double[] cells, int at, int[] rows, int i, int width, int length, double[] v) {
    int first = rows[0];
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    for (int k = 0; k < length; k++) {
      double value = v[first + k];
      s0 += value * cells[at + k];
      s1 += value * cells[at + width + k];
      s2 += value * cells[at + 2 * width + k];
      s3 += value * cells[at + 3 * width + k];
    }
    v[rows[i]] -= s0;
    v[rows[i + 1]] -= s1;
    v[rows[i + 2]] -= s2;
    v[rows[i + 3]] -= s3;
  }

  private static void backwardFour(
      double[] cells, int at, int[] rows, int i, int width, int length, double[] v) {
    int first = rows[0];
    double v0 = v[rows[i]];
    double v1 = v[rows[i + 1]];
    double v2 = v[rows[i + 2]];
    double v3 = v[rows[i + 3]];
    for (int k = 0; k < length; k++) {
      v[first + k] -=
          (v0 * cells[at + k] + v1 * cells[at + width + k])
              + (v2 * cells[at + 2 * width + k] + v3 * cells[at + 3 * width + k]);
    }
  }

  private static void subtract(
      double[] cells, int at, double factor, double[] v, int first, int length) {
    for (int k = 0; k < length; k++) {
      v[first + k] -= factor * cells[at + k];
    }
  }
}
