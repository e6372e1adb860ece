package cleave.internal.conic.splitting;

import cleave.internal.engine.Engine;

/** Moves all weights by one factor, halfway to ‖change of y‖/‖change of s‖ on equilibrated rows. */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class ScaleRule implements Conditioning {
  private static final double MAX_MOVE = 30; // the most by which the scale changes at once
  private static final double FIRST_INTERVAL = 20; // iterations before the first move
  private static final double GROWTH = 1.1; // of the interval, with each move

  private final double threshold;

  /** A rule that leaves the weights alone unless they are off by more than the threshold. */
  ScaleRule(double threshold) {
    this.threshold = threshold;
  }

  @Override
  public double interval(int moves, double cost) {
    return Math.max(FIRST_INTERVAL, 2 * cost) * Math.pow(GROWTH, moves);
  }

  @Override
  public boolean move(Engine engine, ColumnMetric metric) {
    double[] squares =
        engine.sum(
            2,
            (block, none, out) -> {
              BlockRows rows = BlockRows.of(block);
              Mark.advance(rows);
              out[0] = block.ops().squaredNorm(rows.first, rows.inverse);
              out[1] = block.ops().squaredNorm(rows.second, rows.weights);
            });

    double factor = Math.pow(squares[0] / squares[1], SplittingTuning.DAMPED_ROOT);
    if (!(squares[0] > 0 && squares[1] > 0) || Math.max(factor, 1 / factor) <= threshold) {
      return false;
    }
    double scale = metric.moveScale(Math.max(1 / MAX_MOVE, Math.min(MAX_MOVE, factor)));
    engine.each(block -> BlockRows.of(block).rescale(scale));
    return true;
  }
}
