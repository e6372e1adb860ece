package cleave.internal.conic.finish;

import cleave.core.Status;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.check.Quality;
import cleave.internal.conic.check.StrictCheck;
import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.problem.TwoForms;
import cleave.internal.run.Progress;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides what may be claimed of an LP or a QP, starting from what a method found. Every claim must
 * pass the {@link StrictCheck}. The finish looks for one that is also exact, by projecting on a
 * face and by pivoting, and settles for less only where the problem is too large for that. A team
 * projects, but cannot pivot.
 */
public final class Finish {
  private final TwoForms forms;
  private final BoundedPoint found;
  private final double tolerance;
  private final Progress progress;
  private Claim best;
  private boolean pivoted;

  /** Whether pivots had all the work that they needed, and still reached nothing exact. */
  private boolean failed;

  /** Whether a ray of descent has passed its check, however faintly. */
  private boolean descends;

  /** A point beside whose size a certificate is judged. */
  private @Nullable ConicPoint witness;

  private Finish(TwoForms forms, BoundedPoint found, double tolerance, Progress progress) {
    this.forms = forms;
    this.found = found;
    this.tolerance = tolerance;
    this.progress = progress;

    best = check(found.status(), forms.toConic(found));
  }

  /** The result with the status that it has earned; {@code NUMERICAL_ERROR} if that is none. */
  public static ConicResult of(
      TwoForms forms, ConicResult result, double tolerance, Progress progress) {
    Finish finish =
        new Finish(forms, forms.toBounded(result.claim(), result.point()), tolerance, progress);
    boolean small = decides(forms);
    Status unsettled = result.answered() || small ? Status.NUMERICAL_ERROR : result.status();
    try {
      boolean near = finish.best.check().holds() || result.quality().error() <= FinishTuning.NEAR;
      if (small || near || result.answered()) {
        finish.improve();
      }
    } catch (Progress.OutOfTime e) {
      unsettled = Status.TIME_LIMIT;
    }
    Claim claim = finish.best;

    boolean cautious = small || finish.failed || unsettled == Status.TIME_LIMIT;
    boolean disputed = finish.descends && claim.status() == Status.OPTIMAL && !claim.beyondDoubt();
    if (!disputed && (cautious ? claim.trusted() : finish.credible())) {
      return (finish.pivoted ? result.noting("then pivots") : result)
          .with(claim.status(), claim.point(), claim.check().quality());
    }
    Claim point =
        claim.status() == Status.OPTIMAL ? claim : finish.check(Status.OPTIMAL, finish.witness());
    return result.with(unsettled, point.point(), point.check().quality());
  }

  /** Whether this is an LP or a QP so small that pivoting decides it from any start. */
  public static boolean decides(TwoForms forms) {
    return forms.bounded().team().alone()
        && forms.bounded().cones().isEmpty()
        && forms.bounded().size() <= FinishTuning.SMALL;
  }

  private void improve() {
    if (settled()) {
      return;
    }
    // A method's point must lie on its bounds for their duals to be worked out anew.
    boolean onBounds = decides(forms) || best.trusted() || found.status() != Status.OPTIMAL;
    if (onBounds) {
      offer(found);
    }
    if (!forms.conic().hasObjective() && found.status() == Status.OPTIMAL) {
      offer(new BoundedPoint(Status.OPTIMAL, found.x(), new double[found.duals().length]));
    }
    if (settled()) {
      return;
    }
    ScaledProblem scaled = ScaledProblem.of(forms.bounded(), found);
    if (decides(forms)) {
      pivot(scaled, FinishTuning.MOST_WORK);
      return;
    }
    FaceProjection faces =
        new FaceProjection(scaled.problem(), scaled.scale(found), progress::heartbeat);
    faces.run(point -> offer(scaled.unscale(point)) && best.beyondDoubt());
    if (!settled() && !onBounds) {
      offer(found);
    }
    BoundedProblem problem = forms.bounded();
    if (settled() || !problem.team().alone()) {
      return;
    }
    boolean tidying =
        credible()
            && (best.check().backward() <= FinishTuning.FEASIBLE
                || problem.size() > FinishTuning.LARGE);
    long pivotWork = Pivoting.leastWork(problem);
    if (!tidying) {
      pivot(scaled, FinishTuning.MOST_WORK);
    } else if ((double) pivotWork * faces.mistakes() <= FinishTuning.SPARE_WORK) {
      pivot(scaled, FinishTuning.SPARE_WORK);
    }
  }

  /** Whether the best claim holds, and no residual that its check allows is seen to matter. */
  private boolean credible() {
    return best.check().holds()
        && (best.trusted()
            || best.status() != Status.OPTIMAL
            || !HiddenError.exceeds(forms.conic(), best.point(), tolerance));
  }

  /** Pivots are cheap on a small problem, and clear the last bits. */
  private boolean settled() {
    return best.beyondDoubt() && (!decides(forms) || best.check().inexactness() <= Math.ulp(0.5));
  }

  private void pivot(ScaledProblem scaled, long work) {
    pivoted = true;
    Effort effort = new Effort(work, progress::heartbeat, point -> show(scaled.unscale(point)));
    attempts(scaled, effort);
    if (best.status() == Status.OPTIMAL && !best.beyondDoubt() && decides(forms)) {
      seekRay(scaled, effort);
    }
  }

  /**
   * Large duals can hide a cost that falls without end. Rays do not depend on the bounds' values,
   * so without those their rounding cannot lead a path astray.
   */
  private void seekRay(ScaledProblem scaled, Effort effort) {
    BoundedProblem cone = scaled.problem().homogeneous();
    BoundedProblem rays =
        new BoundedProblem(
            cone.p(), scaled.problem().c(), 0, cone.a(), cone.lower(), cone.upper(), List.of());
    BoundedPoint origin =
        new BoundedPoint(Status.OPTIMAL, new double[rays.columns()], new double[rays.size()]);
    new Pivoting(rays, origin, FinishTuning.UNIT_ROUNDING, effort)
        .run(
            point -> point.status() == Status.OPTIMAL || offer(scaled.unscale(point)),
            start -> false);
  }

  /** Each attempt allows more for rounding, since data that was computed is seldom consistent. */
  private void attempts(ScaledProblem scaled, Effort effort) {
    BoundedProblem problem = scaled.problem();
    BoundedPoint start = scaled.scale(found);
    Predicate<BoundedPoint> offer = point -> offer(scaled.unscale(point));
    // A badly conditioned basis can put all of the data's rounding on one row. Projecting spreads
    // it.
    Predicate<BoundedPoint> taken =
        offer.or(point -> new FaceProjection(problem, point, progress::heartbeat).run(offer));
    Predicate<BoundedPoint> passed = point -> startOfRay(scaled.unscale(point));
    for (double rounding :
        new double[] {FinishTuning.UNIT_ROUNDING, StrictCheck.ROUNDING, StrictCheck.EXACT}) {
      boolean ended = new Pivoting(problem, start, rounding, effort).run(taken, passed);
      if ((ended && best.decisive()) || effort.spent()) {
        return;
      }
    }
    if (!best.check().exact()) {
      // It can also let a violation pass as noise. Slightly wider rows need no such allowance.
      BoundedPoint near =
          best.status() == Status.OPTIMAL
              ? scaled.scale(forms.toBounded(Status.OPTIMAL, best.point()))
              : start;
      BoundedProblem wider = problem.widened(near.x(), FinishTuning.WIDENING);
      new Pivoting(wider, near, FinishTuning.FINE, effort).run(taken, passed);
      failed = !effort.spent();
    }
  }

  /** Logs a point on a long path of pivots, under the number of the method's last iteration. */
  private void show(BoundedPoint point) {
    Quality quality = check(Status.OPTIMAL, forms.toConic(point)).check().quality();
    progress.record(
        quality.objective(), quality.primalResidual(), quality.dualResidual(), quality.gap());
  }

  /** Offers the point from which a ray starts, and judges certificates beside it from now on. */
  private boolean startOfRay(BoundedPoint point) {
    witness = forms.toConic(point);
    best = check(best.status(), best.point());
    return offer(point);
  }

  /** Keeps the claim if it is the best so far; true if it is exact. */
  private boolean offer(BoundedPoint point) {
    BoundedPoint whole = point.status() == Status.UNBOUNDED ? point : forms.withReducedCosts(point);
    Claim claim = check(point.status(), forms.toConic(whole));
    descends |= claim.status() == Status.UNBOUNDED && claim.check().holds();
    best = claim.betterThan(best) ? claim : best;
    return claim.check().exact();
  }

  private Claim check(Status status, ConicPoint point) {
    StrictCheck check = StrictCheck.of(forms.conic(), status, point, tolerance);
    return new Claim(
        status,
        point,
        status == Status.OPTIMAL ? check : check.near(forms.conic(), point, witness()));
  }

  /** Until a ray has a start, it is the point nearest to 0 within the bounds. */
  private ConicPoint witness() {
    witness =
        witness != null
            ? witness
            : forms.toConic(
                new BoundedPoint(
                    Status.OPTIMAL,
                    new double[found.x().length],
                    new double[found.duals().length]));
    return witness;
  }
}
