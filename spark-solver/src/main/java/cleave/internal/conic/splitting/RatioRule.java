package cleave.internal.conic.splitting;

import cleave.internal.device.DeviceVector;
import cleave.internal.device.VectorOps;
import cleave.internal.engine.Engine;
import java.util.List;

/**
 * The thesis's adaptive conditioning. Each cone gets o = ‖y‖/‖s‖ at the midpoint between the affine
 * set and the cones, where neither is exactly 0. Then R = o²ᵖ on equilibrated rows, with the power
 * p ≤ 1 that keeps the logarithms of oᵖ within a given spread.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class RatioRule implements Conditioning {
  private static final double CURVED_POWER = 0.5; // the largest p beside a curved cone
  private static final double MAX_RATIO = 1e16; // ratios beyond this are rounding
  private static final int DIGITS = 7; // binary, of the power, which is taken by square roots
  private static final double AFFORDABLE_COST = 20; // of a factor, for a move each iteration
  private static final int EAGER_MOVES = 50; // moves before the interval starts to grow
  private static final double GROWTH = 1.2; // of the interval, with each later move
  private static final double WIDE = 9.2; // t: the thesis's spread for linear problems
  private static final double NARROW = 1.7; // and for second-order problems

  private final boolean wide;

  /** A rule that may spread the weights widely, or never does. */
  RatioRule(boolean wide) {
    this.wide = wide;
  }

  @Override
  public double interval(int moves, double cost) {
    return Math.max(1, cost / AFFORDABLE_COST) * Math.pow(GROWTH, Math.max(0, moves - EAGER_MOVES));
  }

  @Override
  public boolean move(Engine engine, ColumnMetric metric) {
    double scale = metric.scale;
    double largest = 0;
    double inverseOfLeast = 0;
    boolean curved = false;
    for (double[] range : engine.all(block -> squaredRatios(BlockRows.of(block), scale))) {
      largest = Math.max(largest, range[0]);
      inverseOfLeast = Math.max(inverseOfLeast, range[1]);
      curved |= range[2] > 0;
    }
    double range = Math.log(largest * inverseOfLeast) / 2;
    if (Double.isNaN(range)) {
      return false;
    }
    // On the boundary of a curved cone neither y nor s vanishes, and R = o already balances them.
    double power =
        Math.min(curved ? CURVED_POWER : 1, (wide && !curved ? WIDE : NARROW) / Math.abs(range));
    engine.each(block -> reweigh(BlockRows.of(block), scale, power));
    return true;
  }

  /**
   * Leaves o² in the first scratch vector; returns its largest entry, that of its inverse, and the
   * number of curved cones.
   */
  private static double[] squaredRatios(BlockRows rows, double scale) {
    VectorOps ops = rows.block.ops();
    DeviceVector dual = rows.first;
    DeviceVector slack = rows.second;
    DeviceVector work = rows.third;
    ops.combine(1, rows.ax, -rows.tau, rows.b, work);
    ops.multiply(work, rows.weights, work);
    ops.combine(1, work, 1, rows.push, work); // F
    ops.combine(1, rows.y, -0.5, work, dual);
    ops.combine(scale, rows.push, -0.5 * scale, work, slack);
    ops.multiply(slack, rows.inverse, slack);
    ops.multiply(slack, rows.base, slack);
    for (DeviceVector vector : List.of(dual, slack)) {
      ops.multiply(vector, vector, vector);
      ops.meanByCone(rows.cones, vector);
    }
    double floor = 1 / (MAX_RATIO * MAX_RATIO);
    ops.combine(1, dual, 1, slack, work);
    ops.affine(floor, work, Double.MIN_NORMAL, work);
    ops.max(dual, work, dual);
    ops.max(slack, work, slack);
    ops.divide(slack, dual, work);
    ops.divide(dual, slack, dual);
    return new double[] {ops.maxAbs(dual), ops.maxAbs(work), rows.cones.host().groups().size()};
  }

  private static void reweigh(BlockRows rows, double scale, double power) {
    VectorOps ops = rows.block.ops();
    ops.affine(scale, rows.base, 0, rows.second);
    double left = power;
    for (int digit = 0; digit <= DIGITS && left > 0; digit++) {
      if (left >= 1) {
        ops.multiply(rows.second, rows.first, rows.second);
        left--;
      }
      left *= 2;
      ops.sqrt(rows.first, rows.first);
    }
    rows.reweigh(rows.second);
  }
}
