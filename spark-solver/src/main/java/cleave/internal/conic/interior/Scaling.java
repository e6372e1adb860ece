package cleave.internal.conic.interior;

import cleave.cone.Cone;
import cleave.cone.NonNegativeCone;
import cleave.internal.conic.problem.Border;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.linear.Dense;
import cleave.internal.linear.Magnitudes;
import cleave.internal.linear.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.List;

/** Ruiz's equilibration of A, and then one scale each for the right-hand side and the objective. */
final class Scaling {

  private final double[] rows;
  private final double[] columns;
  private final double primalSize;
  private final double dualSize;
  private final ConicData data;
  private final Border border;

  Scaling(ConicData original, boolean withColumns) {
    border = original.border();
    rows = Dense.filled(original.rows(), 1);
    columns = Dense.filled(original.columns(), 1);
    boolean[] bounds = bounds(original);
    for (int sweep = 0; sweep < (withColumns ? InteriorTuning.SWEEPS : 1); sweep++) {
      balance(original, bounds, withColumns);
    }
    primalSize = shrinkLooseRows(original);
    double[] b = Dense.times(1, rows, original.b());
    double[] c = Dense.times(1, columns, original.c());
    SparseMatrix p = original.p().scaled(columns, columns);
    dualSize = orOne(Math.max(typical(c), primalSize * typical(p.columnNorms())));
    data =
        new ConicData(
            p.scaled(primalSize / dualSize),
            Dense.times(1 / dualSize, c),
            0,
            original.a().scaled(rows, columns),
            Dense.times(1 / primalSize, b),
            original.cones(),
            border);
  }

  ConicData data() {
    return data;
  }

  ConicPoint unscale(Iterate at) {
    double[] s = new double[rows.length];
    for (int i = 0; i < s.length; i++) {
      s[i] = primalSize * at.s[i] / rows[i];
    }
    return new ConicPoint(
        Dense.times(primalSize, columns, at.x), Dense.times(dualSize, rows, at.z), s);
  }

  Iterate scale(ConicPoint point) {
    Iterate at = Iterate.zero(rows.length, columns.length);
    Arrays.setAll(at.x, j -> point.x()[j] / (primalSize * columns[j]));
    Arrays.setAll(at.z, i -> point.y()[i] / (dualSize * rows[i]));
    Arrays.setAll(at.s, i -> point.s()[i] * rows[i] / primalSize);
    return at;
  }

  /** The linear rows with one entry. */
  private static boolean[] bounds(ConicData original) {
    int[] counts = original.a().rowCounts();
    boolean[] bounds = new boolean[counts.length];
    int from = 0;
    for (Cone cone : original.cones()) {
      int to = cone.separable() ? from + cone.size() : from;
      for (int i = from; i < to; i++) {
        bounds[i] = counts[i] == 1 && i >= original.border().rows();
      }
      from += cone.size();
    }
    return bounds;
  }

  private void balance(ConicData original, boolean[] bounds, boolean withColumns) {
    double[] rowNorms = new double[rows.length];
    balanceColumns(original.a(), bounds, withColumns, rowNorms);
    shareWithinCones(original.cones(), border.rowNorms(rowNorms));
    balanceRows(rowNorms, bounds, withColumns);
  }

  /**
   * Also finds the rows' norms, as they were. A bound can be scaled to match any column, so it has
   * no say in that column's scale.
   */
  private void balanceColumns(SparseMatrix a, boolean[] bounds, boolean scales, double[] rowNorms) {
    int[] starts = a.starts();
    int[] indices = a.indices();
    double[] values = a.values();
    double[] norms = new double[columns.length];
    for (int j = 0; j < columns.length; j++) {
      double norm = 0;
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        int i = indices[k];
        double size = Math.abs(rows[i] * values[k] * columns[j]);
        if (size > rowNorms[i]) {
          rowNorms[i] = size;
        }
        if (size > norm && !bounds[i]) {
          norm = size;
        }
      }
      norms[j] = norm;
    }
    border.columnNorms(norms);
    for (int j = 0; scales && j < columns.length; j++) {
      columns[j] /= Math.sqrt(orOne(norms[j]));
    }
  }

  private static void shareWithinCones(List<Cone> cones, double[] norms) {
    int from = 0;
    for (Cone cone : cones) {
      int to = cone.separable() ? from : from + cone.size();
      double largest = 0;
      for (int i = from; i < to; i++) {
        largest = Math.max(largest, norms[i]);
      }
      Arrays.fill(norms, from, to, largest);
      from += cone.size();
    }
  }

  private void balanceRows(double[] norms, boolean[] bounds, boolean withColumns) {
    for (int i = 0; i < rows.length; i++) {
      rows[i] /= bounds[i] || !withColumns ? orOne(norms[i]) : Math.sqrt(orOne(norms[i]));
    }
  }

  /**
   * Returns the typical right-hand side. An inequality that holds at the origin by far more than
   * that, such as a bound of 1e10 that stands for none, is scaled down so that it does not set the
   * size of the starting point.
   */
  private double shrinkLooseRows(ConicData original) {
    double[] binding = Dense.times(1, rows, original.b());
    double[] slack = new double[rows.length];
    int from = 0;
    for (Cone cone : original.cones()) {
      for (int i = from; cone instanceof NonNegativeCone && i < from + cone.size(); i++) {
        slack[i] = Math.max(0, binding[i]);
        binding[i] -= slack[i];
      }
      from += cone.size();
    }
    double usual = typical(binding);
    double reference =
        usual > 0 ? usual : Magnitudes.quantile(border.team(), slack, InteriorTuning.SMALL_SLACK);
    for (int i = 0; i < rows.length; i++) {
      binding[i] += slack[i] <= InteriorTuning.STANDS_FOR_NONE * reference ? slack[i] : 0;
    }
    double size = orOne(typical(binding));
    for (int i = 0; i < rows.length; i++) {
      rows[i] /= Math.max(1, slack[i] / (InteriorTuning.LOOSE * size));
    }
    return size;
  }

  /**
   * A magnitude that a few huge or tiny entries do not move: the upper quartile of the nonzeros.
   */
  private double typical(double[] v) {
    return Magnitudes.quantile(border.team(), v, InteriorTuning.TYPICAL);
  }

  private static double orOne(double size) {
    return size > 1e-150 && size < 1e150 ? size : 1;
  }
}
