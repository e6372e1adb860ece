package cleave.internal.conic.finish;

import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import java.util.Arrays;

/** A guess of which bounds hold at the optimum. */
final class ActiveSet {
  private final BoundedProblem problem;

  /** For each column and row: −1 at its lower bound, 1 at its upper, and 0 between. */
  private final int[] sides;

  /** A bound holds if its dual, plus {@code lean}, exceeds its slack. */
  ActiveSet(BoundedProblem problem, BoundedPoint point, double lean) {
    this.problem = problem;
    double[] values = problem.values(point.x());
    sides = new int[problem.size()];
    for (int k = 0; k < sides.length; k++) {
      double below = -point.duals()[k] + lean - Math.max(0, values[k] - problem.lower()[k]);
      double above = point.duals()[k] + lean - Math.max(0, problem.upper()[k] - values[k]);
      sides[k] = fixed(k) ? 1 : Math.max(below, above) <= 0 ? 0 : above > below ? 1 : -1;
    }
  }

  boolean holds(int k) {
    return sides[k] != 0;
  }

  /** The value of an entry whose bound holds. */
  double bound(int k) {
    return (sides[k] > 0 ? problem.upper() : problem.lower())[k];
  }

  /** Whether x is free to move (for a column), or y (for a row). */
  boolean unknown(int k) {
    return holds(k) == (k >= problem.columns());
  }

  /** The columns and rows that are {@link #unknown}. */
  int[] unknowns() {
    int[] unknowns = new int[sides.length];
    int count = 0;
    for (int k = 0; k < sides.length; k++) {
      if (unknown(k)) {
        unknowns[count++] = k;
      }
    }
    return Arrays.copyOf(unknowns, count);
  }

  private boolean fixed(int k) {
    return problem.lower()[k] == problem.upper()[k];
  }

  /** Takes in a violated bound, or lets go of one whose dual pulls away; true if it did. */
  boolean correct(int k, double value, double dual, double slack) {
    int before = sides[k];
    if (before == 0) {
      sides[k] =
          value < problem.lower()[k] - slack ? -1 : value > problem.upper()[k] + slack ? 1 : 0;
    } else if (!fixed(k) && before * dual < -slack) {
      sides[k] = 0;
    }
    return sides[k] != before;
  }
}
