package cleave.internal.conic.presolve;

import cleave.internal.conic.check.StrictCheck;

/**
 * Drops a column's bound that a row enforces, as Σx ≤ 1 does x ≤ 1, and which would cost the
 * interior method a row. The column keeps its other bound, so that it does not become free. The
 * dual of what is dropped is 0, so there is nothing to undo.
 */
final class ImpliedBound implements Reduction {
  @Override
  public void apply(Reducible problem, int row) {
    for (int sign = -1; sign <= 1; sign += 2) {
      // It rests on the bounds of the other side, which stay.
      Activity activity = new Activity(problem, row, sign);
      for (int k = 0; k < activity.line.size(); k++) {
        int column = activity.line.at()[k];
        double side = activity.impliedSide(k);
        double bound = problem.bound(column, side);
        if (Double.isFinite(bound + activity.extreme(k))
            && bound != activity.extreme(k)
            && side * activity.implied(k) <= side * bound
            && activity.doubt(k) <= StrictCheck.EXACT * Math.abs(bound - activity.extreme(k))) {
          problem.setBound(column, side, side * Double.POSITIVE_INFINITY);
        }
      }
    }
  }
}
