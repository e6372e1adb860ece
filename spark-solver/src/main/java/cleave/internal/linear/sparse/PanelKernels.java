package cleave.internal.linear.sparse;

import cleave.internal.blas.Blas;
import org.jspecify.annotations.Nullable;

/** Dense products and solves on panels stored row by row: native when large, loops when small. */
final class PanelKernels {
  /** Multiplications from which a native call repays its copies. */
  private static final long NATIVE_WORK = 4000;

  private static final int NATIVE_COLUMNS = 4; // the fewest of a native product
  private static final int NATIVE_WIDTH = 8; // the least of a native solve

  /** Operations in all from which a native library repays its loading. */
  private static final double LOADING_WORK = 5e8;

  private static final int LEAST_SCRATCH = 1024; // smaller buffers share one of this length

  private final double[] cells;

  /** Null if loops are used throughout. */
  private final @Nullable Blas blas;

  /** Scratch by role and power of two, because one library copies whole arrays on each call. */
  private final double[][][] scratch = new double[3][Integer.SIZE][];

  PanelKernels(double[] cells, double work) {
    this.cells = cells;
    Blas best = work < LOADING_WORK ? null : Blas.forWork(work);
    blas = best == null || best.name().equals("java") ? null : best;
  }

  /**
   * With B the rows that start at cell {@code at}, and T the first {@code columns} of them, returns
   * B D T' row by row, in scratch memory. Entries above its diagonal may be anything.
   */
  double[] product(int at, int width, int rows, int columns, double[] pivots, int firstPivot) {
    double[] top = buffer(0, columns * width);
    for (int j = 0; j < columns; j++) {
      scale(at + j * width, pivots, firstPivot, top, j * width, width);
    }
    double[] out = buffer(1, rows * columns);
    if (blas != null && columns >= NATIVE_COLUMNS && (long) rows * columns * width >= NATIVE_WORK) {
      double[] below = buffer(2, rows * width);
      System.arraycopy(cells, at, below, 0, rows * width);
      blas.gemm(true, false, columns, rows, width, 1, top, below, 0, out);
    } else if (rows < 4) {
      for (int k = 0; k < rows * columns; k++) {
        out[k] = dot(cells, at + k / columns * width, top, k % columns * width, width);
      }
    } else {
      tiles(at, width, rows, columns, top, out);
    }
    return out;
  }

  private void scale(int at, double[] pivots, int firstPivot, double[] out, int target, int width) {
    for (int k = 0; k < width; k++) {
      out[target + k] = cells[at + k] * pivots[firstPivot + k];
    }
  }

  /** The last tile of each direction overlaps the one before it. */
  private void tiles(int at, int width, int rows, int columns, double[] top, double[] out) {
    for (int next = 0; next < rows; next += 4) {
      int i = Math.min(next, rows - 4);
      for (int j = 0; j < columns && j < i + 4; j += 2) {
        tile(
            at + i * width, width, top, j, Math.min(j + 1, columns - 1), out, i * columns, columns);
      }
    }
  }

  /** Four rows of the product, in two of its columns. */
  private void tile(
      int at, int width, double[] top, int left, int right, double[] out, int target, int columns) {
    double[] panel = cells;
    double l0 = 0;
    double l1 = 0;
    double l2 = 0;
    double l3 = 0;
    double r0 = 0;
    double r1 = 0;
    double r2 = 0;
    double r3 = 0;
    for (int k = 0; k < width; k++) {
      double l = top[left * width + k];
      double r = top[right * width + k];
      double p0 = panel[at + k];
      double p1 = panel[at + width + k];
      double p2 = panel[at + 2 * width + k];
      double p3 = panel[at + 3 * width + k];
      l0 += l * p0;
      l1 += l * p1;
      l2 += l * p2;
      l3 += l * p3;
      r0 += r * p0;
      r1 += r * p1;
      r2 += r * p2;
      r3 += r * p3;
    }
    out[target + left] = l0;
    out[target + right] = r0;
    out[target + columns + left] = l1;
    out[target + columns + right] = r1;
    out[target + 2 * columns + left] = l2;
    out[target + 2 * columns + right] = r2;
    out[target + 3 * columns + left] = l3;
    out[target + 3 * columns + right] = r3;
  }

  /**
   * With L the unit triangle in the first {@code order} rows of the panel at {@code base}, replaces
   * the first that many entries r of some later rows by L⁻¹ r.
   */
  void substitute(int base, int width, int order, int from, int to) {
    int rows = to - from;
    if (blas != null && order >= NATIVE_WIDTH && (long) rows * order * order >= 2 * NATIVE_WORK) {
      double[] triangle = buffer(0, order * order);
      for (int j = 0; j < order; j++) {
        triangle[j * order + j] = 1;
        for (int i = j + 1; i < order; i++) {
          triangle[j * order + i] = cells[base + i * width + j];
        }
      }
      double[] block = buffer(2, rows * order);
      for (int i = 0; i < rows; i++) {
        System.arraycopy(cells, base + (from + i) * width, block, i * order, order);
      }
      blas.trsm(order, rows, triangle, block);
      for (int i = 0; i < rows; i++) {
        System.arraycopy(block, i * order, cells, base + (from + i) * width, order);
      }
      return;
    }
    int i = from;
    for (; i + 4 <= to; i += 4) {
      for (int j = 1; j < order; j++) {
        substituteFour(base + i * width, width, base + j * width, j);
      }
    }
    for (; i < to; i++) {
      substituteRow(base, width, i, 1, order);
    }
  }

  /** The same for some entries of one row, whose earlier ones are done. */
  void substituteRow(int base, int width, int row, int from, int to) {
    int at = base + row * width;
    for (int j = from; j < to; j++) {
      cells[at + j] -= dot(cells, at, cells, base + j * width, j);
    }
  }

  /** Entry j of the four rows at {@code at}; L's row j is at {@code source}. */
  private void substituteFour(int at, int width, int source, int j) {
    double[] panel = cells;
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    for (int k = 0; k < j; k++) {
      double t = panel[source + k];
      s0 += t * panel[at + k];
      s1 += t * panel[at + width + k];
      s2 += t * panel[at + 2 * width + k];
      s3 += t * panel[at + 3 * width + k];
    }
    panel[at + j] -= s0;
    panel[at + width + j] -= s1;
    panel[at + 2 * width + j] -= s2;
    panel[at + 3 * width + j] -= s3;
  }

  static double dot(double[] a, int aFrom, double[] b, int bFrom, int length) {
    double sum = 0;
    for (int k = 0; k < length; k++) {
      sum += a[aFrom + k] * b[bFrom + k];
    }
    return sum;
  }

  private double[] buffer(int role, int length) {
    int power = Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(length, LEAST_SCRATCH) - 1);
    if (scratch[role][power] == null) {
      scratch[role][power] = new double[1 << power];
    }
    return scratch[role][power];
  }
}
