package cleave.internal.conic.splitting;

import cleave.internal.device.DeviceVector;
import cleave.internal.device.VectorOps;
import cleave.internal.engine.Engine;
import java.util.Collections;
import java.util.List;

/** Moves each cone's weight a bounded way towards ‖change of its y‖/‖change of its s‖. */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class ConeRule implements Conditioning {
  private static final double MAX_MOVE = 8; // the most by which a weight changes at once
  private static final double LEAST_MOVE = 2; // less is not worth a factor and the history
  private static final double FIRST_INTERVAL = 5; // iterations before the first move
  private static final double GROWTH = 1.05; // of the interval, with each move

  private final double spread;

  /** A rule that keeps the weights within this factor of the common scale. */
  ConeRule(double spread) {
    this.spread = spread;
  }

  @Override
  public double interval(int moves, double cost) {
    return Math.max(FIRST_INTERVAL, cost) * Math.pow(GROWTH, moves);
  }

  @Override
  public boolean move(Engine engine, ColumnMetric metric) {
    double[] squares = engine.sum(2, (block, none, out) -> measure(BlockRows.of(block), out));
    double factor =
        squares[0] > 0 && squares[1] > 0
            ? Math.pow(squares[0] / squares[1], SplittingTuning.DAMPED_ROOT)
            : 1;
    double before = metric.scale;
    double scale = metric.moveScale(Math.max(1 / MAX_MOVE, Math.min(MAX_MOVE, factor)));
    double limit = spread;

    if (Collections.max(engine.all(block -> propose(BlockRows.of(block), scale, limit)))
        < LEAST_MOVE) {
      metric.scale = before;
      return false;
    }
    engine.each(block -> BlockRows.of(block).reweigh(BlockRows.of(block).first));
    return true;
  }

  /** Leaves each cone's factor in the first scratch vector, and adds the changes' squared norms. */
  private static void measure(BlockRows rows, double[] out) {
    VectorOps ops = rows.block.ops();
    DeviceVector dual = rows.first;
    DeviceVector slack = rows.second;
    Mark.advance(rows);
    out[0] = ops.squaredNorm(dual, rows.inverse);
    out[1] = ops.squaredNorm(slack, rows.weights);
    ops.multiply(slack, rows.weights, slack);
    for (DeviceVector vector : List.of(dual, slack)) {
      ops.multiply(vector, vector, vector);
      ops.meanByCone(rows.cones, vector);
      ops.affine(1, vector, Double.MIN_NORMAL, vector);
    }
    ops.divide(dual, slack, dual);
    ops.sqrt(dual, dual);

    ops.clamp(dual, 1 / MAX_MOVE, MAX_MOVE, dual);
  }

  /** Turns those factors into weights; returns the largest factor, up or down, that remains. */
  private static double propose(BlockRows rows, double scale, double spread) {
    VectorOps ops = rows.block.ops();
    ops.multiply(rows.first, rows.weights, rows.first);
    ops.divide(rows.first, rows.base, rows.first);
    ops.clamp(rows.first, scale / spread, scale * spread, rows.first);
    ops.multiply(rows.first, rows.base, rows.first);
    ops.multiply(rows.first, rows.inverse, rows.second);
    ops.divide(rows.weights, rows.first, rows.third);
    return Math.max(ops.maxAbs(rows.second), ops.maxAbs(rows.third));
  }
}
