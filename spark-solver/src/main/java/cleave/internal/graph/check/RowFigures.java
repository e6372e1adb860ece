package cleave.internal.graph.check;

import cleave.internal.device.DeviceVector;
import cleave.internal.device.VectorOps;
import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.linear.RowWeights;
import java.util.Arrays;

/**
 * What the rows say of a point x, given their pairs ν ∈ ∂f(h). Squares are in the base metric.
 *
 * @param value f at p, which is Ax on the rows where f is finite there and h on the others
 * @param slack f(p) − f(h) − ν·(p − h), which is not negative
 * @param effect ν·(Ax − p): what the violated rows are worth in the objective
 * @param mismatchSquare ‖Ax − h‖²
 * @param violated whether p differs from Ax
 * @param transposedDual A'ν
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
public record RowFigures(
    double value,
    double slack,
    double effect,
    double mismatchSquare,
    double pointSquare,
    double dualSquare,
    boolean violated,
    double[] transposedDual) {

  /** Figures from an iteration's own sums, where half the mismatch stands in for the slack. */
  public static RowFigures estimated(
      double value,
      double mismatch,
      double pointSquare,
      double dualSquare,
      double[] transposedDual) {
    return new RowFigures(
        value, mismatch / 2, 0, mismatch, pointSquare, dualSquare, false, transposedDual);
  }

  /** The same from four sums that stand in this order from {@code at}. */
  public static RowFigures estimated(double[] sums, int at, double[] transposedDual) {
    return estimated(sums[at], sums[at + 1], sums[at + 2], sums[at + 3], transposedDual);
  }

  /** Measures in one pass, which leaves Ax in each block's {@link RowPair#product}. */
  public static RowFigures measure(Engine engine, double[] x) {
    int n = x.length;
    double[] sums = new double[n + 7];
    engine.sum(RowFigures::addFigures, x, sums);
    return new RowFigures(
        sums[n],
        sums[n + 1],
        sums[n + 2],
        sums[n + 3],
        sums[n + 4],
        sums[n + 5],
        sums[n + 6] > 0,
        Arrays.copyOf(sums, n));
  }

  /** The pull along a flat direction of norm 1 that counts as none. */
  double pullNoise() {
    return CheckTuning.FLAT_PULL * Math.sqrt(pointSquare + dualSquare);
  }

  private static void addFigures(Block block, double[] x, double[] sums) {
    RowPair pair = RowPair.of(block);
    DeviceVector other = RowWeights.of(block).scratch();
    VectorOps ops = block.ops();
    int n = x.length;
    block.matrix().sweep(x, pair.product, tile -> {}, pair.dual, sums);
    sums[n] = ops.valueWhereFinite(pair.terms(), pair.product, pair.point, pair.scratch);
    ops.combine(1, pair.scratch, -1, pair.point, other);
    sums[n + 1] = sums[n] - ops.value(pair.terms(), pair.point) - ops.dot(pair.dual, other);
    ops.combine(1, pair.product, -1, pair.scratch, pair.scratch);
    sums[n + 2] = ops.dot(pair.dual, pair.scratch);
    ops.combine(1, pair.product, -1, pair.point, other);
    sums[n + 3] = ops.squaredNorm(other, pair.base);
    sums[n + 4] = ops.squaredNorm(pair.point, pair.base);
    sums[n + 5] = ops.squaredNorm(pair.dual, pair.inverseBase);
    sums[n + 6] = ops.maxAbs(pair.scratch);
  }

  /**
   * The largest violation of a row, relative to that row's own size: its bound and the terms of its
   * product. {@code floor}, in the base metric, stands in where those are zero. Follows {@link
   * #measure}.
   */
  static double worstViolation(Engine engine, double[] x, double floor) {
    double[] squares = Arrays.stream(x).map(value -> value * value).toArray();
    return engine
        .all(
            block -> {
              RowPair pair = RowPair.of(block);
              VectorOps ops = block.ops();
              DeviceVector size = RowWeights.of(block).scratch();
              block.matrix().rowSquares(squares, size);
              try (DeviceVector square = block.vector()) {
                ops.multiply(pair.point, pair.point, square);
                ops.max(size, square, size);
              }
              ops.combine(1, size, floor * floor, pair.inverseBase, size);
              ops.sqrt(size, size);
              ops.affine(1, size, Double.MIN_NORMAL, size);
              ops.divide(pair.scratch, size, size);
              return ops.maxAbs(size);
            })
        .stream()
        .reduce(0.0, Math::max);
  }
}
