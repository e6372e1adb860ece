package cleave.internal.graph.solve;

import cleave.core.Equilibration;
import cleave.core.InputException;
import cleave.core.Method;
import cleave.core.Projection;
import cleave.core.Settings;
import cleave.internal.engine.Engine;
import cleave.internal.graph.GraphMethod;
import cleave.internal.graph.check.Outcome;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.SurveyCache;
import cleave.internal.graph.problem.TermSurvey;
import cleave.internal.graph.projection.GraphSplitting;
import cleave.internal.graph.smooth.QuasiNewtonMethod;
import cleave.internal.linear.NormalSolvers;
import cleave.internal.linear.Shape;
import cleave.internal.run.Progress;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Takes the quasi-Newton method where it suits, and graph projection elsewhere. Graph projection
 * also takes over if the other is stuck, or has cost as much as its factors would.
 */
final class NewtonFirst implements GraphMethod {
  /** On smaller matrices either method takes milliseconds, and a factor is the surer way. */
  private static final double LEAST_PASS_WORK = 4e6;

  /** Graph projection with a factor takes about this many passes and Gram matrices. */
  private static final double DIRECT_PASSES = 100;

  private static final double DIRECT_GRAMS = 5;

  /** A loss with kinks that takes more passes than this is all but a linear program. */
  private static final double KINKED_PASSES = 10_000;

  private final boolean named;
  private final SurveyCache surveys = new SurveyCache();
  private final GraphSplitting splitting = new GraphSplitting(surveys);
  private @Nullable QuasiNewtonMethod newton;

  private @Nullable GraphTask asked;

  /** The task as graph projection got it, once it has. */
  private @Nullable GraphTask handed;

  private double @Nullable [] lastPoint;

  /**
   * If the user {@code named} the quasi-Newton method, a problem that it cannot solve is refused.
   */
  NewtonFirst(boolean named) {
    this.named = named;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // the same task object means "carry on"
  public Outcome solve(GraphTask task, Progress progress) {
    double[] start =
        Objects.requireNonNullElse(
            task.start(), Objects.requireNonNullElse(lastPoint, task.guess()));
    if (task != asked) {
      choose(task, start);
      asked = task;
    }
    Optional<Outcome> outcome = Optional.empty();
    if (newton != null) {
      TermSurvey survey = surveys.of(task, start);
      outcome = newton.solve(task, survey, start, patience(task.shape(), survey), progress);
      if (outcome.isEmpty()) {
        surveys.forget();
        handOver(task, newton.point());
      }
    }
    Outcome found =
        outcome
            .map(own -> own.by(Method.QUASI_NEWTON))
            .orElseGet(() -> splitting.solve(Objects.requireNonNullElse(handed, task), progress));
    lastPoint = found.hasPoint() ? found.x() : null;
    return found;
  }

  private void choose(GraphTask task, double[] start) {
    boolean tries = named || (mayPay(task) && (newton != null || !task.sameRowsAs(asked)));
    handed = null;
    if (tries && takes(task, surveys.of(task, start))) {
      newton = newton == null ? new QuasiNewtonMethod() : newton;
    } else if (newton != null) {
      handOver(task, start);
    }
  }

  private boolean takes(GraphTask task, TermSurvey f) {
    boolean suits = QuasiNewtonMethod.suits(task, f);
    if (named && !suits) {
      throw new InputException(
          "the method quasi-newton needs a loss that is finite everywhere and not constant, on x"
              + " only L1 and L2 penalties and bounds, and no term that falls for ever; use the"
              + " method graph");
    }
    return suits && (named || pays(task.shape(), f));
  }

  private void handOver(GraphTask task, double[] x) {
    newton = null;
    splitting.forget();
    handed = task.startingAt(x);
  }

  /** Settings that only graph projection heeds ask for it. */
  private static boolean mayPay(GraphTask task) {
    Settings settings = task.settings();
    Shape shape = task.shape();
    return settings.projection() == Projection.AUTO
        && settings.equilibration() == Equilibration.AUTO
        && settings.adaptive()
        && task.engine().extra().isEmpty()
        && (shape.passWork() >= LEAST_PASS_WORK || !factorPays(shape));
  }

  /**
   * One factor solves a parabola, and a few find the active rows of a loss with kinks. On a small
   * matrix, smoothing the kinks saves fewer passes than its dearer steps cost.
   */
  private static boolean pays(Shape shape, TermSurvey f) {
    return factorPays(shape)
        ? f.smooth() && !f.quadratic()
        : f.smooth() || shape.passWork() >= LEAST_PASS_WORK;
  }

  private static boolean factorPays(Shape shape) {
    return NormalSolvers.choose(shape) == Projection.DIRECT;
  }

  private double patience(Shape shape, TermSurvey f) {
    if (named) {
      return Double.POSITIVE_INFINITY;
    }
    return factorPays(shape)
        ? DIRECT_PASSES + DIRECT_GRAMS * NormalSolvers.setUpCost(shape) / shape.pass()
        : f.smooth() ? Double.POSITIVE_INFINITY : KINKED_PASSES;
  }

  @Override
  public void park(Engine engine) {
    if (newton == null) {
      splitting.park(engine);
    }
  }
}
