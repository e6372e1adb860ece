package cleave.internal.conic.interior;

import cleave.internal.linear.Dense;
import cleave.internal.team.Team;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Solves with a preconditioner, and then minimises the residual over its further corrections (the
 * conjugate-residual form of flexible GMRES). Unlike plain refinement this recovers the few
 * directions in which regularisation outweighs the matrix.
 */
final class Gmres {
  /** Refinement stops at this weighted norm of the residual. */
  private static final double TOLERANCE = 1e-3;

  private static final int MAX_STEPS = 10;
  private static final double SLOW = 0.9; // a step that leaves this share of the error is slow
  private static final int MAX_SLOW_STEPS = 2; // in a row
  private static final double VANISHED = 1e-24; // of the squared error; so small an image is noise

  private final BiConsumer<double[], double[]> matrix;
  private final BiConsumer<double[], double[]> preconditioner;
  private final int length;
  private final Team team;
  private final List<double[]> corrections = new ArrayList<>();
  private final List<double[]> images = new ArrayList<>();
  private final double[] squares = new double[MAX_STEPS];

  /** Each operator reads its first argument and overwrites its second. Residuals are gathered. */
  Gmres(
      BiConsumer<double[], double[]> matrix,
      BiConsumer<double[], double[]> preconditioner,
      int length,
      Team team) {
    this.team = team;
    this.matrix = matrix;
    this.preconditioner = preconditioner;
    this.length = length;
  }

  /**
   * Writes the solution, turns the right-hand side into its residual, and returns that one's norm.
   *
   * @param weights what each entry of a residual is multiplied by before it is measured
   */
  double solve(double[] weights, double[] residual, double[] solution) {
    preconditioner.accept(residual, solution);
    matrix.accept(solution, slot(images, 0));
    Dense.add(residual, -1, images.get(0));
    double error = Math.sqrt(inner(weights, residual, residual));
    int slowSteps = 0;
    for (int k = 0; k < MAX_STEPS && error > TOLERANCE && slowSteps < MAX_SLOW_STEPS; k++) {
      double[] correction = slot(corrections, k);
      double[] image = slot(images, k);
      preconditioner.accept(residual, correction);
      matrix.accept(correction, image);
      for (int earlier = 0; earlier < k; earlier++) {
        double overlap = inner(weights, image, images.get(earlier)) / squares[earlier];
        Dense.add(image, -overlap, images.get(earlier));
        Dense.add(correction, -overlap, corrections.get(earlier));
      }
      squares[k] = inner(weights, image, image);
      if (!(squares[k] > VANISHED * error * error && Double.isFinite(squares[k]))) {
        break;
      }
      double step = inner(weights, residual, image) / squares[k];
      Dense.add(solution, step, correction);
      Dense.add(residual, -step, image);
      double previous = error;
      error = Math.sqrt(inner(weights, residual, residual));
      slowSteps = error > SLOW * previous ? slowSteps + 1 : 0;
    }
    return error;
  }

  private double[] slot(List<double[]> vectors, int index) {
    if (index == vectors.size()) {
      vectors.add(new double[length]);
    }
    return vectors.get(index);
  }

  private double inner(double[] weights, double[] a, double[] b) {
    double even = 0;
    double odd = 0;
    int i = a.length % 2;
    for (; i < a.length - 1; i += 2) {
      even += weights[i] * a[i] * (weights[i] * b[i]);
      odd += weights[i + 1] * a[i + 1] * (weights[i + 1] * b[i + 1]);
    }
    return team.sum(even + odd + (a.length % 2 == 0 ? 0 : weights[0] * a[0] * (weights[0] * b[0])));
  }
}
