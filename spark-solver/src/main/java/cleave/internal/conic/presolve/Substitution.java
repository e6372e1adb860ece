package cleave.internal.conic.presolve;

import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.CompensatedSums;

/**
 * Solves a row for a column whose bounds cannot bind, and puts that into the rest of the problem.
 */
final class Substitution {
  /** The least pivot, over its row's largest entry. */
  private static final double THRESHOLD = 1e-3;

  private Substitution() {}

  /** Whether the row may be solved for its entry k. */
  static boolean stable(Reducible problem, SparseLine row, int k) {
    problem.work += row.size();
    return problem.linear(row.at()[k])
        && Math.abs(row.values()[k]) >= THRESHOLD * Dense.largest(row.values());
  }

  /** Removes the row, which has this value, and the column. */
  static void eliminate(Reducible problem, int row, int column, double value) {
    double pivot = problem.entry(row, column);
    problem.setEntry(row, column, 0);
    SparseLine others = problem.line(column);
    SparseLine rest = problem.line(row);
    problem.remove(row);
    problem.remove(column);
    double cost = problem.costs[column];
    problem.constant += cost * value / pivot;
    for (int k = 0; k < rest.size(); k++) {
      int j = rest.at()[k];
      double share = rest.values()[k] / pivot;
      problem.costs[j] = Reducible.difference(problem.costs[j], cost * share);
      for (int l = 0; l < others.size(); l++) {
        int i = others.at()[l];
        problem.setEntry(
            i, j, Reducible.difference(problem.entry(i, j), others.values()[l] * share));
      }
    }
    for (int l = 0; l < others.size(); l++) {
      problem.shift(others.at()[l], others.values()[l] * value / pivot);
    }
    double[] round = {0, problem.lower[column], problem.upper[column]};
    problem.onUndo(
        point -> {
          CompensatedSums primal = rest.addTo(new CompensatedSums(1), -1, point.x());
          primal.add(0, point.scale(), value);
          point.x()[column] = nearest(primal, pivot, Dense.times(point.scale(), round));
          CompensatedSums dual = others.addTo(new CompensatedSums(1), -1, point.duals());
          dual.add(0, -point.scale(), cost);
          point.duals()[row] = nearest(dual, pivot, 0);
        });
  }

  /** The sum over the pivot, or a round value from which only rounding parts that. */
  private static double nearest(CompensatedSums sum, double pivot, double... round) {
    for (double value : round) {
      if (Math.abs(pivot * value - sum.value(0)) <= Reducible.ROUNDING * sum.terms(0)) {
        return value;
      }
    }
    return sum.value(0) / pivot;
  }
}
