package cleave.internal.conic.finish;

import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.linear.sparse.SparseLu;
import cleave.internal.linear.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Where {@link Pivoting} starts: the unknowns of the active set at a point, less the dependent
 * ones. The matrix is positive semidefinite plus skew, so its independent columns make a regular
 * principal submatrix. After a path that failed the test is stricter, and after a few there are no
 * unknowns.
 */
final class FirstBasis {
  private final BoundedProblem problem;
  private final BoundedPoint point;
  private final int failures;
  private final ActiveSet active;
  private final int n;
  private final int size;

  FirstBasis(BoundedProblem problem, BoundedPoint point, int failures) {
    this.problem = problem;
    this.point = point;
    this.failures = failures;
    active = new ActiveSet(problem, point, point.scale() == 0 ? -FinishTuning.SUPPORT : 0);
    n = problem.columns();
    size = problem.size();
  }

  /**
   * Returns each pair's member, and writes where its other variable rests. What was left out of a
   * small problem's basis goes to a bound or to 0, which gives a vertex. Elsewhere it stays where
   * it is, which saves most pivots.
   */
  int[] choose(SparseMatrix equations, Effort effort, double[] resting) {
    return members(independentUnknowns(equations, effort), resting);
  }

  /** The same for a guess that no unknown is dependent. */
  int[] whole(double[] resting) {
    return members(active.unknowns(), resting);
  }

  private int[] members(int[] unknowns, double[] resting) {
    boolean stays =
        failures < FinishTuning.WARM_STARTS && size > FinishTuning.SMALL && point.scale() > 0;
    double[] values = problem.values(point.x());
    int[] members = new int[size];
    for (int k = 0; k < size; k++) {
      boolean unknown = Arrays.binarySearch(unknowns, k) >= 0;
      boolean valueRests = k < n ? !unknown : unknown;
      members[k] = valueRests ? size + k : k;
      double dual = point.duals()[k];
      if (valueRests) {
        resting[k] =
            active.holds(k)
                ? active.bound(k)
                : stays ? problem.clamp(k, values[k]) : nearestRest(k, values[k]);
      } else if (stays
          && active.holds(k)
          && active.bound(k) == (dual > 0 ? problem.upper() : problem.lower())[k]) {
        resting[size + k] = dual;
      }
    }
    return members;
  }

  private int[] independentUnknowns(SparseMatrix equations, Effort effort) {
    double cancellation = failures == 0 ? FinishTuning.DEPENDENT : FinishTuning.NEARLY_DEPENDENT;
    int[] unknowns = failures < FinishTuning.WARM_STARTS ? active.unknowns() : new int[0];
    while (!effort.spent()) {
      int[] tried = unknowns;
      int[] columns = Arrays.stream(tried).map(k -> k < n ? k : size + k).toArray();
      SparseLu factor = effort.factor(equations.select(tried, columns), cancellation);
      if (!factor.singular()) {
        break;
      }
      unknowns =
          IntStream.range(0, tried.length).filter(factor::independent).map(k -> tried[k]).toArray();
    }
    return unknowns;
  }

  /** The nearest of a value's bounds and, if they allow it, 0. */
  private double nearestRest(int k, double value) {
    double rest = problem.clamp(k, 0);
    double bound = (value > rest ? problem.upper() : problem.lower())[k];
    return Math.abs(bound - value) < Math.abs(rest - value) ? bound : rest;
  }
}
