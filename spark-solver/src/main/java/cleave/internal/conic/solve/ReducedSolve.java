package cleave.internal.conic.solve;

import cleave.core.Method;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.check.PointCheck;
import cleave.internal.conic.check.Quality;
import cleave.internal.conic.presolve.Presolve;
import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.problem.TwoForms;
import cleave.internal.team.Team;
import java.util.Optional;
import java.util.function.Function;

/** Solves what presolve leaves of a problem, and checks the answer on the problem itself. */
final class ReducedSolve {
  private final TwoForms given;
  private final Settings settings;
  private final Finishing finishing;

  ReducedSolve(TwoForms given, Settings settings, Finishing finishing) {
    this.given = given;
    this.settings = settings;
    this.finishing = finishing;
  }

  /** The result; empty if there is nothing to reduce. */
  Optional<ConicResult> solve(Function<TwoForms, ConicResult> method) {
    BoundedProblem whole = given.bounded();
    Presolve presolve = Presolve.of(whole);
    Optional<BoundedPoint> certificate = presolve.certificate();
    if (certificate.isPresent()) {
      return Optional.of(checked(certificate.get(), byPresolve(certificate.get().status())));
    }
    Team team = whole.team();
    if (!presolve.changed() && team.any(whole.columns() > 0)) {
      return Optional.empty();
    }
    BoundedProblem left = presolve.reduced();
    if (left.columns() == 0 && team.alone()) {
      BoundedPoint none = new BoundedPoint(Status.OPTIMAL, new double[0], new double[left.size()]);
      return Optional.of(checked(presolve.undo(none), byPresolve(Status.OPTIMAL)));
    }

    TwoForms reduced = TwoForms.of(left);
    ConicResult result = method.apply(reduced);
    return Optional.of(
        checked(presolve.undo(reduced.toBounded(result.claim(), result.point())), result));
  }

  private ConicResult byPresolve(Status status) {
    Method method = settings.method() == Method.AUTO ? Method.INTERIOR : settings.method();
    return ConicResult.of(status, ConicPoint.zero(0, 0), 1, Quality.UNKNOWN, method)
        .because("presolve left it nothing to do");
  }

  private ConicResult checked(BoundedPoint restored, ConicResult result) {
    ConicData data = given.conic();
    ConicPoint point = given.toConic(restored);
    if (data.polyhedral() && result.answered()) {
      return finishing.again(given, result.with(point, result.rows()));
    }
    ConicResult measured =
        result.with(result.status(), point, new PointCheck(data).measure(point, 1));
    return result.answered() ? finishing.again(given, measured) : measured;
  }
}
