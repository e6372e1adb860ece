package cleave.internal.conic.finish;

import cleave.core.Status;
import cleave.internal.conic.check.StrictCheck;
import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.CompensatedSums;
import cleave.internal.linear.sparse.Elimination;
import cleave.internal.linear.sparse.NewtonSolver;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.linear.sparse.Triplets;
import cleave.internal.team.Team;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The active-set step. It holds the guessed bounds exactly, and moves the other x and y as little
 * as it can to solve
 *
 * <pre>Px + c + A'y = 0 in the free columns,   Ax = bound in the rows that hold.</pre>
 *
 * A shifted factor does that by refinement, also where the equations are dependent. If the result
 * breaks a bound or a sign, the guess is corrected. Each guess costs about one interior iteration.
 */
final class FaceProjection {
  private final BoundedProblem problem;
  private final BoundedPoint start;
  private final ActiveSet active;
  private final Runnable heartbeat;
  private final Team team;
  private final int n;

  /** [P A'; A 0]. */
  private final SparseMatrix system;

  private int mistakes;

  FaceProjection(BoundedProblem given, BoundedPoint near, Runnable heartbeat) {
    team = given.team();
    boolean point = near.scale() > 0;
    double size =
        point ? 1 : team.max(Math.max(Dense.largest(near.x()), Dense.largest(near.duals())));
    this.problem = point ? given : given.homogeneous();
    this.start =
        new BoundedPoint(
            near.status(), Dense.times(1 / size, near.x()), Dense.times(1 / size, near.duals()));
    this.heartbeat = heartbeat;
    double lean =
        point
            ? 0
            : near.status() == Status.UNBOUNDED ? FinishTuning.SUPPORT : -FinishTuning.SUPPORT;
    active = new ActiveSet(problem, start, lean);
    n = problem.columns();
    Triplets entries = new Triplets(problem.p().entries() + 2 * problem.a().entries());
    entries.add(0, 0, problem.p());
    entries.add(n, 0, problem.a());
    entries.add(0, n, problem.a().transpose());
    system = entries.toMatrix(problem.size(), problem.size());
  }

  /** Offers a point for each guess, until they stop improving; true if one was taken. */
  boolean run(Predicate<BoundedPoint> taken) {
    double mostChanges = FinishTuning.FEW + FinishTuning.MISTAKEN * team.sum(problem.size());
    boolean finite = team.all(Double.isFinite(Dense.norm(start.x())));
    for (int face = 0; face < FinishTuning.FACES && finite; face++) {
      double[] moved = new double[problem.size()];
      double[] u = project(moved).orElse(null);
      if (u == null || taken.test(point(withoutNoise(u, moved))) || taken.test(point(u))) {
        return u != null;
      }
      int changes = correct(withoutNoise(u, moved));
      mistakes = face == 0 ? changes : Math.min(mistakes, changes);
      if (changes == 0 || changes > mostChanges) {
        break;
      }
      mostChanges = FinishTuning.FEW + changes;
    }
    return false;
  }

  /** The fewest bounds that any guess had wrong. */
  int mistakes() {
    return mistakes;
  }

  /** Corrects the guess, and returns in how many bounds. */
  private int correct(double[] u) {
    CompensatedSums sums = sums(u);
    int changes = 0;
    for (int k = 0; k < u.length; k++) {
      double value = k < n ? u[k] : sums.value(k);
      double dual = k < n ? -sums.value(k) : u[k];
      double slack = active.unknown(k) ? 0 : StrictCheck.ROUNDING * sums.terms(k);
      changes += active.correct(k, value, dual, slack) ? 1 : 0;
    }
    return (int) team.sum(changes);
  }

  /** x and then y, unless the factor is too costly. It adds up how far each entry moves. */
  private Optional<double[]> project(double[] moved) {
    double[] u = first();
    int[] unknowns = active.unknowns();
    int[] shared = problem.border().places(firstRow(unknowns));
    NewtonSolver factor = factor(unknowns, shared).orElse(null);
    if (factor == null) {
      return Optional.empty();
    }

    double[] errors = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
    for (int step = 0; step < FinishTuning.REFINEMENTS; step++) {
      heartbeat.run();
      double[] change = residuals(sums(u), unknowns);
      double error = Math.sqrt(team.sum(Dense.dot(change, change)));
      if (!(error > 0 && error < errors[step % 2] / 2)) {
        break; // x and y can take turns, so a step is compared with the one before the last
      }
      errors[step % 2] = error;
      factor.solve(change);
      move(u, moved, unknowns, change);
    }
    return Optional.of(u);
  }

  private double[] first() {
    double[] u = new double[problem.size()];
    for (int k = 0; k < u.length; k++) {
      u[k] =
          active.unknown(k) ? (k < n ? start.x() : start.duals())[k] : k < n ? active.bound(k) : 0;
    }
    return u;
  }

  private double[] residuals(CompensatedSums sums, int[] unknowns) {
    for (int at = firstRow(unknowns); at < unknowns.length; at++) {
      sums.add(unknowns[at], -1, active.bound(unknowns[at]));
    }
    sums.gather(team, 0, problem.border().columns(), false)
        .gather(team, n, problem.border().rows(), false);
    double[] residuals = new double[unknowns.length];
    for (int at = 0; at < unknowns.length; at++) {
      residuals[at] = -sums.value(unknowns[at]);
    }
    return residuals;
  }

  private static void move(double[] u, double[] moved, int[] unknowns, double[] change) {
    for (int at = 0; at < unknowns.length; at++) {
      u[unknowns[at]] += change[at];
      moved[unknowns[at]] += Math.abs(change[at]);
    }
  }

  /** A copy without what refinement has cancelled, or what is lost beside the largest x or y. */
  private double[] withoutNoise(double[] u, double[] moved) {
    double lostInX =
        FinishTuning.NEGLIGIBLE * Math.min(1, team.max(Dense.largest(Arrays.copyOf(u, n))));
    double lostInY =
        FinishTuning.NEGLIGIBLE
            * Math.min(1, team.max(Dense.largest(Arrays.copyOfRange(u, n, u.length))));
    double[] clean = u.clone();
    for (int k = 0; k < u.length; k++) {
      double size = Math.abs(u[k]);
      boolean noise =
          size <= (k < n ? lostInX : lostInY) || size <= FinishTuning.CANCELLED * moved[k];
      clean[k] = noise && active.unknown(k) ? 0 : u[k];
    }
    return clean;
  }

  /** Px + c + A'y, then Ax. */
  private CompensatedSums sums(double[] u) {
    return new CompensatedSums(u.length).add(1, problem.c()).addProduct(1, system, u);
  }

  private int firstRow(int[] unknowns) {
    int found = Arrays.binarySearch(unknowns, n);
    return found < 0 ? ~found : found;
  }

  private Optional<NewtonSolver> factor(int[] unknowns, int[] shared) {
    boolean[] columns = new boolean[unknowns.length];
    boolean[] rows = new boolean[unknowns.length];
    int free = firstRow(unknowns);
    Arrays.fill(columns, 0, free, true);
    Arrays.fill(rows, free, rows.length, true);
    SparseMatrix triangle = shiftedTriangle(system.select(unknowns, unknowns), free, shared);
    NewtonSolver factor =
        NewtonSolver.of(
            new NewtonSolver.Pattern(triangle, columns, rows, shared), team, 1, heartbeat);
    if (team.any(
        factor.flops() > FinishTuning.MOST_FLOPS
            || !Elimination.fits(factor.entries(), team.heapBytes()))) {
      return Optional.empty();
    }
    return Optional.of(factor)
        .filter(made -> made.factor(triangle.values(), 0, FinishTuning.ROW_SHIFT));
  }

  /** The lower triangle, shifted up in the first {@code free} columns and down in the rest. */
  private SparseMatrix shiftedTriangle(SparseMatrix part, int free, int[] shared) {
    int size = part.columns();
    Triplets entries = new Triplets(2 * size + part.entries() / 2);
    for (int j = 0; j < size; j++) {
      boolean own = team.leads() || Arrays.binarySearch(shared, j) < 0;
      entries.add(j, j, !own ? 0 : j < free ? FinishTuning.COLUMN_SHIFT : -FinishTuning.ROW_SHIFT);
      for (int k = part.starts()[j]; k < part.starts()[j + 1]; k++) {
        if (part.indices()[k] >= j) {
          entries.add(part.indices()[k], j, part.values()[k]);
        }
      }
    }
    return entries.toPattern(size, size);
  }

  private BoundedPoint point(double[] u) {
    double[] x = start.status() == Status.INFEASIBLE ? new double[n] : Arrays.copyOf(u, n);
    double[] duals = start.status() == Status.UNBOUNDED ? new double[u.length] : u.clone();
    return new BoundedPoint(start.status(), x, duals);
  }
}
