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
import java.util.function.IntToDoubleFunction;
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
  private final SmoothRows rows;
  private GraphTask task;
  private KinkedTerms g;
  private @Nullable Curvature curvature;

  /** Of that curvature and the present g; null if a new one is needed. */
  private @Nullable HessianModel model;

  /** Null until they were sought. */
  private @Nullable CommonFactors factors;

  /** The point at which a model was last due. */
  private double @Nullable [] earlier;

  /** Passes over all solves, now and at the last measurement. */
  private int passes;

  private int measuredAt;

  /** The largest squared norm of the rows' slopes at a measurement. */
  private double steepest;

  /** While the model is only the columns' norms, the error that the next step must beat; else 0. */
  private double hurdle;

  /** Whether the curvature had all but stopped changing by then. */
  private boolean settled;

  @SuppressWarnings("serial") // its lambda travels only to this application's executors
  ModelKeeper(GraphTask task, SmoothRows rows, KinkedTerms g) {
    this.task = task;
    this.rows = rows;
    this.g = g;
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

  /** How many entries each column has, the intercept aside. */
  double[] counts() {
    return counts;
  }

  void countPass() {
    passes++;
  }

  /** Starts another solve. The last model stays, if it has a block of the right columns. */
  void begin(GraphTask next, KinkedTerms nextG) {
    task = next;
    g = nextG;
    hurdle = 0;
    settled = false;
    Curvature known = curvature;
    boolean fits =
        known != null
            && (!known.plan().whole() || Arrays.equals(known.plan().columns(), movable()));
    model = known != null && fits ? modelOf(known) : null;
  }

  /** The present model, unless there is none yet. */
  Optional<HessianModel> model() {
    return Optional.ofNullable(model);
  }

  /** Whether a new model is due; a whole one is renewed once it is paid for, if steps are slow. */
  boolean due(double errorBefore, double error) {
    if (hurdle > 0) {
      boolean beaten = error < hurdle;
      hurdle *= SmoothTuning.NORMS_RATE;
      return !beaten;
    }
    boolean slow = !(error < SmoothTuning.QUICK * errorBefore);
    if (curvature == null || model == null || passes >= SmoothTuning.SPACING * measuredAt + 1) {
      return true;
    }
    BlockPlan plan = curvature.plan();
    return slow && plan.whole() && (passes - measuredAt) * shape.pass() >= plan.work();
  }

  /** Makes the next model be measured afresh, since this one has failed. */
  void distrust() {
    settled = false;
  }

  /**
   * A model at the last pass, or the present one if that would do as well.
   *
   * @param figures that pass's
   * @param error how far the point is from optimal, relatively
   */
  HessianModel renew(SmoothPoint at, RowFigures figures, double error) {
    BlockPlan plan = plan(at);
    earlier = at.x.clone();
    if (settled
        && model != null
        && curvature != null
        && Arrays.equals(plan.columns(), curvature.plan().columns())) {
      measuredAt = passes;
      return model;
    }
    // Where the classes separate, the relative error stays while all slopes and curvatures fade.
    steepest = Math.max(steepest, figures.dualSquare());
    double most = SmoothTuning.MOST_FLOOR * (steepest > 0 ? figures.dualSquare() / steepest : 1);
    double total = weigh(figures, error < most ? error : most);
    hurdle = curvature == null && Double.isFinite(error) && normsSuffice(plan, total) ? error : 0;
    Curvature known =
        hurdle > 0
            ? Curvature.ofNorms(task, squares)
            : Curvature.measure(task, plan, total, total / baseTotal);
    int rank =
        (int)
            Math.min(
                SmoothTuning.MOST_RANK,
                Math.sqrt(shape.pass() / (SmoothTuning.RANK_WORK * squares.length)));
    if (factors == null && plan.columns().length == 0 && rank >= SmoothTuning.LEAST_RANK) {
      factors = CommonFactors.find(task.engine(), known, at.gradient, rank);
    }
    settled = !plan.whole() && figures.mismatchSquare() == 0 && error < SmoothTuning.SETTLED;
    return adopt(known);
  }

  /** A model of the present one's columns, from all rows. */
  HessianModel unsampled(RowFigures figures) {
    BlockPlan plan = Objects.requireNonNull(curvature).plan().unsampled();
    double total = weigh(figures, 0);
    return adopt(Curvature.measure(task, plan, total, total / baseTotal));
  }

  /** Whether a whole block is dear, and a few rows show that the columns are all but orthogonal. */
  private boolean normsSuffice(BlockPlan plan, double total) {
    if (rows.smoothed()
        || !plan.whole()
        || plan.share() == 1
        || plan.work() < SmoothTuning.FIRST_BUDGET * shape.pass()) {
      return false;
    }
    BlockPlan glimpse =
        new BlockPlan(plan.columns(), true, plan.columns().length / (double) shape.rows(), 0);
    // Chance alone gives a column an overlap of 1 on as many rows as columns.
    return Curvature.measure(task, glimpse, total, 1).overlap() < 1 + SmoothTuning.OVERLAP;
  }

  private BlockPlan plan(SmoothPoint at) {
    double solveWork = g.smooth() ? SmoothTuning.SMOOTH_WORK : SmoothTuning.KINKED_WORK;
    double room =
        Math.min(SmoothTuning.MOST_ENTRIES, SmoothTuning.REPLY_ENTRIES / shape.parallel());
    BlockPlan plan =
        BlockPlan.within(
            (SmoothTuning.FIRST_BUDGET + SmoothTuning.BUDGET * passes) * shape.pass()
                + 2 * SmoothTuning.NEGLIGIBLE,
            shape,
            counts,
            movable(),
            j -> g.inside(j, at.x[j]) || at.pulled(j),
            (int) Math.sqrt(Math.min(room, shape.pass() / solveWork + SmoothTuning.FREE_ENTRIES)));
    return plan.whole() || holdsTheMove(plan.columns(), at.x) ? plan : BlockPlan.NONE;
  }

  /** Slow directions make up the late steps, so a block helps only if they run through it. */
  private boolean holdsTheMove(int[] columns, double[] x) {
    double[] from = earlier;
    if (from == null) {
      return false;
    }
    IntToDoubleFunction move = j -> squares[j] * (x[j] - from[j]) * (x[j] - from[j]);
    return Arrays.stream(columns).mapToDouble(move).sum()
        >= SmoothTuning.LEAST_MOVE * IntStream.range(0, counts.length).mapToDouble(move).sum();
  }

  /** Puts the rows' curvatures on the blocks, and returns their sum. */
  private double weigh(RowFigures figures, double floor) {
    double move =
        SmoothTuning.REACH * Math.sqrt(figures.dualSquare() / baseTotal) / rows.stiffness();
    double least = SmoothTuning.LEAST_REACH * Math.sqrt(figures.pointSquare() / baseTotal);
    double reach = Math.max(move, least) > 0 ? Math.max(move, least) : 1;
    return Curvature.weigh(task.engine(), reach, Math.max(floor, SmoothTuning.LEAST_FLOOR));
  }

  private HessianModel adopt(Curvature known) {
    curvature = known;
    measuredAt = passes;
    model = modelOf(known);
    return model;
  }

  private HessianModel modelOf(Curvature known) {
    return new HessianModel(
        known, Objects.requireNonNullElse(factors, CommonFactors.NONE), g, squares, counts, shape);
  }

  private int[] movable() {
    return IntStream.range(0, counts.length).filter(j -> !g.fixed(j)).toArray();
  }
}
