package cleave.internal.conic.splitting;

import cleave.cone.SemidefiniteCone;
import cleave.internal.conic.check.RowTally;
import cleave.internal.device.DeviceVector;
import cleave.internal.device.Kernels;
import cleave.internal.device.VectorOps;
import cleave.internal.engine.Block;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A block's share of the points that are judged: the one on trial, and the best so far. */
final class TrialRows {
  private final BlockRows rows;
  private final Block block;
  private final DeviceVector y;
  private final DeviceVector s;
  private final DeviceVector bestY;
  private final DeviceVector bestS;

  /** What counts as one on each row: its cone's largest coefficient, capped at 1. */
  private final DeviceVector unit;

  /** Whether the block has a semidefinite cone, within which effects may cancel. */
  private final boolean matrices;

  private @Nullable DeviceVector earlierY;

  /** Which point to put on trial. */
  enum Source {
    CANDIDATE,
    /** The change of the candidate since the last such trial, which tends to a certificate. */
    DRIFT,
    BEST
  }

  private TrialRows(Block block) {
    this.block = block;
    rows = BlockRows.of(block);
    matrices =
        rows.cones.host().groups().stream()
            .anyMatch(group -> group.cone() instanceof SemidefiniteCone);
    y = block.vector();
    s = block.vector();
    bestY = block.vector();
    bestS = block.vector();
    unit = block.device().vector(RowAnswer.norms(block));
    VectorOps ops = block.ops();
    ops.maxByCone(rows.cones, unit);
    ops.affine(SplittingTuning.ONE_AT_ZERO, unit, 1, rows.first);
    ops.max(unit, rows.first, unit);
    ops.clamp(unit, 0, 1, unit);
  }

  static TrialRows of(Block block) {
    return block.ensure(TrialRows.class, TrialRows::new);
  }

  DeviceVector y() {
    return y;
  }

  DeviceVector s() {
    return s;
  }

  /** Puts a point on trial; x is its part from the driver. */
  void take(Source source, double[] x) {
    VectorOps ops = block.ops();
    switch (source) {
      case CANDIDATE -> {
        ops.copy(rows.y, y);
        ops.multiply(rows.push, rows.inverse, s);
      }
      case DRIFT -> {
        earlierY = earlierY == null ? block.vector() : earlierY;
        ops.combine(1, earlierY, -1, rows.y, y);
        ops.copy(rows.y, earlierY);
        ops.project(rows.cones, y, s);
        ops.combine(1, s, -1, y, y);
        block.matrix().multiply(x, s);
        ops.affine(-1, s, 0, s);
        ops.project(rows.cones, s, s);
      }
      case BEST -> {
        ops.copy(bestY, y);
        ops.copy(bestS, s);
      }
    }
  }

  /** Keeps the point on trial as the best. */
  void keep() {
    block.ops().copy(y, bestY);
    block.ops().copy(s, bestS);
  }

  /**
   * Estimates on the device what {@link RowTally} finds, as its array. Sums of magnitudes are
   * replaced by 2-norms, which can only make the rules stricter.
   */
  double[] tally(double[] x, double tau) {
    VectorOps ops = block.ops();
    DeviceVector work = rows.first;
    DeviceVector scale = rows.second;
    DeviceVector product = rows.third;
    double[] squares = new double[x.length];
    Kernels.best().multiply(x, x, squares, 0, x.length);
    block.matrix().rowSquares(squares, scale);
    ops.sqrt(scale, scale);
    ops.maxByCone(rows.cones, scale);
    block.matrix().multiply(x, product);
    ops.combine(1, product, 1, s, work);
    ops.abs(work, work);
    ops.combine(1, work, -RowTally.ROUNDING, scale, work);
    ops.clamp(work, 0, Double.POSITIVE_INFINITY, work);
    ops.divide(work, unit, work);
    double rayExcess = ops.maxAbs(work);
    ops.affine(tau, unit, 0, work);
    ops.max(scale, work, scale);
    ops.affine(RowTally.SHARE, scale, Double.MIN_NORMAL, scale);
    ops.abs(rows.b, work);
    ops.affine(tau, work, 0, work);
    ops.max(scale, work, scale);
    ops.abs(product, work);
    ops.max(scale, work, scale);
    ops.maxByCone(rows.cones, scale);
    ops.combine(1, product, 1, s, product);
    ops.divide(product, unit, work);
    double rayResidual = ops.maxAbs(work);
    ops.combine(1, product, -tau, rows.b, product);
    ops.divide(product, scale, work);
    double residual = ops.maxAbs(work);
    ops.multiply(product, y, work);
    if (matrices) {
      ops.meanByCone(rows.cones, work);
    }
    ops.abs(work, work);
    double effect = ops.sum(work);
    ops.multiply(rows.b, y, work);
    double linear = ops.sum(work);
    ops.abs(work, work);
    ops.abs(rows.b, scale);
    return new double[] {
      residual, rayResidual, effect, linear, ops.sum(work), ops.dot(work, scale), rayExcess
    };
  }

  /** Adds A'y to the first n entries, and the columns' squared terms to the next n. */
  void addColumns(int n, double[] out) {
    block.ops().multiply(y, y, rows.first);
    block.matrix().addColumnSquares(rows.first, out);
    System.arraycopy(out, 0, out, n, n);
    Arrays.fill(out, 0, n, 0);
    block.matrix().addTransposed(y, out);
  }
}
