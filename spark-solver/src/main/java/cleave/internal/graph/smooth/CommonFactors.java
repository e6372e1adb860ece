package cleave.internal.graph.smooth;

import cleave.internal.device.DeviceVector;
import cleave.internal.device.Kernels;
import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.linear.RowWeights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The few directions in which the Hessian H far exceeds its diagonal, as when many columns share a
 * factor. They are the first columns U of a Cholesky factor of H whose pivots are Krylov vectors,
 * so H − UU' stays semidefinite.
 *
 * @param vectors the columns of U, centred as in {@link Curvature}; none if H has no such direction
 * @param level the {@link Curvature#level} at which they were found
 */
@SuppressWarnings("serial") // its lambda travels only to this application's executors
record CommonFactors(List<double[]> vectors, double level) {
  static final CommonFactors NONE = new CommonFactors(List.of(), 1);

  /**
   * Takes a pass for each vector, and stops at the first two that do not stand out. Follows {@link
   * Curvature#weigh}.
   */
  static CommonFactors find(Engine engine, Curvature curvature, double[] gradient, int most) {
    Kernels kernels = Kernels.best();
    double[] means = curvature.means();
    int n = gradient.length;
    int stored = means.length > 0 ? n - 1 : n;
    double[] inverse = new double[n];
    Arrays.setAll(
        inverse, j -> j < stored && curvature.diagonal()[j] > 0 ? 1 / curvature.diagonal()[j] : 0);
    List<double[]> vectors = new ArrayList<>();
    double[] pivot = new double[n];
    int kept = 0;
    for (double[] last = gradient; vectors.size() < Math.min(most, kept + 2); ) {
      kernels.multiply(last, inverse, pivot, 0, n);
      if (stored < n) {
        pivot[stored] = -kernels.dot(means, 0, pivot, 0, stored);
      }
      double[] next = new double[n];
      engine.sum(CommonFactors::addProduct, pivot, next);
      Arrays.fill(next, stored, n, 0);
      double whole = kernels.dot(pivot, 0, next, 0, n);
      for (double[] known : vectors) {
        kernels.axpy(-kernels.dot(known, 0, pivot, 0, n), known, 0, next, 0, n);
      }
      double rest = kernels.dot(pivot, 0, next, 0, n);
      if (!(rest > SmoothTuning.LEAST_PIVOT * whole)) {
        break;
      }
      kernels.scale(1 / Math.sqrt(rest), next, 0, next, 0, n);
      vectors.add(next);
      kept =
          kernels.squaredNorm(next, 0, inverse, 0, n) > SmoothTuning.OUTLIER
              ? vectors.size()
              : kept;
      last = next;
    }
    return kept == 0 ? NONE : new CommonFactors(vectors, curvature.level());
  }

  private static void addProduct(Block block, double[] x, double[] out) {
    DeviceVector weights = RowPair.of(block).scratch;
    DeviceVector y = RowWeights.of(block).scratch();
    block.matrix().sweep(x, y, tile -> tile.multiply(y, weights, y), y, out);
  }

  /** U for rows whose curvatures have all changed in proportion. */
  double[][] at(double newLevel) {
    double factor = Math.sqrt(newLevel / level);
    return vectors.stream()
        .map(vector -> Arrays.stream(vector).map(entry -> factor * entry).toArray())
        .toArray(double[][]::new);
  }
}
