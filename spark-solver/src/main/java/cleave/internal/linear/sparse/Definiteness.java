package cleave.internal.linear.sparse;

import cleave.internal.device.Kernels;
import cleave.internal.linear.Dense;
import cleave.internal.team.Alone;
import cleave.internal.team.Team;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Tests whether a symmetric matrix is positive semidefinite, up to the rounding of its data. */
public final class Definiteness {
  /**
   * How far below zero an eigenvalue may be once the diagonal is scaled to one. A singular
   * covariance matrix that was printed to six digits is off by about this much.
   */
  private static final double ROUNDING = 5e-5;

  private static final double MAX_FLOPS = 2e11;
  private static final long MAX_ENTRIES = 50_000_000;
  private static final int SEARCH_STEPS = 1000;

  private Definiteness() {}

  /** Tests a matrix that has both triangles stored. */
  public static boolean isSemidefinite(SparseMatrix matrix, Runnable heartbeat) {
    return isSemidefinite(matrix, Alone.TEAM, 0, heartbeat);
  }

  /** Collective: the same for the sum of a team's matrices, which share their first nodes. */
  public static boolean isSemidefinite(
      SparseMatrix matrix, Team team, int shared, Runnable heartbeat) {
    int size = matrix.columns();
    double[] diagonal = new double[size];
    Arrays.setAll(
        diagonal, j -> matrix.position(j, j) < 0 ? 0 : matrix.values()[matrix.position(j, j)]);
    team.merge(diagonal, 0, shared, Double::sum);
    IntPredicate empty = j -> matrix.starts()[j] == matrix.starts()[j + 1];
    if (team.any(IntStream.range(0, size).anyMatch(j -> !empty.test(j) && diagonal[j] <= 0))) {
      return false;
    }
    double[] scales =
        Arrays.stream(diagonal).map(entry -> entry > 0 ? 1 / Math.sqrt(entry) : 1).toArray();
    SparseMatrix unit = matrix.scaled(scales, scales);
    Triplets shifted = new Triplets();
    double[] sums = new double[size];
    for (int j = 0; j < size; j++) {
      shifted.add(j, j, j >= shared || team.leads() ? 1 + ROUNDING : 0);
      for (int k = unit.starts()[j]; k < unit.starts()[j + 1]; k++) {
        sums[j] += Math.abs(unit.values()[k]);
        if (unit.indices()[k] < j) {
          shifted.add(unit.indices()[k], j, unit.values()[k]);
        }
      }
    }
    team.merge(sums, 0, shared, Double::sum);
    boolean dominant = team.all(Dense.largest(sums) <= 2 + ROUNDING);
    return dominant || isDefinite(shifted.toPattern(size, size), team, shared, heartbeat);
  }

  private static boolean isDefinite(
      SparseMatrix triangle, Team team, int shared, Runnable heartbeat) {
    boolean[] positive = new boolean[triangle.columns()];
    Arrays.fill(positive, true);
    NewtonSolver.Pattern pattern =
        new NewtonSolver.Pattern(triangle, positive, null, IntStream.range(0, shared).toArray());
    NewtonSolver factor = NewtonSolver.of(pattern, team, 1, heartbeat);
    if (team.alone() && (factor.flops() > MAX_FLOPS || factor.entries() > MAX_ENTRIES)) {
      return !findsNegativeCurvature(triangle, heartbeat);
    }
    TooCostlyException.unless(team, Elimination.fits(factor.entries(), team.heapBytes()));
    return factor.factor(triangle.values(), 0, 1) && factor.repairedPivots() == 0;
  }

  /** Conjugate gradients from a random vector cannot converge without meeting such a direction. */
  private static boolean findsNegativeCurvature(SparseMatrix triangle, Runnable heartbeat) {
    int size = triangle.columns();
    double[] residual = new SplittableRandom(1).doubles(size, -1, 1).toArray();
    double[] direction = residual.clone();
    double[] image = new double[size];
    double squares = Kernels.scalar().dot(residual, 0, residual, 0, size);
    for (int step = 0; step < SEARCH_STEPS && squares > 1e-20; step++) {
      heartbeat.run();
      Arrays.fill(image, 0);
      triangle.addSymmetricProduct(1, direction, image);
      double curvature = Kernels.scalar().dot(direction, 0, image, 0, size);
      if (curvature <= 0) {
        return true;
      }
      for (int i = 0; i < size; i++) {
        residual[i] -= squares / curvature * image[i];
      }
      double previous = squares;
      squares = Kernels.scalar().dot(residual, 0, residual, 0, size);
      for (int i = 0; i < size; i++) {
        direction[i] = residual[i] + squares / previous * direction[i];
      }
    }
    return false;
  }
}
