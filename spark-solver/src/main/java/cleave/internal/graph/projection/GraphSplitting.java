package cleave.internal.graph.projection;

import cleave.core.Equilibration;
import cleave.core.Method;
import cleave.internal.accel.Anderson;
import cleave.internal.accel.Move;
import cleave.internal.device.DeviceVector;
import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.engine.JoinedEngine;
import cleave.internal.engine.Step;
import cleave.internal.graph.GraphMethod;
import cleave.internal.graph.check.Outcome;
import cleave.internal.graph.problem.FirstMetric;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.Parking;
import cleave.internal.graph.problem.RowModel;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.graph.problem.SurveyCache;
import cleave.internal.graph.problem.TermSurvey;
import cleave.internal.linear.NormalSolvers;
import cleave.internal.linear.RowWeights;
import cleave.internal.run.Progress;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Graph projection splitting. This class sets up each start; {@link GraphIteration} iterates. */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
public final class GraphSplitting implements GraphMethod {

  private final SurveyCache surveys;
  private @Nullable FactoredMetric metric;
  private @Nullable GraphTask lastTask;
  private @Nullable RowSide rows;
  private @Nullable ColumnSide columns;

  private boolean closedForm;
  private boolean settled;

  /** The longest solve that began with fresh weights. */
  private int coldIterations;

  /** The f that the weights were chosen for. */
  private @Nullable RowModel weightedRows;

  private double @Nullable [] lastSolution;
  private Parking parking = Parking.fresh();

  public GraphSplitting() {
    this(new SurveyCache());
  }

  /** One that shares its surveys with another method. */
  public GraphSplitting(SurveyCache surveys) {
    this.surveys = surveys;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // the same task object means "carry on"
  public Outcome solve(GraphTask task, Progress progress) {
    boolean resumed = task == lastTask;
    if (!resumed && !weightsSuit(task)) {
      dropIterate();
      lastTask = null;
      coldIterations = 0;
      weightedRows = task.f();
    }
    Outcome outcome = solve(task, progress, resumed).by(Method.GRAPH);
    lastSolution = outcome.hasPoint() ? outcome.x() : null;
    if (outcome.finish() != null && columns != null) { // the blocks hold its pair too
      System.arraycopy(outcome.x(), 0, columns.point(), 0, outcome.x().length);
    }
    if (!outcome.hasPoint()) {
      dropIterate(); // it has diverged, and is no start for another solve
    }
    return outcome;
  }

  /** Makes the next solve start afresh, since another method has used the blocks. */
  public void forget() {
    dropIterate();
    lastTask = null;
  }

  private void dropIterate() {
    metric = null;
    columns = null;
  }

  /** The weights, and so the factor, are kept for a new f that is like the one they were for. */
  private boolean weightsSuit(GraphTask task) {
    RowModel f = task.f();
    RowModel earlier = weightedRows;
    if (earlier == null || lastTask == null) {
      return false;
    }
    Step<Boolean> alike = block -> FirstMetric.alike(earlier.bind(block), f.bind(block));
    return f.equals(earlier)
        || f.equals(lastTask.f())
        || !task.engine().main().all(alike).contains(false);
  }

  /**
   * Whether kept weights have gone stale. With kinks or constraints in f they describe an active
   * set. If much of that changes, weights that separate gradually from a fresh start find the new
   * one far sooner.
   */
  private boolean stale(int iteration, double error) {
    return iteration == GraphTuning.TRIAL
        ? error > GraphTuning.PROMISING
        : iteration > Math.max(GraphTuning.TRIAL, coldIterations);
  }

  private Outcome solve(GraphTask task, Progress progress, boolean resumed) {
    boolean restarts = columns == null || (!resumed && task.start() != null);
    double[] x = start(task, resumed);
    TermSurvey survey = surveys.of(task, x);
    settled &= resumed || task.sameRowsAs(lastTask);
    lastTask = task;
    return iterate(task, progress, survey, x, restarts, resumed);
  }

  /** The user's start for a new task, else the last point reached, else the guess. */
  private double[] start(GraphTask task, boolean resumed) {
    double[] given = task.start();
    if (given != null && !resumed) {
      return given;
    }
    if (columns != null) {
      return columns.point().clone();
    }

    return given != null ? given : Objects.requireNonNullElse(lastSolution, task.guess());
  }

  @SuppressWarnings("ReferenceEquality") // another engine holds other blocks
  private Outcome iterate(
      GraphTask task,
      Progress progress,
      TermSurvey survey,
      double[] x,
      boolean restarts,
      boolean resumed) {
    int memory = Anderson.memoryFor(task.settings().accelerationMemory(), task.columns());
    boolean warm = metric != null;
    RowSide rowSide = rows;
    double[] transposedDual = new double[x.length];
    if (rowSide == null
        || metric == null
        || !settled
        || restarts
        || resumed
        || rowSide.engine() != task.engine()
        || !closedForm) {
      metric = prepareRows(task, x, survey, memory, restarts);
      rowSide = new RowSide(task.engine(), x.length, memory, closedForm);
      rowSide.load();
    }
    Optional<UnaryOperator<double[]>> gram = metric.solver().gramProduct();
    if (closedForm && gram.isPresent()) {
      rowSide.extrapolate(Move.FIRST);
      rowSide.transposedDual(gram.get().apply(x), transposedDual);
    } else {
      transposedDual =
          task.engine()
              .sum(
                  x.length,
                  (block, none, out) -> block.matrix().addTransposed(RowPair.of(block).dual, out));
    }
    rows = rowSide;
    settled = true;

    ColumnSide next = new ColumnSide(task.g(), memory, metric.solver());
    next.start(
        x,
        transposedDual,
        metric.baseSquares(),
        metric.solver().diagonal(),
        columns == null || !warm ? null : columns.weights());
    columns = next;
    metric.factor(task.engine(), next);
    int before = progress.iterations();
    boolean onTrial = warm && !resumed && !survey.smooth() && task.settings().adaptive();
    Outcome outcome =
        new GraphIteration(task, metric, rowSide, next, memory, warm, survey)
            .run(progress, error -> onTrial && stale(progress.iterations() - before, error))
            .orElse(null);
    if (outcome == null) {
      metric = null;
      return iterate(task, progress, FirstMetric.survey(task, x), x, true, resumed);
    }
    coldIterations =
        warm ? coldIterations : Math.max(coldIterations, progress.iterations() - before);
    return outcome;
  }

  /**
   * Gives every block weights and a state, keeping those that it has, and brings the solver up to
   * date.
   */
  private FactoredMetric prepareRows(
      GraphTask task, double[] x, TermSurvey data, int memory, boolean restarts) {
    JoinedEngine engine = task.engine();
    boolean quadratic =
        data.quadratic()
            && data.curvature() > 0
            && engine.extra().isEmpty()
            && task.settings().equilibration() == Equilibration.AUTO;
    FactoredMetric current = metric;
    boolean fresh = current == null || (quadratic && !closedForm);
    if (current == null || fresh) {
      metric = null;
      FirstMetric recipe = FirstMetric.choose(task, x, data);
      current =
          new FactoredMetric(
              NormalSolvers.create(task.settings().projection(), task.shape(), task.centre()),
              recipe);
    }
    closedForm = quadratic;
    current.solver().expectFixedWeights(quadratic);
    Start start =
        new Start(
            x,
            current.recipe(),
            memory,
            parking,
            fresh,
            restarts || (!settled && data.smooth()),
            quadratic && !settled);
    if (engine.all(start).contains(false)) {
      current.invalidate();
    }
    if (!current.current()) {
      current.refresh(engine);
    }
    return current;
  }

  @Override
  public void park(Engine engine) {
    parking = Parking.fresh();
    parking.park(engine, RowState.class);
  }

  /**
   * Sets up a block; the reply is whether its weights are still those in the factor.
   *
   * @param fresh whether the weights were just chosen
   * @param fromX whether to replace the block's pair by one computed from x
   * @param newCurvature whether the weights must become the curvature of a new quadratic f
   */
  private record Start(
      double[] x,
      FirstMetric recipe,
      int memory,
      Parking parking,
      boolean fresh,
      boolean fromX,
      boolean newCurvature)
      implements Step<Boolean> {
    @Override
    public Boolean run(Block block) {
      RowPair pair = RowPair.of(block);
      DeviceVector weights = RowWeights.of(block).weights();
      boolean held =
          block.find(RowState.class).isPresent() || (!fresh && parking.restore(block, true));
      RowState state = block.ensure(RowState.class, own -> new RowState(own, memory));
      boolean unchanged = held && !fresh;
      if (!fresh && (!held || newCurvature)) {
        double[] before = weights.read();
        recipe.apply(block, x);
        unchanged &= Arrays.equals(before, weights.read());
      }
      if (!unchanged) {
        pair.setBase(1, weights);
      }
      if (!unchanged || fromX || newCurvature) {
        pair.startFrom(x, weights);
      }
      state.recast();
      return unchanged;
    }
  }
}
