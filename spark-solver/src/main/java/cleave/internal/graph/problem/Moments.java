package cleave.internal.graph.problem;

import cleave.core.InputException;
import cleave.internal.device.ColumnSums;
import cleave.internal.device.Kernels;
import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.engine.Step;
import cleave.internal.matrix.HostMatrix;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Weighted means and sample variances of the columns, as MLlib's summariser defines them. */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
record Moments(double[] means, double[] variances) {
  /** A spread below this squared share of the mean is rounding in the mean itself. */
  private static final double CONSTANT = 1e-30;

  private static final double LEAST_SQUARE = 1e-280;

  /**
   * At most one pass, and another for columns whose squared mean exceeds {@code largeMean}
   * variances.
   */
  static Moments of(
      Engine engine,
      int n,
      IntUnaryOperator userColumn,
      @Nullable Step<double[]> rowWeights,
      double largeMean) {
    double[] sums = engine.sum(2 * n + 2, (block, none, out) -> addSums(block, rowWeights, out));
    double total = sums[2 * n];
    double[] means =
        IntStream.range(0, n).mapToDouble(j -> total > 0 ? sums[2 * j] / total : 0).toArray();
    double[] spreads =
        IntStream.range(0, n)
            .mapToDouble(j -> total > 0 ? sums[2 * j + 1] / total - means[j] * means[j] : 0)
            .toArray();
    for (int j = 0; j < n; j++) {
      boolean tiny = sums[2 * j + 1] > 0 && sums[2 * j + 1] / total < LEAST_SQUARE;
      if (tiny || !Double.isFinite(spreads[j])) {
        throw new InputException(
            "column "
                + userColumn.applyAsInt(j)
                + " of the matrix, counting from 0, holds numbers so "
                + (tiny
                    ? "small that their squares underflow"
                    : "large that their squares overflow")
                + "; rescale it");
      }
    }
    int[] suspect =
        IntStream.range(0, n).filter(j -> means[j] * means[j] > largeMean * spreads[j]).toArray();
    if (suspect.length > 0) {
      double[] pivots = Arrays.stream(suspect).mapToDouble(j -> means[j]).toArray();
      double[] exact =
          engine.sum(
              2 * suspect.length,
              (block, none, out) ->
                  addAround(block, suspect, pivots, weights(block, rowWeights), out));
      for (int k = 0; k < suspect.length; k++) {
        double offset = exact[2 * k] / total;
        double spread = exact[2 * k + 1] / total - offset * offset;
        means[suspect[k]] += offset;
        spreads[suspect[k]] = spread > CONSTANT * pivots[k] * pivots[k] ? spread : 0;
      }
    }
    double freedom = total - sums[2 * n + 1] / total;
    return new Moments(
        means,
        Arrays.stream(spreads)
            .map(spread -> freedom > 0 ? Math.max(0, spread) * total / freedom : 0)
            .toArray());
  }

  /**
   * Adds each column's two sums, then Σw and Σw². It takes the host's doubles, since the penalty's
   * scales must not depend on the precision.
   */
  private static void addSums(Block block, @Nullable Step<double[]> rowWeights, double[] out) {
    if (rowWeights == null) {
      HostMatrix stored = block.uncounted();
      block.addReads(stored.hasMoments() ? 0 : 1);
      ColumnSums.add(stored, null, out);
      out[out.length - 2] = block.rows();
      out[out.length - 1] = block.rows();
      return;
    }
    double[] weights = rowWeights.run(block);
    ColumnSums.add(block.stored(), weights, out);
    out[out.length - 2] = Kernels.scalar().sum(weights, 0, weights.length);
    out[out.length - 1] = Kernels.scalar().dot(weights, 0, weights, 0, weights.length);
  }

  /** Adds Σw(a − pivot) and Σw(a − pivot)² for each of the columns. */
  private static void addAround(
      Block block, int[] columns, double[] pivots, double[] weights, double[] out) {
    double[] entries = new double[columns.length];
    block
        .stored(columns)
        .forEachRow(
            (row, panel, local) -> {
              Arrays.fill(entries, 0);
              panel.visitRow(local, (k, value) -> entries[k] = value);
              for (int k = 0; k < entries.length; k++) {
                double deviation = entries[k] - pivots[k];
                out[2 * k] += weights[row] * deviation;
                out[2 * k + 1] += weights[row] * deviation * deviation;
              }
            });
  }

  private static double[] weights(Block block, @Nullable Step<double[]> given) {
    if (given != null) {
      return given.run(block);
    }
    double[] ones = new double[block.rows()];
    Arrays.fill(ones, 1);
    return ones;
  }
}
