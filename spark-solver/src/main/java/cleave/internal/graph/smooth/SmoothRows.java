package cleave.internal.graph.smooth;

import cleave.internal.device.DeviceVector;
import cleave.internal.device.VectorOps;
import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.graph.check.RowFigures;
import cleave.internal.graph.problem.FirstMetric;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.graph.problem.TermSurvey;
import cleave.internal.linear.RowWeights;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The blocks' side of the quasi-Newton method: f's value and gradient at Ax, in one pass.
 *
 * <p>A loss with kinks is replaced by its augmented Lagrangian, min over h of f(h) + ‖y + s − h‖²/2
 * in the metric of the {@link RowWeights}. That is smooth in y, and its gradient ν is a subgradient
 * of f at h. The shifts s hold the multipliers.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class SmoothRows {
  private static final int VALUE = 0;
  private static final int POINT_SQUARE = 1;
  private static final int DUAL_SQUARE = 2;
  private static final int AT_POINT = 3;
  private static final int MISMATCH = 4;
  private static final int LINEAR = 5;
  private static final int SEEN = 6;
  private static final int FIGURES = 7;

  /** Marks a block that is set up. Only a smoothed loss has the vectors. */
  private record State(long stamp, @Nullable DeviceVector shift, @Nullable DeviceVector spare) {}

  private static final AtomicLong STAMPS = new AtomicLong();

  private final long stamp = STAMPS.incrementAndGet();
  private final FirstMetric recipe;
  private final double[] origin;
  private final boolean smoothed;
  private final double[] sums;
  private final int n;
  private double stiffness;
  private double[] move = {};
  private double[] changes = new double[FIGURES];

  /** Weights the blocks for a start at x. */
  SmoothRows(GraphTask task, double[] x, TermSurvey survey) {
    this.recipe = FirstMetric.choose(task, x, survey);
    this.origin = x.clone();
    this.smoothed = !survey.smooth();
    this.n = x.length;
    this.stiffness = smoothed ? SmoothTuning.FIRST_STIFFNESS : 1;
    this.sums = new double[n + FIGURES];
    setUp(task.engine(), true);
  }

  /** Sets up the blocks that were lost, or that are on a new engine. */
  void restore(Engine engine) {
    setUp(engine, false);
  }

  private void setUp(Engine engine, boolean weighted) {
    long own = stamp;
    FirstMetric weights = recipe;
    double[] x = origin;
    boolean shifts = smoothed;
    double factor = stiffness;
    engine.each(
        block -> {
          State known = block.find(State.class).orElse(null);
          if (known != null && known.stamp() == own) {
            return;
          }
          if (known != null) {
            Stream.of(known.shift(), known.spare())
                .filter(Objects::nonNull)
                .forEach(DeviceVector::close);
          }
          block.remove(WorkingCopy.class);
          block.remove(NearRows.class);
          if (!weighted) {
            weights.apply(block, x);
          }
          DeviceVector rowWeights = RowWeights.of(block).weights();
          RowPair.of(block).setBase(1, rowWeights);
          block.ops().affine(factor, rowWeights, 0, rowWeights);
          block.put(
              State.class,
              shifts ? new State(own, block.vector(), block.vector()) : new State(own, null, null));
        });
  }

  boolean smoothed() {
    return smoothed;
  }

  /** The row weights of a smoothed loss, as a multiple of the first. */
  double stiffness() {
    return stiffness;
  }

  /** The figures at x, which are exact, and good until the next call. */
  RowFigures pass(Engine engine, double[] x) {
    engine.sum(SmoothRows::addPass, x, sums);
    return figures();
  }

  /**
   * The same as far as the blocks' {@link WorkingCopy}s know.
   *
   * @param columns those of the copies
   * @param anchor x₀
   * @param anchorDual A'ν₀
   */
  RowFigures pass(Engine engine, double[] x, int[] columns, double[] anchor, double[] anchorDual) {
    int size = columns.length;
    if (move.length != size) {
      move = new double[size];
      changes = new double[size + FIGURES];
    }
    double linear = 0;
    for (int k = 0; k < size; k++) {
      move[k] = x[columns[k]] - anchor[columns[k]];
      linear += move[k] * anchorDual[columns[k]];
    }
    engine.sum(SmoothRows::addCopyPass, move, changes);
    System.arraycopy(anchorDual, 0, sums, 0, n);
    for (int k = 0; k < size; k++) {
      sums[columns[k]] += changes[k];
    }
    System.arraycopy(changes, size, sums, n, FIGURES);
    // To first order, the loss then changes as it truly does.
    sums[n + VALUE] += linear - sums[n + SEEN];
    sums[n + AT_POINT] += linear - sums[n + SEEN];
    return figures();
  }

  private RowFigures figures() {
    return new RowFigures(
        sums[n + VALUE],
        smoothed ? sums[n + VALUE] - sums[n + AT_POINT] - sums[n + LINEAR] : 0,
        0,
        sums[n + MISMATCH],
        sums[n + POINT_SQUARE],
        sums[n + DUAL_SQUARE],
        false,
        sums);
  }

  /** The value at the last pass of the function whose gradient it took. */
  double merit() {
    return smoothed ? sums[n + AT_POINT] + sums[n + DUAL_SQUARE] / stiffness / 2 : sums[n + VALUE];
  }

  /** Completes each block's {@link RowPair} after a pass. */
  void settle(Engine engine) {
    if (!smoothed) {
      engine.each(block -> block.ops().copy(RowPair.of(block).product, RowPair.of(block).point));
    }
  }

  /** Makes the last pass's ν the multipliers, and multiplies the row weights. */
  void takeMultipliers(Engine engine, double growth) {
    stiffness *= growth;
    double factor = stiffness;
    engine.each(
        block -> {
          RowPair pair = RowPair.of(block);
          DeviceVector weights = RowWeights.of(block).weights();
          block.ops().affine(factor, pair.base, 0, weights);
          block
              .ops()
              .divide(pair.dual, weights, Objects.requireNonNull(block.get(State.class).shift()));
        });
  }

  private static void addPass(Block block, double[] x, double[] sums) {
    RowPair pair = RowPair.of(block);
    block.matrix().sweep(x, pair.product, stage(block, sums, x.length), pair.dual, sums);
  }

  private static void addCopyPass(Block block, double[] move, double[] sums) {
    int n = move.length;
    sums[n + SEEN] = block.get(WorkingCopy.class).sweep(block, move, stage(block, sums, n), sums);
  }

  /** Sets ν from the product, and adds the figures after n other sums. */
  private static Consumer<VectorOps> stage(Block block, double[] sums, int n) {
    RowPair pair = RowPair.of(block);
    DeviceVector shift = block.get(State.class).shift();
    DeviceVector weights = RowWeights.of(block).weights();
    DeviceVector point = shift == null ? pair.product : pair.point;
    return tile -> {
      if (shift == null) {
        sums[n + VALUE] += tile.valueAndGradient(pair.terms(), pair.product, pair.dual);
      } else {
        tile.combine(1, pair.product, 1, shift, pair.dual);
        tile.proxPair(pair.terms(), pair.dual, weights, point, pair.dual);
        tile.combine(1, pair.product, -1, point, pair.scratch);
        sums[n + AT_POINT] += tile.value(pair.terms(), point);
        sums[n + MISMATCH] += tile.squaredNorm(pair.scratch, pair.base);
        sums[n + LINEAR] += tile.dot(pair.dual, pair.scratch);
        sums[n + VALUE] += tile.value(pair.terms(), pair.product);
      }
      sums[n + POINT_SQUARE] += tile.squaredNorm(point, pair.base);
      sums[n + DUAL_SQUARE] += tile.squaredNorm(pair.dual, pair.inverseBase);
    };
  }

  /**
   * Leaves in the pair's scratch vector the mean curvature of each row within {@code reach} of the
   * last pass's product, plus {@code floor} times its base weight. Returns their sum.
   */
  static double curvatures(Block block, double reach, double floor) {
    RowPair pair = RowPair.of(block);
    VectorOps ops = block.ops();
    dualChanges(block, (sign, out) -> ops.affine(1, pair.product, sign * reach, out));
    ops.clamp(pair.scratch, 0, Double.MAX_VALUE, pair.scratch);
    ops.combine(0.5 / reach, pair.scratch, floor, pair.base, pair.scratch);
    return ops.sum(pair.scratch);
  }

  /** How much ν changes from that product less a multiple of the reach to the product plus it. */
  static DeviceVector dualChanges(Block block, double multiple, DeviceVector reach) {
    RowPair pair = RowPair.of(block);
    return dualChanges(
        block, (sign, out) -> block.ops().combine(1, pair.product, sign * multiple, reach, out));
  }

  /**
   * Returns the pair's scratch vector; {@code end} writes the products at the end with this sign.
   */
  private static DeviceVector dualChanges(Block block, BiConsumer<Integer, DeviceVector> end) {
    RowPair pair = RowPair.of(block);
    DeviceVector below = RowWeights.of(block).scratch();
    dualAt(block, out -> end.accept(1, out), pair.scratch);
    dualAt(block, out -> end.accept(-1, out), below);
    block.ops().combine(1, pair.scratch, -1, below, pair.scratch);
    return pair.scratch;
  }

  /** A smooth loss overwrites the pair's point, which {@link #settle} sets. */
  private static void dualAt(Block block, Consumer<DeviceVector> products, DeviceVector out) {
    RowPair pair = RowPair.of(block);
    VectorOps ops = block.ops();
    State state = block.get(State.class);
    if (state.shift() == null || state.spare() == null) {
      products.accept(pair.point);
      ops.gradient(pair.terms(), pair.point, out);
    } else {
      products.accept(out);
      ops.combine(1, out, 1, state.shift(), out);
      ops.proxPair(pair.terms(), out, RowWeights.of(block).weights(), state.spare(), out);
    }
  }
}
