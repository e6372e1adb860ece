package cleave.internal.graph.check;

import cleave.core.Projection;
import cleave.core.Status;
import cleave.internal.engine.Engine;
import cleave.internal.graph.problem.ColumnPair;
import cleave.internal.graph.problem.ColumnProx;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.TermSurvey;
import cleave.internal.run.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Ends a solve, for every graph-form method. Running estimates only say when to look; the verdict
 * comes from fresh residuals at the one point that is returned.
 */
public final class StoppingRule {
  private final GraphTask task;
  private final Projection kind;
  private final boolean certifiable;
  private final boolean fit;
  private final CheckSchedule schedule;
  private final Optimality optimality;
  private final Finisher finisher;
  private Consumer<double[]> keeper;
  private double @Nullable [] first;
  private int iterations;
  private Verdict estimate = Verdict.unknown(Double.NaN);

  /** What only the method knows of its iterate. */
  public interface Evidence {
    /** The point to judge. */
    ColumnPair pair();

    /** Waits until no step is running, which may move the pair. */
    default void settle() {}

    /** Whether the figures of each iteration are exact already. */
    default boolean exact() {
      return false;
    }

    /** The rows' exact figures at x. Blocks whose rows are to be published are left with Ax. */
    default RowFigures measure(Engine engine, double[] x) {
      return RowFigures.measure(engine, x);
    }

    /** The Newton gain at the pair. */
    Optimality.Decrement decrement(ColumnPair pair);

    /** The residual along directions too flat for that gain, if the method's factor tells. */
    default OptionalDouble flatPull() {
      return OptionalDouble.empty();
    }

    /** The direction in which the rows' duals fall if there is no feasible point. */
    default Optional<Certificates.RowVector> rowDrift() {
      return Optional.empty();
    }

    /** The direction in which x moves if the objective is unbounded. */
    default Optional<double[]> columnDrift() {
      return Optional.empty();
    }
  }

  public StoppingRule(GraphTask task, double[] start, TermSurvey data, Projection kind) {
    this.task = task;
    this.kind = kind;
    this.fit = data.loss();
    this.keeper = task.checkpoint();
    this.optimality = new Optimality(task);
    this.finisher = new Finisher(task, data, kind);
    // A loss is finite everywhere, so only a term that falls for ever can leave it no solution.
    this.certifiable =
        !data.loss()
            || !data.boundedBelow()
            || !task.engine().extra().isEmpty()
            || !TermSurvey.boundedBelow(task.g());
    this.schedule = new CheckSchedule(task.settings().tolerance(), start);
  }

  /** Keeps {@code point} up to date for a restart; a limit may return what it holds now. */
  public StoppingRule tracking(double[] point) {
    first = point.clone();
    keeper = x -> System.arraycopy(x, 0, point, 0, point.length);
    keeper = keeper.andThen(task.checkpoint());
    return this;
  }

  /**
   * Logs an iteration, and returns the outcome if the solve is over.
   *
   * @param stepSquare the squared length of the step, which tends to 0 only if there is a solution
   * @param accepted false for a trial that the method is about to undo
   */
  public Optional<Outcome> check(
      Evidence evidence, RowFigures rows, double stepSquare, boolean accepted, Progress progress) {
    ColumnPair pair = evidence.pair();
    estimate = optimality.estimate(rows, pair);
    progress.record(
        estimate.objective() + task.constant(),
        estimate.primalResidual(),
        estimate.dualResidual(),
        estimate.gap());
    if (!Double.isFinite(stepSquare)) {
      return Optional.of(numericalError());
    }
    if (accepted) {
      keeper.accept(pair.x());
    }
    Optional<Status> limit = progress.limit();
    boolean confirms =
        schedule.worthChecking(estimate, pair, evidence.exact()) || limit.isPresent();
    boolean certifies = accepted && certifiable && schedule.worthCertifying(stepSquare);
    boolean finishes = accepted && limit.isEmpty() && finisher.overdue(progress);
    boolean slow = fit && accepted && ++iterations == CheckTuning.SLOW && exposed(pair, rows);
    if (!confirms && !certifies && !finishes && !slow) {
      return Optional.empty();
    }
    evidence.settle();
    Optional<Outcome> outcome = confirms ? confirm(evidence, progress) : Optional.empty();
    if (outcome.isEmpty() && certifies) {
      outcome =
          certify(evidence, rows).map(proof -> finisher.rescue(proof, evidence.pair(), progress));
    }
    if (outcome.isEmpty() && finishes) {
      outcome = finisher.attempt(evidence.pair(), rows, progress);
      if (outcome.isEmpty() && progress.limit().isPresent()) {
        return confirm(evidence, progress);
      }
    }
    return outcome.isEmpty() && slow && !finisher.awaits()
        ? ifDependent(evidence, progress)
        : outcome;
  }

  private boolean exposed(ColumnPair pair, RowFigures rows) {
    return Coverage.uncovered(task, pair, rows).length > 1;
  }

  /** Stops a slow method if it would do better in another basis. */
  private Optional<Outcome> ifDependent(Evidence evidence, Progress progress) {
    ColumnPair pair = evidence.pair();
    RowFigures rows = evidence.measure(task.engine(), pair.x());
    Status limit = progress.limit().orElse(Status.ITERATION_LIMIT);
    return NearDependence.find(task, pair, rows, 0)
        .map(
            basis ->
                outcome(limit, pair, optimality.estimate(rows, pair)).stoppedFor(basis, limit));
  }

  /** What stands of a claim once the finish, or else a search of its columns, has had its say. */
  private Outcome review(Outcome claim, Evidence evidence, RowFigures rows, Progress progress) {
    Outcome reviewed = finisher.review(claim, evidence, rows, progress);
    if (!fit
        || !reviewed.hasPoint()
        || reviewed.finish() != null
        || finisher.sawNoFlatPull(evidence, rows)) {
      return reviewed;
    }
    double enough = CheckTuning.HIDDEN * task.settings().tolerance() * rows.dualSquare();
    return NearDependence.find(task, evidence.pair(), rows, enough)
        .map(basis -> reviewed.stoppedFor(basis, progress.limit().orElse(Status.ITERATION_LIMIT)))
        .orElse(reviewed);
  }

  /** The worst relative error of the last iteration, as far as it is known. */
  public double error() {
    return estimate.worst();
  }

  /** The outcome of a method that cannot go on. */
  public Outcome numericalError() {
    Verdict none = Verdict.unknown(Double.NaN);
    return new Outcome(
        Status.NUMERICAL_ERROR, schedule.bestPoint(), schedule.bestDual(), none, kind);
  }

  private Optional<Outcome> confirm(Evidence evidence, Progress progress) {
    ColumnPair pair = evidence.pair();
    double tolerance = task.settings().tolerance();
    RowFigures rows = evidence.measure(task.engine(), pair.x());
    Verdict exact = optimality.confirm(rows, pair, tolerance, evidence.decrement(pair));
    progress.revise(exact.objective());
    Optional<Status> limit = progress.limit();
    if (exact.worst() <= tolerance) {
      return Optional.of(review(outcome(Status.OPTIMAL, pair, exact), evidence, rows, progress));
    }
    if (limit.isPresent()) {
      return Optional.of(best(evidence, pair, outcome(limit.get(), pair, exact)));
    }
    if (evidence.exact()) {
      estimate = exact;
    } else {
      schedule.missed(estimate, exact);
    }
    return Optional.empty();
  }

  /**
   * At a limit: the best of the last point, the one with the best estimate, and a tracked start.
   */
  private Outcome best(Evidence evidence, ColumnPair last, Outcome atLast) {
    ColumnProx g = new ColumnProx(task.g(), last.squares());
    List<ColumnPair> others = new ArrayList<>();
    if (!Arrays.equals(schedule.bestPoint(), last.x())) {
      others.add(g.pair(schedule.bestPoint(), schedule.bestDual()));
    }
    if (first != null) {
      double[] weights =
          Arrays.stream(last.squares()).map(square -> CheckTuning.PINNED * square).toArray();
      g.tie(weights);
      g.apply(first, weights);
      others.add(g.pair());
    }
    Outcome best = atLast;
    boolean measuredLast = true;
    for (ColumnPair pair : others) {
      RowFigures rows = evidence.measure(task.engine(), pair.x());
      Verdict verdict = optimality.confirm(rows, pair, 0, (r, enough) -> 0);
      measuredLast = // Double.compare ranks NaN last
          rows.violated()
              ? Double.compare(verdict.worst(), best.verdict().worst()) < 0
              : Double.compare(verdict.objective(), best.verdict().objective()) < 0;
      best = measuredLast ? outcome(best.status(), pair, verdict) : best;
    }
    if (!measuredLast) {
      evidence.measure(task.engine(), best.x());
    }
    return best;
  }

  private Optional<Outcome> certify(Evidence evidence, RowFigures rows) {
    ColumnPair pair = evidence.pair();
    return evidence
        .rowDrift()
        .flatMap(drift -> Certificates.infeasibility(task, drift, pair, rows))
        .map(dual -> Outcome.proof(Status.INFEASIBLE, pair.x().clone(), dual, kind))
        .or(
            () ->
                evidence
                    .columnDrift()
                    .flatMap(drift -> Certificates.unboundedness(task, drift, pair, rows))
                    .map(ray -> Outcome.proof(Status.UNBOUNDED, ray, pair.dual().clone(), kind)));
  }

  private Outcome outcome(Status status, ColumnPair pair, Verdict verdict) {
    return new Outcome(status, pair.x().clone(), pair.dual().clone(), verdict, kind);
  }
}
