package cleave.internal.graph.smooth;

import cleave.internal.engine.Engine;
import cleave.internal.graph.check.RowFigures;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.linear.Equilibrator;
import cleave.internal.linear.Shape;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the {@link HessianModel} of one f up to date. It spends on each a share of what the passes
 * since the last have cost, so an easy problem ends before it has paid for a large block.
 */
final class ModelKeeper {
  private final Shape shape;
  private final double[] squares;
  private final double[] counts;
  private final double baseTotal;
  private @Nullable Curvature curvature;

  /** Passes over all solves, now and at the last measurement. */
  private int passes;

  private int measuredAt;

  /** The largest squared norm of the rows' slopes at a measurement. */
  private double steepest;

  /** Whether the curvature had all but stopped changing by then. */
  private boolean settled;

  @SuppressWarnings("serial") // its lambda travels only to this application's executors
  ModelKeeper(GraphTask task) {
    Engine engine = task.engine();
    int n = task.columns();
    this.shape = task.shape();
    double[] sums =
        engine.sum(
            n + 1,
            (block, none, out) -> {
              block.matrix().addColumnSquares(RowPair.of(block).base, out);
              out[n] = block.ops().sum(RowPair.of(block).base);
            });
    this.squares = Equilibrator.withoutZeros(Arrays.copyOf(sums, n));
    this.baseTotal = sums[n];
    this.counts = BlockPlan.counts(engine, task.centre() == null ? n : n - 1);
  }

  /** The columns' squared norms in the base metric; all positive. */
  double[] squares() {
    return squares;
  }

  void countPass() {
    passes++;
  }

  /** The last model, under a new g, if it has a block of the right columns. */
  Optional<HessianModel> reuse(KinkedTerms g) {
    settled = false;
    return Optional.ofNullable(curvature)
        .filter(known -> !known.plan().whole() || Arrays.equals(known.plan().columns(), movable(g)))
        .map(known -> model(known, g));
  }

  /** Whether a new model is due; a whole one is renewed once it is paid for, if steps are slow. */
  boolean due(boolean slow) {
    if (curvature == null || passes >= SmoothTuning.SPACING * measuredAt + 1) {
      return true;
    }
    BlockPlan plan = curvature.plan();
    return slow && plan.whole() && (passes - measuredAt) * shape.pass() >= plan.work();
  }

  /**
   * A model at the last pass, unless none is {@code needed} and the last would do as well.
   *
   * @param rows that pass's figures
   * @param error how far the point is from optimal, relatively
   */
  Optional<HessianModel> renew(
      GraphTask task,
      KinkedTerms g,
      SmoothPoint at,
      RowFigures rows,
      double stiffness,
      double error,
      boolean needed) {
    double solveWork = g.smooth() ? SmoothTuning.SMOOTH_WORK : SmoothTuning.KINKED_WORK;
    double room =
        Math.min(SmoothTuning.MOST_ENTRIES, SmoothTuning.REPLY_ENTRIES / shape.parallel());
    BlockPlan plan =
        BlockPlan.within(
            (SmoothTuning.FIRST_BUDGET + SmoothTuning.BUDGET * passes) * shape.pass()
                + 2 * SmoothTuning.NEGLIGIBLE,
            shape,
            counts,
            movable(g),
            j -> g.inside(j, at.x[j]) || at.pulled(j),
            (int) Math.sqrt(Math.min(room, shape.pass() / solveWork + SmoothTuning.FREE_ENTRIES)));
    if (!needed
        && settled
        && curvature != null
        && Arrays.equals(plan.columns(), curvature.plan().columns())) {
      measuredAt = passes;
      return Optional.empty();
    }
    // Where the classes separate, the relative error stays while all slopes and curvatures fade.
    steepest = Math.max(steepest, rows.dualSquare());
    double most = SmoothTuning.MOST_FLOOR * (steepest > 0 ? rows.dualSquare() / steepest : 1);
    double floor = error < most ? error : most;
    HessianModel model = measure(task, g, plan, rows, stiffness, floor);
    settled = !plan.whole() && rows.mismatchSquare() == 0 && error < SmoothTuning.SETTLED;
    return Optional.of(model);
  }

  /** A model of the last one's columns, from all rows. */
  HessianModel unsampled(GraphTask task, KinkedTerms g, RowFigures rows) {
    return measure(task, g, Objects.requireNonNull(curvature).plan().unsampled(), rows, 1, 0);
  }

  private HessianModel measure(
      GraphTask task,
      KinkedTerms g,
      BlockPlan plan,
      RowFigures rows,
      double stiffness,
      double floor) {
    double move = SmoothTuning.REACH * Math.sqrt(rows.dualSquare() / baseTotal) / stiffness;
    double least = SmoothTuning.LEAST_REACH * Math.sqrt(rows.pointSquare() / baseTotal);
    double reach = Math.max(move, least) > 0 ? Math.max(move, least) : 1;
    double total = Curvature.weigh(task.engine(), reach, Math.max(floor, SmoothTuning.LEAST_FLOOR));
    Curvature measured = Curvature.measure(task, plan, total, total / baseTotal);
    curvature = measured;
    measuredAt = passes;
    return model(measured, g);
  }

  private HessianModel model(Curvature known, KinkedTerms g) {
    return new HessianModel(known, g, squares, counts, shape);
  }

  private int[] movable(KinkedTerms g) {
    return IntStream.range(0, counts.length).filter(j -> !g.fixed(j)).toArray();
  }
}
