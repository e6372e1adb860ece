package cleave.internal.conic.interior;

import cleave.cone.Cone;
import cleave.cone.SemidefiniteCone;
import cleave.core.InputException;
import cleave.core.Method;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.check.PointCheck;
import cleave.internal.conic.check.Quality;
import cleave.internal.conic.interior.Snapshot.Visit;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.run.Progress;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The interior-point method for one problem: it analyses the problem, follows the central path with
 * one {@link RunKind} after another, and keeps the best point and the best certificates that it
 * meets.
 */
public final class InteriorPoint {

  private final Settings settings;
  private final Progress progress;
  private final PointCheck judge;
  private final StandardForm form;
  private final boolean polyhedral;
  private final @Nullable InteriorCheckpoint saver;
  private final @Nullable Snapshot saved;
  private @Nullable PreparedProblem first;
  private double flops;
  private Candidate best;
  private Candidate bestRay;

  /** Whether a run has been on its way to a ray of descent. */
  private boolean descending;

  private record Candidate(Visit visit, ConicPoint point, Quality quality) {
    double rayError() {
      return Math.min(quality.infeasibility(), quality.unboundedness());
    }
  }

  /** Analyses a problem whose cones it {@link #supports}. */
  public InteriorPoint(ConicData data, Settings settings, Progress progress) {
    this.settings = settings;
    this.progress = progress;
    form = new StandardForm(data);
    polyhedral = form.data().polyhedral();
    judge = new PointCheck(data);
    saver = InteriorCheckpoint.of(form.data(), settings).orElse(null);
    saved = saver == null ? null : saver.read().orElse(null);
    if (saved == null) {
      ConicPoint zero = ConicPoint.zero(data.rows(), data.columns());
      Visit origin = Visit.origin(form.data().rows(), data.columns());
      best = new Candidate(origin, zero, judge.measure(zero, 1));
      bestRay = best;
    } else {
      best = assess(saved.best());
      bestRay = assess(saved.bestRay());
      descending = saved.descending();
    }
    try {
      first = PreparedProblem.of(form.data(), RunKind.USUAL, progress::heartbeat).orElse(null);
      flops = first == null ? Double.POSITIVE_INFINITY : PreparedProblem.ITERATIONS * first.flops();
    } catch (Progress.OutOfTime e) {
      flops = 0;
    }
  }

  /** Whether the method has a barrier for each of these cones. */
  public static boolean supports(List<Cone> cones) {
    return cones.stream().allMatch(StandardForm::supports);
  }

  /** Whether a solve would resume from a checkpoint. A torn or foreign one is refused. */
  public static boolean hasCheckpoint(ConicData data, Settings settings) {
    return settings.checkpoint().isPresent()
        && InteriorCheckpoint.of(new StandardForm(data).data(), settings)
            .flatMap(InteriorCheckpoint::read)
            .isPresent();
  }

  /** The part of {@link #flops} that the largest Schur complement is bound to take. */
  public static double schurFlops(ConicData data) {
    if (data.cones().stream().noneMatch(SemidefiniteCone.class::isInstance)) {
      return 0;
    }
    SparseMatrix byRow = data.a().transpose();
    int largest = 0;
    int from = 0;
    for (Cone cone : data.cones()) {
      int to = from + cone.size();
      if (cone instanceof SemidefiniteCone) {
        BitSet columns = new BitSet();
        Arrays.stream(byRow.indices(), byRow.starts()[from], byRow.starts()[to])
            .forEach(columns::set);
        largest = Math.max(largest, columns.cardinality());
      }
      from = to;
    }
    return PreparedProblem.ITERATIONS * Math.pow(largest, 3) / 3;
  }

  /** The estimated operations of a solve; infinite if the factor does not fit the memory. */
  public double flops() {
    return flops;
  }

  /** Whether the solve goes on from a checkpoint. */
  public boolean resumed() {
    return saved != null;
  }

  /** Solves the problem, once. A checkpoint takes the place of the start. */
  public ConicResult solve(@Nullable ConicPoint start) {
    if (Double.isInfinite(flops)) {
      throw new InputException(
          "the interior method's factor does not fit the driver's memory; raise it or use a"
              + " splitting method");
    }
    Status status;
    try {
      status = run(start);
    } catch (Progress.OutOfTime e) {
      status = atLimit(Status.TIME_LIMIT);
    }
    if (saver != null) {
      saver.flush();
    }
    return result(status);
  }

  private Status run(@Nullable ConicPoint start) {
    for (RunKind kind : RunKind.values()) {
      progress.heartbeat();
      boolean finished = saved != null && kind.compareTo(saved.kind()) < 0;
      if (finished || (kind == RunKind.RECESSION && !descending)) {
        first = null;
        continue;
      }
      Optional<Status> status = prepare(kind).flatMap(ready -> attempt(ready, kind, start));
      if (status.isPresent()) {
        return status.get();
      }
    }
    return verdict(settings.tolerance()).orElse(Status.NUMERICAL_ERROR);
  }

  /** Hands over the first prepared problem, so that its factor is freed before the next is made. */
  private Optional<PreparedProblem> prepare(RunKind kind) {
    PreparedProblem ready = first;
    first = null;
    if (ready != null) {
      return Optional.of(ready);
    }
    return PreparedProblem.of(kind.problem(form.data()), kind, progress::heartbeat);
  }

  private Optional<Status> attempt(
      PreparedProblem prepared, RunKind kind, @Nullable ConicPoint start) {
    if (saved != null && saved.kind() == kind) {
      PredictorCorrector resumed =
          new PredictorCorrector(prepared, saved.at(), kind, saved.steps());
      Optional<Status> status =
          follow(prepared, resumed, new Stall(saved.stall()), kind, saved.warm());
      if (status.isPresent() || !saved.warm()) {
        return status;
      }
    } else if (start != null && kind == RunKind.USUAL) {
      Iterate warm = StartingPoint.warm(prepared, form.restate(start));
      Optional<Status> status = begin(prepared, warm, kind, true);
      if (status.isPresent()) {
        return status;
      }
    }
    Iterate cold =
        kind == RunKind.CENTRAL
            ? StartingPoint.central(prepared)
            : StartingPoint.leastSquares(prepared);
    return begin(prepared, cold, kind, false);
  }

  private Optional<Status> begin(PreparedProblem prepared, Iterate at, RunKind kind, boolean warm) {
    PredictorCorrector steps = new PredictorCorrector(prepared, at, kind);
    return follow(prepared, steps, new Stall(steps.mu()), kind, warm);
  }

  /** Follows the path until a verdict or a limit; empty if it stalls short of both. */
  private Optional<Status> follow(
      PreparedProblem prepared, PredictorCorrector steps, Stall stall, RunKind kind, boolean warm) {
    ConicData posed = kind.problem(form.data());
    PointCheck auxiliary = kind.auxiliary() ? new PointCheck(posed) : null;
    save(steps, stall, kind, warm);
    while (progress.limit().isEmpty()) {
      boolean moved = steps.advance();
      progress.advance();
      Iterate at = steps.point();
      ConicPoint point = prepared.scaling().unscale(at);
      Candidate current = observe(point, at.tau, kind);
      Quality own = auxiliary == null ? current.quality() : auxiliary.measure(point, at.tau);
      descending |=
          steps.collapsing() && at.kappa > at.tau && current.quality().primalRayGain() > 0;
      if (!moved || ends(own.error(), current.rayError(), aim(prepared), steps, stall)) {
        double tolerance = settings.tolerance();
        return verdict(
            polyhedral
                ? Math.max(aim(prepared), InteriorTuning.COARSE_AIM * tolerance)
                : tolerance);
      }
      save(steps, stall, kind, warm);
    }
    return progress.limit().map(this::atLimit);
  }

  private double aim(PreparedProblem prepared) {
    double depth =
        !polyhedral && prepared.flops() > InteriorTuning.COSTLY_FLOPS
            ? InteriorTuning.COARSE_AIM
            : InteriorTuning.AIM;
    return Math.min(
        settings.tolerance(), Math.max(InteriorTuning.FINEST_AIM, depth * settings.tolerance()));
  }

  private boolean ends(
      double error, double rayError, double aim, PredictorCorrector steps, Stall stall) {
    // A polyhedral problem has a solution only if τ settles, and then it is reached precisely.
    boolean reached = error <= aim && !(polyhedral && steps.collapsing());
    boolean answered =
        !polyhedral && best.quality().error() <= InteriorTuning.ANSWERED * settings.tolerance();
    return reached
        || rayError <= InteriorTuning.FINEST_RAY
        || stall.after(error, rayError, steps.mu(), steps.degree(), answered);
  }

  /** A run's last step is never saved, so a solve that resumes repeats it and judges for itself. */
  private void save(PredictorCorrector steps, Stall stall, RunKind kind, boolean warm) {
    if (saver != null) {
      saver.offer(
          () ->
              new Snapshot(
                  kind,
                  warm,
                  descending,
                  steps.point().copy(),
                  steps.memory(),
                  stall.memory(),
                  best.visit(),
                  bestRay.visit()),
          progress.stageIterations());
    }
  }

  private Candidate assess(Visit visit) {
    ConicPoint point = form.restore(visit.point(), visit.ray() ? 0 : visit.tau());
    return new Candidate(visit, point, judge.measure(point, visit.tau()));
  }

  private Candidate observe(ConicPoint restated, double tau, RunKind kind) {
    boolean ray = kind == RunKind.RECESSION;
    Candidate current = assess(new Visit(restated, tau, ray));
    Quality quality = current.quality();
    progress.record(
        quality.objective(), quality.primalResidual(), quality.dualResidual(), quality.gap());
    // Errors above 1 say little about which point is nearer, so there the later one is kept.
    boolean later = best.quality().error() >= 1 && Double.isFinite(quality.error());
    if (!ray && (later || quality.error() < best.quality().error())) {
      best = current;
    }
    if (current.rayError() < bestRay.rayError()) {
      bestRay = current;
    }
    return current;
  }

  /**
   * A certificate outranks a point that only meets the tolerance, unless it is little better than
   * the certificate that a point near a huge solution makes by its size alone.
   */
  private Optional<Status> verdict(double tolerance) {
    boolean huge =
        best.quality().error() < InteriorTuning.NEAR_POINT
            && bestRay.rayError() > InteriorTuning.RAY_LEAD * best.rayError();
    return bestRay
        .quality()
        .verdict(-1)
        .filter(certified -> !huge)
        .or(() -> Optional.of(Status.OPTIMAL).filter(met -> best.quality().error() <= tolerance));
  }

  /** Cut short, the method claims only a point that is well within the tolerance. */
  private Status atLimit(Status limit) {
    return verdict(InteriorTuning.COARSE_AIM * settings.tolerance()).orElse(limit);
  }

  private ConicResult result(Status status) {
    Candidate chosen = status == Status.INFEASIBLE || status == Status.UNBOUNDED ? bestRay : best;
    return ConicResult.of(
        status, chosen.point(), chosen.visit().tau(), chosen.quality(), Method.INTERIOR);
  }
}
