package cleave.internal.conic.check;

import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.linear.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.List;

/** Measures points against a problem that is held on the driver. Not for several threads. */
public final class PointCheck {
  private final ConicData data;

  private final double[] rowNorms;
  private final double[] columnNorms;
  private final double[] quadraticNorms;

  // Scratch.
  private final double[] ax;
  private final double[] rowTerms;
  private final double[] aty;
  private final double[] px;
  private final double[] columnTerms;

  public PointCheck(ConicData data) {
    this.data = data;

    rowNorms = data.a().rowNorms();
    columnNorms = data.a().columnNorms();
    quadraticNorms = data.p().columnNorms();
    ax = new double[data.rows()];
    rowTerms = new double[data.rows()];
    aty = new double[data.columns()];
    px = new double[data.columns()];
    columnTerms = new double[data.columns()];
  }

  /** The quality of an unscaled point of the embedding, whose s and y lie in the cones. */
  public Quality measure(ConicPoint point, double tau) {
    for (double[] sums : List.of(ax, rowTerms, aty, px, columnTerms)) {
      Arrays.fill(sums, 0);
    }
    addProduct(data.a(), point.x(), ax, rowTerms);
    addTransposedProduct(data.a(), point.y(), aty, columnTerms);
    addTransposedProduct(data.p(), point.x(), px, columnTerms);
    RowTally.Rows rows = new RowTally.Rows(data.b(), rowNorms, ax, rowTerms, point.s(), point.y());
    ColumnTally.Columns columns =
        new ColumnTally.Columns(
            data.c(), columnNorms, quadraticNorms, point.x(), px, aty, columnTerms);
    return Quality.of(
        RowTally.of(data.cones(), rows, tau), ColumnTally.of(columns, tau), tau, data.constant());
  }

  private static void addProduct(SparseMatrix a, double[] x, double[] out, double[] terms) {
    int[] starts = a.starts();
    int[] indices = a.indices();
    double[] values = a.values();
    for (int j = 0; j < x.length; j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        double term = values[k] * x[j];
        out[indices[k]] += term;
        terms[indices[k]] += Math.abs(term);
      }
    }
  }

  private static void addTransposedProduct(
      SparseMatrix a, double[] y, double[] out, double[] terms) {
    int[] starts = a.starts();
    int[] indices = a.indices();
    double[] values = a.values();
    for (int j = 0; j < out.length; j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        double term = values[k] * y[indices[k]];
        out[j] += term;
        terms[j] += Math.abs(term);
      }
    }
  }
}
