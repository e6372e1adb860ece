package cleave.internal.conic.solve;

import cleave.cone.Cone;
import cleave.cone.SemidefiniteCone;
import cleave.core.EngineKind;
import cleave.core.InputException;
import cleave.core.Method;
import cleave.core.Projection;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.check.StrictCheck;
import cleave.internal.conic.finish.ConeFinish;
import cleave.internal.conic.finish.Finish;
import cleave.internal.conic.interior.InteriorPoint;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.problem.InfiniteRows;
import cleave.internal.conic.problem.TwoForms;
import cleave.internal.conic.splitting.BlockProblem;
import cleave.internal.conic.splitting.ReusedFactor;
import cleave.internal.conic.splitting.Splitting;
import cleave.internal.linear.sparse.TooCostlyException;
import cleave.internal.run.Progress;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Chooses where and by which methods one conic problem is solved. They share its limits and its
 * log. The choice rests on counts of operations and never on the clock.
 */
public final class ConicDispatch {
  private static final String TOO_LARGE = "the interior method's factor does not fit the driver";
  private static final String CHOSEN = "chosen in the settings";
  private static final int NO_CAP = Integer.MAX_VALUE;

  private static final int INTERIOR_ITERATIONS = 500; // unless the user sets a limit
  private static final int SPLITTING_ITERATIONS = 100_000; // unless the user sets either limit
  private static final int RESCUE_ITERATIONS = 20_000; // of splitting, after a stall or on trial
  private static final double RESCUE_TOLERANCE = 1e-6; // the loosest that a rescue works to
  private static final int BRIEF_ITERATIONS = 2000; // of splitting, where the finish is quicker
  private static final double TIGHTENING = 1e-2; // of the tolerance, after a claim that failed
  private static final double TIGHTEST = 1e-12; // that splitting is asked for then
  private static final double TRIAL_SHARE = 0.5; // of the interior method's cost, for a trial
  private static final double ENTRY_FLOPS = 500; // a splitting iteration's cost for an entry
  private static final double EIGEN_FLOPS = 20; // and for a matrix cone, over its cubed order

  static final long IN_PROCESS_WORK = 2_000_000; // in a pass; the driver is quicker below
  private static final long BYTES_PER_WORK = 100; // of the driver's memory, generously

  private final Settings settings;
  private final LocalSplitting splitting;
  private final Budget budget;
  private final Progress progress;
  private final Finishing finishing;

  /**
   * When splitting gets a trial before the interior method, and what a finish may cost.
   *
   * @param flops the interior method's estimated operations above which it does, or a team gives up
   * @param schurFlops the same for its largest Schur complement alone
   * @param shortestTrial the fewest iterations that are worth trying
   * @param workingEntries the most that are fetched from executors, to finish on the driver
   */
  public record Budget(double flops, double schurFlops, int shortestTrial, long workingEntries)
      implements Serializable {
    public static final Budget DEFAULT = new Budget(2e12, 1.5e11, 200, 4_000_000);

    /** A team tries no splitting. */
    static Budget ofTeam(double flops, long workingEntries) {
      return new Budget(flops, 0, 0, workingEntries);
    }
  }

  /** Starts the clock. */
  public ConicDispatch(Settings settings, LocalSplitting splitting, Budget budget) {
    this(settings, splitting, budget, new Progress(settings, NO_CAP));
  }

  /** Goes on with the clock, the count and the log of an earlier attempt. */
  public ConicDispatch(
      Settings settings, LocalSplitting splitting, Budget budget, Progress progress) {
    Method method = settings.method();
    if (method != Method.AUTO && method != Method.INTERIOR && !Splitting.runs(method)) {
      throw new InputException("the method " + method.label() + " does not solve conic problems");
    }
    this.settings = settings;
    this.splitting = splitting;
    this.budget = budget;
    this.progress = progress;
    finishing = new Finishing(settings.tolerance(), budget.workingEntries(), progress);
  }

  public Progress progress() {
    return progress;
  }

  /** Whether rows on executors, with this much work in a pass, should be fetched to the driver. */
  public boolean fetches(long work) {
    boolean needsDriver =
        settings.method() == Method.INTERIOR || settings.projection() == Projection.LDL;
    if (settings.engine() != EngineKind.LOCAL && !needsDriver) {
      return settings.engine() == EngineKind.AUTO && work <= IN_PROCESS_WORK;
    }
    if (!fitsDriver(work)) {
      throw new InputException(
          "the problem is too large for the driver's memory, which the local engine, the interior"
              + " method and the ldl projection need");
    }
    return true;
  }

  static boolean fitsDriver(long work) {
    return work * BYTES_PER_WORK <= Runtime.getRuntime().maxMemory();
  }

  /** Solves a problem that the driver holds. */
  public ConicResult solve(ConicData given, @Nullable ConicPoint start) {
    InfiniteRows infinite = new InfiniteRows(given);
    ConicResult result =
        solve(TwoForms.of(infinite.emptied()), start == null ? null : infinite.emptied(start));
    return result.with(
        infinite.restored(result.point(), result.certified() ? 0 : 1), result.rows());
  }

  /** Solves a problem with no infinite b; in a team, this copy's part of one. */
  ConicResult solve(TwoForms forms, @Nullable ConicPoint start) {
    ConicResult first = settle(forms, start);
    ConicData data = forms.conic();
    ToDoubleFunction<double[]> objective = x -> data.team().sum(data.objective().at(x));
    return blamed(data, decide(first, () -> settle(forms.withoutObjective(), null), objective));
  }

  private ConicResult blamed(ConicData data, ConicResult result) {
    return result.answered()
        ? result
        : result.naming(
            StrictCheck.of(data, Status.OPTIMAL, result.point(), settings.tolerance()).worst());
  }

  /** If an answer to the reduced problem does not carry over, the problem is solved as it is. */
  private ConicResult settle(TwoForms given, @Nullable ConicPoint start) {
    // Presolve would lose a start. A checkpoint holds iterates of the problem as it was given, so
    // that it outlasts changes to the rules.
    boolean presolves = settings.presolve() && start == null && settings.checkpoint().isEmpty();
    Optional<ConicResult> reduced =
        presolves
            ? new ReducedSolve(given, settings, finishing).solve(left -> choose(left, null))
            : Optional.empty();
    if (reduced.isEmpty()) {
      return choose(given, start);
    }
    ConicResult first = reduced.get();
    return first.status() == Status.NUMERICAL_ERROR && unsettled(first)
        ? better(first, choose(given, start))
        : first;
  }

  /** Solves a problem whose rows stay on executors. */
  public ConicResult solve(BlockProblem problem, ReusedFactor reused, double @Nullable [] start) {
    return decide(
        splitOnBlocks(problem, reused, start),
        () -> splitOnBlocks(problem.withoutObjective(), new ReusedFactor(), null),
        problem.objective()::at);
  }

  /** A ray of descent shows only that the dual is infeasible. The primal may be so too. */
  private static ConicResult decide(
      ConicResult first,
      Supplier<ConicResult> withoutObjective,
      ToDoubleFunction<double[]> objective) {
    if (first.status() != Status.UNBOUNDED) {
      return first;
    }
    ConicResult dropped = first;
    try {
      ConicResult second = withoutObjective.get();
      if (second.status() == Status.OPTIMAL) {
        dropped = second;
        return first;
      }
      double value = objective.applyAsDouble(second.point().x());
      return second.certified()
          ? second
          : second.with(second.status(), second.quality().ofRowsAlone(value));
    } finally {
      dropped.rows().close();
    }
  }

  private ConicResult choose(TwoForms forms, @Nullable ConicPoint start) {
    return switch (settings.method()) {
      case AUTO -> automatic(forms, start);
      case INTERIOR ->
          run(new InteriorPoint(forms.conic(), settings, progress), forms, start).because(CHOSEN);
      default -> handingOver(forms, start).because(CHOSEN);
    };
  }

  /** On a small cone program the finish is quicker than slow splitting, so it gets an early try. */
  private ConicResult handingOver(TwoForms forms, @Nullable ConicPoint start) {
    if (!ConeFinish.quick(forms) || settings.maxIterations().isPresent()) {
      return splitOnDriver(forms, start, NO_CAP, settings);
    }
    ConicResult first = splitOnDriver(forms, start, BRIEF_ITERATIONS, settings);
    return unsettled(first) ? better(first, splitOnDriver(forms, start, NO_CAP, settings)) : first;
  }

  private ConicResult automatic(TwoForms forms, @Nullable ConicPoint start) {
    ConicData data = forms.conic();
    if (settings.engine() == EngineKind.SPARK || settings.projection() != Projection.AUTO) {
      return splitOnDriver(forms, start, NO_CAP, settings)
          .because("the settings name an engine or a projection");
    }
    if (!InteriorPoint.supports(data.cones())) {
      return splitOnDriver(forms, start, NO_CAP, settings)
          .because("a cone has no barrier for the interior method");
    }
    Optional<ConicResult> bordered =
        ThreadTeam.solve(forms, start, settings, progress).map(found -> finished(forms, found));
    if (bordered.isPresent() && !unsettled(bordered.get())) {
      return bordered.get();
    }
    // A dense Schur complement is a cost that splitting does not share, and is known at once.
    double schur = InteriorPoint.schurFlops(data);
    if (schur > budget.schurFlops() && worthATrial(data, schur)) {
      return trial(forms, start, schur);
    }
    InteriorPoint interior = new InteriorPoint(data, settings, progress);
    double flops = interior.flops();
    if (Double.isInfinite(flops)) {
      return splitOnDriver(forms, start, NO_CAP, settings).because(TOO_LARGE);
    }
    if (flops > budget.flops() && worthATrial(data, flops)) {
      return trial(forms, start, flops);
    }
    String reason =
        interior.resumed() ? "it resumes from its checkpoint" : "its factor is affordable";
    ConicResult first = run(interior, forms, start).because(reason);
    return unsettled(first) && !Finish.decides(forms) ? better(first, rescue(forms)) : first;
  }

  /** A checkpoint of the interior method shows that the trial is over. */
  private boolean worthATrial(ConicData data, double flops) {
    return trialLength(data, flops) >= budget.shortestTrial()
        && !InteriorPoint.hasCheckpoint(data, settings);
  }

  /** A stall is a sign of ill conditioning, where a loose test can pass far from the optimum. */
  private ConicResult rescue(TwoForms forms) {
    Settings tight = settings.withTolerance(Math.min(settings.tolerance(), RESCUE_TOLERANCE));
    return splitOnDriver(forms, null, RESCUE_ITERATIONS, tight)
        .because("the interior method stalled");
  }

  /** Splitting may be far quicker or far slower, so it gets a share of the other method's cost. */
  private ConicResult trial(TwoForms forms, @Nullable ConicPoint start, double flops) {
    ConicData data = forms.conic();
    int length = trialLength(data, flops);
    ConicResult found = splitting.solve(data, start, startSplitting(settings, length), progress);
    // Where cones were not solved in time, the interior method is a better bet than their finish.
    ConicResult tried =
        (found.answered() || data.polyhedral()
                ? afterSplitting(forms, found, length, settings)
                : found)
            .because("the interior method's factor is costly");
    if (!unsettled(tried)) {
      return tried;
    }
    InteriorPoint interior = new InteriorPoint(data, settings, progress);
    return better(
        tried,
        Double.isInfinite(interior.flops())
            ? splitOnDriver(forms, tried.point(), NO_CAP, settings).because(TOO_LARGE)
            : run(interior, forms, start).because("a trial of splitting was slow"));
  }

  private ConicResult run(InteriorPoint interior, TwoForms forms, @Nullable ConicPoint start) {
    TooCostlyException.unless(forms.conic().team(), interior.flops() <= budget.flops());
    progress.startStage(settings.maxIterations().orElse(INTERIOR_ITERATIONS));
    return finished(forms, interior.solve(start));
  }

  private ConicResult splitOnDriver(
      TwoForms forms, @Nullable ConicPoint start, int cap, Settings own) {
    boolean brief = Finish.decides(forms) && settings.maxIterations().isEmpty();
    Settings named = startSplitting(own, brief ? BRIEF_ITERATIONS : cap);
    return afterSplitting(forms, splitting.solve(forms.conic(), start, named, progress), cap, own);
  }

  /** Where its claim does not survive the finish, splitting goes on to a tighter tolerance. */
  private ConicResult afterSplitting(TwoForms forms, ConicResult found, int cap, Settings own) {
    ConicResult result = finished(forms, found);
    double tighter = TIGHTENING * own.tolerance();
    int left = cap == NO_CAP ? cap : cap - progress.stageIterations();
    return found.status() == Status.OPTIMAL
            && unsettled(result)
            && !Finish.decides(forms)
            && tighter >= TIGHTEST
        ? better(result, splitOnDriver(forms, found.point(), left, own.withTolerance(tighter)))
        : result;
  }

  /** A point is finished, unless the user's limits cut its method short. */
  private ConicResult finished(TwoForms forms, ConicResult result) {
    if (!result.answered() && !unsettled(result)) {
      return result;
    }
    return finishing.of(forms, result);
  }

  /** The point is finished on the driver, from the rows that matter. */
  private ConicResult splitOnBlocks(
      BlockProblem problem, ReusedFactor reused, double @Nullable [] start) {
    String reason = settings.method() == Method.AUTO ? "the rows are on executors" : CHOSEN;
    WorkingRows.Splitter method =
        (strict, x) ->
            Splitting.solve(problem, startSplitting(settings, NO_CAP), strict, reused, x, progress)
                .because(reason);
    ConicResult found = method.solve(false, start);
    if (!found.answered() && !unsettled(found)) {
      return found;
    }
    Settings plain =
        Settings.defaults().withTolerance(settings.tolerance()).withPresolve(settings.presolve());
    ConicDispatch driver = new ConicDispatch(plain, new LocalSplitting(), budget, progress);
    return WorkingRows.finish(
        problem,
        found,
        settings,
        budget.workingEntries(),
        data -> driver.blamed(data, driver.settle(TwoForms.of(data), null)),
        method);
  }

  /** Allots the iterations, and returns the settings with a splitting method named. */
  private Settings startSplitting(Settings own, int cap) {
    boolean limited = own.timeLimit().isPresent() || own.maxIterations().isPresent();
    progress.startStage(Math.min(cap, limited ? NO_CAP : SPLITTING_ITERATIONS));
    return own.method() == Method.AUTO ? own.withMethod(Method.EMBEDDING) : own;
  }

  /** Whether a method ended without an answer, while the user's limits leave room for another. */
  private boolean unsettled(ConicResult result) {
    return (result.status() == Status.NUMERICAL_ERROR || result.status() == Status.ITERATION_LIMIT)
        && progress.hasIterationsLeft();
  }

  /** The second result, but with the first one's point if neither answers and that is nearer. */
  private ConicResult better(ConicResult first, ConicResult second) {
    return second.answered() || second.quality().error() <= first.quality().error()
        ? second
        : first.with(unsettled(second) ? first.status() : second.status(), first.quality());
  }

  /** How many splitting iterations take a share of these operations at the speed of the BLAS. */
  private static int trialLength(ConicData data, double interiorFlops) {
    double flops =
        ENTRY_FLOPS * (data.a().entries() + data.p().entries() + data.rows() + data.columns());
    for (Cone cone : data.cones()) {
      flops +=
          cone instanceof SemidefiniteCone matrix ? EIGEN_FLOPS * Math.pow(matrix.order(), 3) : 0;
    }
    return (int) Math.min(RESCUE_ITERATIONS, TRIAL_SHARE * interiorFlops / flops);
  }
}
