package cleave.internal.device;

import cleave.internal.matrix.DensePanel;
import cleave.internal.matrix.DenseWindow;
import cleave.internal.matrix.HostMatrix;
import cleave.internal.matrix.Panel;
import cleave.internal.matrix.SparsePanel;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The weighted sums of a host matrix's columns and of their squares, in one read. */
public final class ColumnSums {

  private ColumnSums() {}

  /**
   * Adds column j's sum at 2j, and its sum of squares beside it, in the same cache line. The latter
   * is positive if the column has a weighted entry, even if every square underflows. Null weights
   * are all 1, and then a panel with moments is not read.
   */
  public static void add(HostMatrix matrix, double @Nullable [] weights, double[] out) {
    int first = 0;
    for (Panel panel : matrix.panels()) {
      if (panel instanceof SparsePanel sparse) {
        addSparse(sparse, weights, first, out);
      } else if (panel instanceof DensePanel dense) {
        double[] packed = weights == null ? dense.moments() : null;
        double[] moments = packed == null ? sumDense(dense, weights, first) : packed;
        for (int j = 0; j < dense.columns(); j++) {
          out[2 * j] += moments[2 * j];
          out[2 * j + 1] += moments[2 * j + 1];
        }
        markUnderflow(dense, weights, first, out);
      }
      first += panel.rows();
    }
  }

  /** Adds column j's Σ aᵢⱼrᵢ at 2j, and Σ (aᵢⱼrᵢ)² beside it. */
  public static void addTerms(HostMatrix matrix, double[] r, double[] out) {
    int n = matrix.columns();
    double[] sums = new double[n];
    double[] squares = new double[n];
    DenseWindow window = new DenseWindow();
    matrix.forEachRow(
        (i, panel, local) -> {
          if (r[i] == 0) {
            return;
          }
          if (panel instanceof SparsePanel sparse) {
            addSparseTerms(sparse, local, r[i], out);
          } else {
            int at = window.show((DensePanel) panel, local, 1);
            Kernels.best().axpy(r[i], window.values(), at, sums, 0, n);
            Kernels.best().addSquares(r[i] * r[i], window.values(), at, squares, n);
          }
        });
    for (int j = 0; j < n; j++) {
      out[2 * j] += sums[j];
      out[2 * j + 1] += squares[j];
    }
  }

  private static void addSparseTerms(SparsePanel panel, int row, double factor, double[] out) {
    int[] indices = panel.indices();
    for (int k = panel.starts()[row], end = panel.starts()[row + 1]; k < end; k++) {
      double term = panel.values()[k] * factor;
      out[2 * indices[k]] += term;
      out[2 * indices[k] + 1] += term * term;
    }
  }

  private static void addSparse(
      SparsePanel panel, double @Nullable [] weights, int first, double[] out) {
    int[] starts = panel.starts();
    for (int i = 0; i < panel.rows(); i++) {
      addSparseRow(
          panel.indices(),
          panel.values(),
          starts[i],
          starts[i + 1],
          weight(weights, first + i),
          out);
    }
  }

  private static void addSparseRow(
      int[] indices, double[] values, int from, int to, double weight, double[] out) {
    for (int k = from; k < to; k++) {
      double weighted = weight * values[k];
      out[2 * indices[k]] += weighted;
      out[2 * indices[k] + 1] += weighted * values[k] + (weighted == 0 ? 0 : Double.MIN_NORMAL);
    }
  }

  private static double[] sumDense(DensePanel panel, double @Nullable [] weights, int first) {
    int n = panel.columns();
    double[] moments = new double[2 * n];
    DenseWindow window = new DenseWindow();
    for (int i = 0; i < panel.rows(); i++) {
      int at = window.show(panel, i, 1);
      addDenseRow(window.values(), at, n, weight(weights, first + i), moments);
    }
    return moments;
  }

  private static void addDenseRow(double[] values, int at, int n, double weight, double[] moments) {
    for (int j = 0; j < n; j++) {
      double weighted = weight * values[at + j];
      moments[2 * j] += weighted;
      moments[2 * j + 1] += weighted * values[at + j];
    }
  }

  private static void markUnderflow(
      DensePanel panel, double @Nullable [] weights, int first, double[] out) {
    int n = panel.columns();
    int[] blank = IntStream.range(0, n).filter(j -> out[2 * j + 1] == 0).toArray();
    for (int i = 0; i < panel.rows() && blank.length > 0; i++) {
      for (int j : blank) {
        if (weight(weights, first + i) * panel.entry(i, j) != 0) {
          out[2 * j + 1] = Double.MIN_NORMAL;
        }
      }
    }
  }

  private static double weight(double @Nullable [] weights, int row) {
    return weights == null ? 1 : weights[row];
  }
}
