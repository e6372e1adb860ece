package cleave.internal.conic.presolve;

import cleave.core.Status;

/**
 * A column that neither its cost nor any row keeps from moving one way goes to that bound. If there
 * is none and the cost falls, it is a ray.
 */
final class DominatedColumn implements Reduction {
  @Override
  public void apply(Reducible problem, int column) {
    for (int sign = -1; sign <= 1 && problem.linear(column); sign += 2) {
      double slope = sign * problem.costs[column];
      if (slope > 0 || opposed(problem, problem.line(column), sign)) {
        continue;
      }
      if (Double.isFinite(problem.bound(column, sign))) {
        problem.fix(column, problem.bound(column, sign));
        return;
      }
      if (slope < 0) {
        problem.prove(Status.UNBOUNDED).x()[column] = sign;
        return;
      }
    }
  }

  private static boolean opposed(Reducible problem, SparseLine line, int sign) {
    for (int k = 0; k < line.size(); k++) {
      if (Double.isFinite(problem.bound(line.at()[k], sign * line.values()[k]))) {
        return true;
      }
    }
    return false;
  }
}
