package cleave.internal.conic.presolve;

/**
 * A column that stands in one row only, and whose bounds that row implies, can make the row
 * anything. So the row goes to the bound that the column's cost prefers, and both are eliminated.
 */
final class FreeColumnSingleton implements Reduction {
  @Override
  public void apply(Reducible problem, int row) {
    SparseLine line = problem.line(row);
    if (!hasSingleton(problem, line)) {
      return;
    }
    Activity down = new Activity(problem, row, -1);
    Activity up = new Activity(problem, row, 1);
    for (int k = 0; k < line.size(); k++) {
      int column = line.at()[k];
      double dual = -problem.costs[column] / line.values()[k];
      double value =
          problem.bound(row, dual != 0 ? dual : Double.isFinite(problem.upper[row]) ? 1 : -1);
      if (problem.count(column) == 1
          && Double.isFinite(value)
          && implies(problem, down, k)
          && implies(problem, up, k)
          && Substitution.stable(problem, line, k)) {
        Substitution.eliminate(problem, row, column, value);
        return;
      }
    }
  }

  private static boolean hasSingleton(Reducible problem, SparseLine line) {
    for (int column : line.at()) {
      if (problem.count(column) == 1 && problem.linear(column)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the row implies one of the bounds of entry k's column. */
  private static boolean implies(Reducible problem, Activity way, int k) {
    double side = way.impliedSide(k);
    return side * way.implied(k) <= side * problem.bound(way.line.at()[k], side);
  }
}
