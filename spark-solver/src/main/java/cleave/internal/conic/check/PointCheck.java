package cleave.internal.conic.check;

import cleave.internal.conic.problem.Border;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.linear.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.List;

/** Measures points against a problem. It is collective, and not for several threads. */
public final class PointCheck {
  private final ConicData data;

  private final double[] rowNorms;
  private final double[] columnNorms;
  private final double[] quadraticNorms;
  private final double constant;

  // Scratch.
  private final double[] ax;
  private final double[] rowTerms;
  private final double[] aty;
  private final double[] px;
  private final double[] columnTerms;

  public PointCheck(ConicData data) {
    this.data = data;

    Border border = data.border();
    rowNorms = border.rowNorms(data.a().rowNorms());
    columnNorms = border.columnNorms(data.a().columnNorms());
    quadraticNorms = border.columnNorms(data.p().columnNorms());
    constant = data.team().sum(data.constant());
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
    List.of(ax, rowTerms).forEach(data.border()::gatherRows);
    List.of(aty, px, columnTerms).forEach(data.border()::gatherColumns);
    RowTally.Rows rows = new RowTally.Rows(data.b(), rowNorms, ax, rowTerms, point.s(), point.y());
    ColumnTally.Columns columns =
        new ColumnTally.Columns(
            data.c(), columnNorms, quadraticNorms, point.x(), px, aty, columnTerms);
    return Quality.of(
        RowTally.of(data.cones(), rows, tau).over(data.team()),
        ColumnTally.of(columns, tau, data.team()),
        tau,
        constant);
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
