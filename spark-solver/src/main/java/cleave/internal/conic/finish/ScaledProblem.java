package cleave.internal.conic.finish;

import cleave.internal.conic.problem.Border;
import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.linear.Dense;
import cleave.internal.linear.Magnitudes;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.team.Team;
import java.util.Arrays;
import java.util.List;

/**
 * A problem in units in which its coefficients, its point and its duals are all near 1. The scales
 * are powers of two, so no digit changes.
 *
 * @param units of each column's and each row's value
 * @param objectiveUnit a dual's unit is this over its value's
 */
record ScaledProblem(BoundedProblem problem, double[] units, double objectiveUnit) {
  private static final int SWEEPS = 6;

  static ScaledProblem of(BoundedProblem given, BoundedPoint near) {
    int n = given.columns();
    Team team = given.team();
    double[] units = balance(given.a(), given.border());
    double primal = primalSize(given, near, units);
    roundUnits(units, primal);
    double[] columns = Arrays.copyOf(units, n);
    double[] rows =
        over(Dense.filled(units.length - n, 1), Arrays.copyOfRange(units, n, units.length));
    double[] c = Dense.times(1, columns, given.c());
    SparseMatrix p = given.p().scaled(columns, columns);
    double objective =
        powerOfTwo(Math.max(Magnitudes.median(team, c), Magnitudes.median(team, p.columnNorms())));
    BoundedProblem scaled =
        new BoundedProblem(
            p.scaled(1 / objective),
            Dense.times(1 / objective, c),
            0,
            given.a().scaled(rows, columns),
            over(given.lower(), units),
            over(given.upper(), units),
            List.of(),
            given.border());
    return new ScaledProblem(scaled, units, objective);
  }

  /** Units that centre the magnitudes in each row and column, geometrically. */
  private static double[] balance(SparseMatrix a, Border border) {
    int n = a.columns();
    double[] units = Dense.filled(n + a.rows(), 1);
    double[] least = new double[units.length];
    double[] most = new double[units.length];
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      boolean rows = sweep % 2 == 0;
      Arrays.fill(least, Double.POSITIVE_INFINITY);
      Arrays.fill(most, 0);
      measure(a, units, rows, least, most);
      border.team().merge(least, rows ? n : 0, rows ? border.rows() : border.columns(), Math::min);
      border.team().merge(most, rows ? n : 0, rows ? border.rows() : border.columns(), Math::max);
      centre(units, rows, least, most);
    }
    return units;
  }

  /** Finds the least and the largest magnitude of each row, or else of each column. */
  private static void measure(
      SparseMatrix a, double[] units, boolean rows, double[] least, double[] most) {
    int n = a.columns();
    int[] starts = a.starts();
    int[] indices = a.indices();
    double[] values = a.values();
    for (int j = 0; j < n; j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        int i = n + indices[k];
        int line = rows ? i : j;
        double size = Math.abs(values[k]) * units[j] / units[i];
        least[line] = size < least[line] ? size : least[line];
        most[line] = size > most[line] ? size : most[line];
      }
    }
  }

  private static void centre(double[] units, boolean rows, double[] least, double[] most) {
    for (int k = 0; k < units.length; k++) {
      if (most[k] > 0) {
        double centre = Math.sqrt(least[k]) * Math.sqrt(most[k]);
        units[k] *= rows ? centre : 1 / centre;
      }
    }
  }

  /** The mean size of x, weighted by the entries' own sizes up to that of most bounds. */
  private static double primalSize(BoundedProblem given, BoundedPoint near, double[] units) {
    double[] x = over(near.x(), units);
    Team team = given.team();
    double bounds =
        Math.max(
            Magnitudes.median(team, over(given.lower(), units)),
            Magnitudes.median(team, over(given.upper(), units)));
    double[] sums = team.sums(magnitude(x), Dense.dot(x, x));
    double own = sums[0] > 0 ? sums[1] / sums[0] : bounds;
    return bounds > 0 ? Math.min(own, bounds) : own;
  }

  private static void roundUnits(double[] units, double factor) {
    for (int k = 0; k < units.length; k++) {
      units[k] = powerOfTwo(units[k] * factor);
    }
  }

  private static double magnitude(double[] values) {
    double total = 0;
    for (double value : values) {
      total += Math.abs(value);
    }
    return total;
  }

  private static double powerOfTwo(double size) {
    return size > 1e-100 && size < 1e100 ? Math.scalb(1.0, Math.getExponent(size)) : 1;
  }

  private static double[] over(double[] values, double[] units) {
    double[] ratios = new double[values.length];
    for (int k = 0; k < values.length; k++) {
      ratios[k] = values[k] / units[k];
    }
    return ratios;
  }

  BoundedPoint scale(BoundedPoint point) {
    return new BoundedPoint(
        point.status(),
        over(point.x(), units),
        Dense.times(1 / objectiveUnit, point.duals(), units));
  }

  BoundedPoint unscale(BoundedPoint point) {
    return new BoundedPoint(
        point.status(),
        Dense.times(1, point.x(), units),
        Dense.times(objectiveUnit, over(point.duals(), units)));
  }
}
