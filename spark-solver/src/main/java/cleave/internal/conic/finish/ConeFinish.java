package cleave.internal.conic.finish;

import cleave.core.Status;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.check.PointCheck;
import cleave.internal.conic.check.Quality;
import cleave.internal.conic.check.RowErrors;
import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.problem.TwoForms;
import cleave.internal.linear.Dense;
import cleave.internal.run.Progress;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides what may be claimed of a program with curved cones, starting from what a method found. A
 * point counts only if it is the exact solution of a {@link ConeModel}, and then passes the {@link
 * PointCheck} with its slacks and duals put into their cones. After a sound method that takes one
 * QP. Otherwise {@link ConeSteps} go on from there, to a solution or to a certificate.
 */
public final class ConeFinish {
  private final TwoForms forms;
  private final BoundedProblem problem;
  private final ConicResult found;
  private final double tolerance;

  /** The most error of an optimum. A method that found none is a sign of ill conditioning. */
  private final double bar;

  private final Progress progress;
  private final CurvedRows cones;
  private final ConeModel model;
  private final PointCheck judge;
  private final double work;

  /** The nearest of the models' solutions to an optimum. */
  private @Nullable ConicResult best;

  private double bestError = Double.POSITIVE_INFINITY;

  private int failures;

  private ConeFinish(TwoForms forms, ConicResult found, double tolerance, Progress progress) {
    this.forms = forms;
    this.found = found;
    this.tolerance = tolerance;
    this.progress = progress;
    bar = found.status() == Status.OPTIMAL ? tolerance : Math.min(tolerance, ConeTuning.UNCLAIMED);
    problem = forms.bounded();
    cones = new CurvedRows(problem);
    model = new ConeModel(problem);
    judge = new PointCheck(forms.conic());
    work = work(problem);
  }

  private static double work(BoundedProblem problem) {
    return (double) problem.a().entries() + problem.p().entries() + problem.size();
  }

  /** Whether this is a cone program so small that the finish may take its most steps. */
  public static boolean quick(TwoForms forms) {
    return !forms.bounded().cones().isEmpty()
        && ConeTuning.MOST_STEPS * work(forms.bounded()) <= ConeTuning.WORK;
  }

  /** The result with the status that it has earned; {@code NUMERICAL_ERROR} if that is none. */
  public static ConicResult of(
      TwoForms forms, ConicResult result, double tolerance, Progress progress) {
    if (!forms.conic().team().alone()) {
      return !result.answered() || standsAlone(forms, result, tolerance)
          ? result
          : result.with(Status.NUMERICAL_ERROR, result.quality());
    }
    ConeFinish finish = new ConeFinish(forms, result, tolerance, progress);
    try {
      return finish
          .decide()
          .orElseGet(
              () -> finish.point(result.answered() ? Status.NUMERICAL_ERROR : result.status()));
    } catch (Progress.OutOfTime e) {
      return finish.point(Status.TIME_LIMIT);
    }
  }

  /**
   * The same for a finished claim after presolve is undone. An optimum that is still exact stands.
   */
  public static ConicResult again(
      TwoForms forms, ConicResult result, double tolerance, Progress progress) {
    if (result.status() == Status.OPTIMAL && result.quality().error() <= tolerance) {
      RowErrors rows = RowErrors.of(forms.conic(), Status.OPTIMAL, result.point(), tolerance);
      if (rows.hold() && rows.backward() <= FinishTuning.TRUSTED) {
        return result;
      }
    }
    return of(forms, result, tolerance, progress);
  }

  /**
   * A certificate, or a claim that needs no more; else the search leaves its point in {@link
   * #best}.
   */
  private Optional<ConicResult> decide() {
    if (!found.answered()
        && found.quality().error() > FinishTuning.NEAR
        && work > ConeTuning.MODEST) {
      return Optional.empty();
    }
    BoundedPoint start = forms.toBounded(found.claim(), found.point());
    Optional<ConicResult> proof =
        found.certified() ? confirm(start) : search(start, found.answered());
    if (proof.isEmpty() && failures > 0 && best == null && work > ConeTuning.HUGE) {
      return Optional.of(found).filter(claim -> standsAlone(forms, found, tolerance));
    }

    boolean restarts = ConeTuning.RESTART_STEPS * work <= ConeTuning.WORK;
    if (proof.isPresent() || !(restarts || found.certified())) {
      return proof;
    }
    return !solved() ? search(origin(), false) : swollen() ? hiddenRay() : Optional.empty();
  }

  /** A ray that needs no cone shows in any model with modest duals. */
  private Optional<ConicResult> hiddenRay() {
    double[] none = cones.each(k -> 0);
    return solve(model, new ConeSteps(cones, none, none).centre(), origin())
        .filter(exact -> exact.status() == Status.UNBOUNDED)
        .map(this::measured);
  }

  /** Whether the method's claim passes the check for lack of a finish, as on executors. */
  private static boolean standsAlone(TwoForms forms, ConicResult found, double tolerance) {
    return found.certified()
        ? found.quality().verdict(-1).isPresent()
        : found.answered()
            && found.quality().error() <= tolerance
            && RowErrors.of(forms.conic(), Status.OPTIMAL, found.point(), tolerance).hold();
  }

  /** Whether the best point has duals so large that their rounding could hide a ray. */
  private boolean swollen() {
    double[] duals =
        model.duals(forms.toBounded(Status.OPTIMAL, Objects.requireNonNull(best).point()));
    return IntStream.range(0, cones.count())
        .anyMatch(k -> cones.norm(duals, k) > ConeTuning.SWOLLEN * cones.dualSizes[k]);
  }

  private boolean solved() {
    return bestError <= bar;
  }

  /** The optimum if there is one, or else the nearest point with this status. */
  private ConicResult point(Status otherwise) {
    if (best != null && solved()) {
      return best;
    }
    ConicResult nearest = found.certified() ? measured(origin()) : found;
    nearest = best != null && best.quality().error() < nearest.quality().error() ? best : nearest;
    return nearest.with(otherwise, nearest.quality());
  }

  /** {@code claimed} says that a method called the start optimal. */
  private Optional<ConicResult> search(BoundedPoint start, boolean claimed) {
    double affordable = ConeTuning.WORK / work;
    double most = Math.max(ConeTuning.LEAST_STEPS, Math.min(ConeTuning.MOST_STEPS, affordable));
    ConeSteps steps = new ConeSteps(cones, model.slacks(start), model.duals(start));
    double aim = Math.min(bar, ConeTuning.AIM * tolerance);
    BoundedPoint before = start;
    for (int step = 1; step <= most; step++) {
      BoundedPoint at = solve(model, steps.centre(), before).orElse(null);
      if (at == null || at.status() != Status.OPTIMAL) {
        return Optional.ofNullable(at).map(this::measured);
      }
      ConicResult next = measured(at);
      double misfit = misfit(at, next.quality().objective());
      double error = keep(next, misfit);
      if (claimed && step == 1 && error > aim && ConeTuning.AIM * error <= tolerance) {
        // The method's duals are borne out, and know the cones' shapes better than one ρ does.
        ConicResult own = measured(new BoundedPoint(Status.OPTIMAL, at.x(), start.duals()));
        error = Math.max(keep(own, misfit), ConeTuning.AIM * error);
      }
      if (error <= aim || (solved() && step >= ConeTuning.POLISH * affordable)) {
        break;
      }
      Optional<ConicResult> proof = step > 1 ? drift(before, at) : Optional.empty();
      if (proof.isPresent()) {
        return proof;
      }
      steps.advance(model.slacks(at));
      before = at;
    }
    return Optional.empty();
  }

  private Optional<BoundedPoint> solve(
      ConeModel posed, ConeModel.Centre centre, BoundedPoint near) {
    Optional<BoundedPoint> exact =
        failures < ConeTuning.MOST_FAILURES
            ? posed.solve(centre, near, tolerance, progress)
            : Optional.empty();
    failures += exact.isEmpty() ? 1 : 0;
    return exact;
  }

  /**
   * Keeps the point if it is the best so far, and returns its error. One that is feasible and much
   * cheaper shows the best to be no optimum, and takes its place too.
   */
  private double keep(ConicResult next, double misfit) {
    Quality now = next.quality();
    Quality kept = best == null ? Quality.UNKNOWN : best.quality();
    boolean refutes =
        now.primalResidual() <= ConeTuning.AIM * tolerance
            && now.objective()
                < kept.objective()
                    - ConeTuning.REFUTING * tolerance * (1 + Math.abs(kept.objective()));
    double error = Math.max(now.error(), misfit);
    if (best == null || refutes || error < bestError) {
      best = next;
      bestError = error;
    }
    return error;
  }

  /**
   * How far a model's duals lie outside a cone: for their own size, or else for what that is worth
   * beside the objective. A column's residual can hide it among the large duals of linear rows.
   */
  private double misfit(BoundedPoint at, double objective) {
    double[] slacks = model.slacks(at);
    double[] duals = model.duals(at);
    double[] outside = Dense.minus(duals, cones.nearestDual(duals));
    double size = 1 + Math.abs(objective - problem.constant());
    return IntStream.range(0, forms.conic().hasObjective() ? cones.count() : 0)
        .mapToDouble(
            k ->
                cones.norm(outside, k)
                    / Math.max(
                        cones.norm(duals, k), size / (cones.norm(slacks, k) + cones.slackSizes[k])))
        .max()
        .orElse(0);
  }

  /** Where there is no solution, the steps tend to a certificate. */
  private Optional<ConicResult> drift(BoundedPoint from, BoundedPoint to) {
    return Stream.of(
            new BoundedPoint(
                Status.INFEASIBLE, origin().x(), Dense.minus(to.duals(), from.duals())),
            new BoundedPoint(Status.UNBOUNDED, Dense.minus(to.x(), from.x()), origin().duals()))
        .map(this::measured)
        .filter(ray -> ray.quality().verdict(-1).equals(Optional.of(ray.status())))
        .filter(ray -> !explainedBySize(ray))
        .flatMap(ray -> confirm(forms.toBounded(ray.status(), ray.point())).stream())
        .findFirst();
  }

  /**
   * Whether a certificate's residual is worth its gain at the optimum that the method claims. It
   * then shows only that solutions are large, and says nothing against that one.
   */
  private boolean explainedBySize(ConicResult ray) {
    ConicData data = forms.conic();
    ConicPoint at = found.point();
    ConicPoint proof = ray.point();
    double worth =
        ray.status() == Status.INFEASIBLE
            ? Dense.dot(data.a().transposeTimes(proof.y()), at.x())
            : Dense.dot(data.a().times(proof.x()), at.y())
                + Dense.dot(proof.s(), at.y())
                + Dense.dot(data.p().times(proof.x()), at.x());
    return found.status() == Status.OPTIMAL && Math.abs(worth) > ConeTuning.KEPT_GAIN;
  }

  /**
   * Tests a certificate with a gain of 1 against the exact linear rows. Duals ȳ must keep their
   * gain at every x, so a weak quadratic lets x look far and wide. A ray must keep its own when it
   * meets the linear rows exactly, so a strong quadratic holds its slacks.
   */
  private Optional<ConicResult> confirm(BoundedPoint claim) {
    boolean dual = claim.status() == Status.INFEASIBLE;
    BoundedProblem posed =
        dual ? problem.withoutObjective() : TwoForms.of(forms.conic().recession()).bounded();
    ConeModel test = new ConeModel(posed);
    BoundedPoint near =
        dual ? claim : new BoundedPoint(claim.status(), claim.x(), new double[posed.size()]);
    for (double reach : new double[] {ConeTuning.REACH, ConeTuning.SHORT_REACH}) {
      ConeModel.Centre centre = centre(claim, reach);
      BoundedPoint exact = solve(test, centre, near).orElse(null);
      if (exact == null) {
        continue;
      }
      if (exact.status() == claim.status()) {
        return Optional.of(
            measured(
                new BoundedPoint(
                    claim.status(), exact.x(), dual ? exact.duals() : origin().duals())));
      }
      double[] move = Dense.minus(test.slacks(exact), centre.slacks());
      double gain = -(dual ? Dense.dot(centre.duals(), move) : Dense.dot(problem.c(), exact.x()));
      double strain = Dense.dot(move, Dense.times(1, centre.weights(), move));
      boolean stands =
          exact.status() == Status.OPTIMAL
              && gain > ConeTuning.KEPT_GAIN
              && strain < ConeTuning.STRAIN * gain;
      return stands ? Optional.of(measured(claim)) : Optional.empty();
    }
    return Optional.empty();
  }

  private ConeModel.Centre centre(BoundedPoint certificate, double reach) {
    double[] none = cones.each(k -> 0);
    return certificate.status() == Status.INFEASIBLE
        ? new ConeModel.Centre(
            none,
            cones.nearestDual(model.duals(certificate)),
            cones.each(k -> 1 / (reach * cones.slackSizes[k] * cones.slackSizes[k])),
            cones.each(k -> cones.slackSizes[k]),
            none)
        : new ConeModel.Centre(
            cones.nearest(model.slacks(certificate)),
            none,
            cones.each(k -> reach * cones.dualSizes[k] * cones.dualSizes[k]),
            none,
            none);
  }

  /** The claim with its slacks and duals in their cones, and its figures. */
  private ConicResult measured(BoundedPoint claim) {
    double[] duals = claim.duals().clone();
    double[] inside = cones.nearestDual(model.duals(claim));
    System.arraycopy(inside, 0, duals, problem.firstInCone(), inside.length);
    if (claim.status() == Status.OPTIMAL && !forms.conic().hasObjective()) {
      Arrays.fill(duals, 0); // any feasible point is optimal
    }
    ConicPoint point = forms.toConic(new BoundedPoint(claim.status(), claim.x(), duals));
    return found.with(claim.status(), point, judge.measure(point, 1));
  }

  private BoundedPoint origin() {
    return new BoundedPoint(
        Status.OPTIMAL, new double[problem.columns()], new double[problem.size()]);
  }
}
