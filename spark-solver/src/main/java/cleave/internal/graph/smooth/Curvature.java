package cleave.internal.graph.smooth;

import cleave.internal.device.DeviceVector;
import cleave.internal.device.InterceptMatrix;
import cleave.internal.device.Kernels;
import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.linear.SampledGram;
import java.util.Arrays;

/**
 * What the blocks say of the Hessian A'DA at a point. With an intercept, all is in columns that are
 * centred under the weights D, which leaves the intercept on its own.
 *
 * @param gram both triangles of the plan's block
 * @param diagonal of all columns; only the intercept's is measured if the block is whole
 * @param means what was taken from each column; empty without an intercept
 * @param level the rows' total curvature over their total base weight
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
record Curvature(BlockPlan plan, double[] gram, double[] diagonal, double[] means, double level) {
  /** Puts the curvatures at the last pass on the blocks, and returns their sum. */
  static double weigh(Engine engine, double reach, double floor) {
    return engine.all(block -> SmoothRows.curvatures(block, reach, floor)).stream()
        .mapToDouble(Double::doubleValue)
        .sum();
  }

  /** Follows {@link #weigh}, which gave the total. */
  static Curvature measure(GraphTask task, BlockPlan plan, double total, double level) {
    int n = task.columns();
    double[] centre = task.centre();
    double[] diagonal = new double[n];
    double[] means = new double[centre == null ? 0 : n];
    if (!plan.whole()) {
      double[] sums = task.engine().sum(n + means.length, Curvature::addMoments);
      System.arraycopy(sums, 0, diagonal, 0, n);
      for (int j = 0; j < means.length - 1; j++) {
        means[j] = sums[n + j] / total;
        diagonal[j] = Math.max(0, diagonal[j] - means[j] * sums[n + j]);
      }
    }
    if (centre != null) {
      diagonal[n - 1] = total;
    }
    int[] columns = plan.columns();
    if (columns.length == 0) {
      return new Curvature(plan, new double[0], diagonal, means, level);
    }
    double rate =
        plan.share() < 1 ? plan.share() * task.shape().rows() / total : Double.POSITIVE_INFINITY;
    double[] gram =
        new SampledGram(
                columns,
                centre == null
                    ? null
                    : Arrays.stream(columns).mapToDouble(j -> centre[j]).toArray(),
                rate)
            .sum(task.engine(), block -> RowPair.of(block).scratch);
    return new Curvature(
        plan, centre == null ? gram : centred(gram, plan, means), diagonal, means, level);
  }

  /** The columns' squared norms in the base metric alone, which takes no read. */
  static Curvature ofNorms(GraphTask task, double[] squares) {
    return new Curvature(
        BlockPlan.NONE,
        new double[0],
        squares,
        new double[task.centre() == null ? 0 : squares.length],
        1);
  }

  /**
   * The mean, over the block's columns, of the sum of their squared correlations with the others.
   */
  double overlap() {
    int size = plan.columns().length;
    double[] inverse = new double[size];
    Arrays.setAll(inverse, k -> 1 / gram[k * size + k]);
    double sum = 0;
    for (int k = 0; k < size; k++) {
      sum += inverse[k] * Kernels.best().squaredNorm(gram, k * size, inverse, 0, size) - 1;
    }
    return sum / size;
  }

  private static void addMoments(Block block, double[] none, double[] out) {
    int n = block.matrix().columns();
    DeviceVector weights = RowPair.of(block).scratch;
    if (block.matrix() instanceof InterceptMatrix centred) {
      centred.addColumnMoments(weights, out, n);
    } else {
      block.matrix().addColumnSquares(weights, out);
    }
  }

  /** Eliminates the column of ones. A whole block supplies the means. */
  private static double[] centred(double[] bordered, BlockPlan plan, double[] means) {
    int size = plan.columns().length;
    int border = size * (size + 1);
    double total = Math.max(bordered[border + size], Double.MIN_NORMAL);
    double[] gram = new double[size * size];
    for (int k = 0; k < size; k++) {
      double mean = bordered[border + k] / total;
      System.arraycopy(bordered, k * (size + 1), gram, k * size, size);
      Kernels.best().axpy(-mean, bordered, border, gram, k * size, size);
      if (plan.whole()) {
        means[plan.columns()[k]] = mean;
      }
    }
    return gram;
  }
}
