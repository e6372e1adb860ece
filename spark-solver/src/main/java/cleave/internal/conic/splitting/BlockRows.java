package cleave.internal.conic.splitting;

import cleave.internal.device.ConeLayout;
import cleave.internal.device.DeviceCones;
import cleave.internal.device.DeviceVector;
import cleave.internal.device.VectorOps;
import cleave.internal.engine.Block;
import cleave.internal.linear.RowWeights;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What every splitting method keeps on a block. */
final class BlockRows {
  final Block block;
  final DeviceCones cones;
  final DeviceVector b;

  /** D², equal within each cone, and raised on equalities if the method asks for it. */
  final DeviceVector base;

  /** R, equal within each cone. */
  final DeviceVector weights;

  /** 1/R. */
  final DeviceVector inverse;

  /** The candidate's duals. */
  final DeviceVector y;

  /** R times the candidate's slacks: projections give it in the duals' units. */
  final DeviceVector push;

  /** A times the x of the last evaluation. */
  final DeviceVector ax;

  /** Scratch; nothing in these outlives a step. */
  final DeviceVector first;

  final DeviceVector second;
  final DeviceVector third;

  /** The candidate's τ and size. A block may be an evaluation ahead of the driver after a loss. */
  double tau = 1;

  double size = 1;

  private final double sideSquare;

  BlockRows(Block block, ConicRows model, double @Nullable [] columnScales, double equalityWeight) {
    this.block = block;
    ConeLayout layout = ConeLayout.of(model.cones(block));
    cones = block.device().cones(layout);
    b = block.device().vector(model.rightHandSide(block));
    base = block.vector();
    weights = RowWeights.of(block).weights();
    inverse = block.vector();
    y = block.vector();
    push = block.vector();
    ax = block.vector();
    first = RowWeights.of(block).scratch();
    second = block.vector();
    third = block.vector();
    balance(columnScales);
    sideSquare = block.ops().squaredNorm(b, base);
    first.write(
        Arrays.stream(layout.upper()).map(upper -> upper == 0 ? equalityWeight : 1).toArray());
    block.ops().multiply(base, first, base);
  }

  static BlockRows of(Block block) {
    return block.get(BlockRows.class);
  }

  /** Gives the rows of each cone a mean squared norm of 1. A cone without entries gets weight 1. */
  private void balance(double @Nullable [] columnScales) {
    VectorOps ops = block.ops();
    ops.fill(1, base);
    if (columnScales != null) {
      block.matrix().rowSquares(columnScales, first);
      ops.meanByCone(cones, first);
      ops.affine(SplittingTuning.ONE_AT_ZERO, first, 1, second);
      ops.max(first, second, first);
      ops.divide(base, first, base);
    }
  }

  /** ‖Db‖². */
  double sideSquare() {
    return sideSquare;
  }

  /** Sets R, and keeps the candidate. The argument may be scratch. */
  void reweigh(DeviceVector next) {
    VectorOps ops = block.ops();
    ops.multiply(push, inverse, push);
    ops.copy(next, weights);
    ops.multiply(push, weights, push);
    ops.fill(1, inverse);
    ops.divide(inverse, weights, inverse);
  }

  /** Sets R to a multiple of the base. */
  void rescale(double scale) {
    block.ops().affine(scale, base, 0, first);
    reweigh(first);
  }

  /** Takes duals and slacks from the host as the candidate. */
  void start(double[] duals, double[] slacks) {
    y.write(duals);
    push.write(slacks);
    block.ops().multiply(push, weights, push);
  }

  /**
   * Takes the slacks that x leaves as the candidate. Its duals are unknown, so they are 0. The
   * weights of inequalities rise, by at most the spread, where the slack is below the worst
   * violation, and fall elsewhere. That holds x in place while the duals grow back.
   */
  void rebuild(double[] x, double atTau, double spread) {
    VectorOps ops = block.ops();
    tau = atTau;
    block.matrix().multiply(x, ax);
    ops.combine(tau, b, -1, ax, first);
    ops.project(cones, first, second);
    ops.multiply(second, weights, push);
    ops.combine(1, first, -1, second, first);
    for (DeviceVector vector : List.of(first, second)) {
      ops.multiply(vector, vector, vector);
      ops.multiply(vector, weights, vector);
    }
    double violation = ops.maxAbs(first);
    if (violation > 0 && spread > 1) {
      // Rows of other cones have a lower end of −∞, and keep their weights.
      third.write(Arrays.stream(cones.host().lower()).map(lower -> lower == 0 ? 1 : 0).toArray());
      ops.affine(1 / violation, second, 0, second);
      ops.clamp(second, 1 / spread, spread, second);
      ops.affine(1, second, -1, second);
      ops.multiply(second, third, second);
      ops.affine(1, second, 1, second);
      ops.divide(weights, second, second);
      reweigh(second);
    }
  }

  /** Scales the candidate to size 1. */
  void normalise() {
    if (size != 1) {
      for (DeviceVector vector : List.of(y, push, ax)) {
        block.ops().affine(1 / size, vector, 0, vector);
      }
      tau /= size;
      size = 1;
    }
  }

  /** Splits q into its part y in the dual cones and its part −push in the polar ones; takes −q. */
  void split(VectorOps ops, DeviceVector negated) {
    ops.project(cones, negated, push);
    ops.combine(1, push, -1, negated, y);
  }

  /** y = Ax, the stage, then sum += A'r; in one read of A if the cones allow it. */
  void sweep(double[] x, Consumer<VectorOps> stage, DeviceVector r, double[] sum) {
    if (cones.host().rowWise()) {
      block.matrix().sweep(x, ax, stage, r, sum);
    } else {
      block.matrix().multiply(x, ax);
      stage.accept(block.ops());
      block.matrix().addTransposed(r, sum);
    }
  }
}
