package cleave.internal.conic.solve;

import cleave.core.Status;
import cleave.internal.conic.bordered.JoinedParts;
import cleave.internal.conic.bordered.Part;
import cleave.internal.conic.bordered.PartValues;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.check.Quality;
import cleave.internal.conic.finish.ConeFinish;
import cleave.internal.conic.finish.Finish;
import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.problem.TwoForms;
import cleave.internal.run.Progress;
import cleave.internal.team.Alone;
import cleave.internal.team.Team;
import java.io.Serializable;
import java.util.List;

/**
 * Runs the finish that suits a problem. A team can only project on a face, so the parts of a small
 * problem go to the leader, which has pivots and the cones' finish.
 *
 * @param mostGathered the entries, rows and columns of all parts, up to which they do
 */
record Finishing(double tolerance, long mostGathered, Progress progress) {
  private record Verdict(Status status, Quality quality, List<PartValues> shares)
      implements Serializable {}

  /** Collective: the result with the status that it has earned. */
  ConicResult of(TwoForms forms, ConicResult result) {
    return gathered(forms, result, ConeFinish::of);
  }

  /** The same for a claim that was finished before presolve was undone. */
  ConicResult again(TwoForms forms, ConicResult result) {
    return gathered(forms, result, ConeFinish::again);
  }

  private interface OfCones {
    ConicResult finish(TwoForms forms, ConicResult result, double tolerance, Progress progress);
  }

  private ConicResult inPlace(TwoForms forms, ConicResult result, OfCones cones) {
    return forms.conic().polyhedral()
        ? Finish.of(forms, result, tolerance, progress)
        : cones.finish(forms, result, tolerance, progress);
  }

  private ConicResult gathered(TwoForms forms, ConicResult result, OfCones cones) {
    BoundedProblem own = forms.bounded();
    Team team = own.team();
    if (team.alone()
        || team.sum((double) own.a().entries() + own.p().entries() + own.size()) > mostGathered) {
      return inPlace(forms, result, cones);
    }
    double constant = team.sum(own.constant());
    Verdict verdict =
        team.decide(
            Part.of(own, forms.toBounded(result.claim(), result.point())),
            parts -> {
              progress.agreeWith(Alone.TEAM);
              Verdict whole = onLeader(new JoinedParts(parts), constant, result, cones);
              progress.agreeWith(team);
              return whole;
            });
    PartValues share = verdict.shares().get(team.rank());
    ConicResult judged = result.with(verdict.status(), verdict.quality());
    return judged.with(
        forms.toConic(new BoundedPoint(judged.claim(), share.values(), share.duals())),
        result.rows());
  }

  private Verdict onLeader(JoinedParts parts, double constant, ConicResult found, OfCones cones) {
    Part whole = parts.whole();
    TwoForms joined = TwoForms.of(whole.problem(Alone.TEAM, constant));
    ConicPoint point =
        joined.toConic(new BoundedPoint(found.claim(), whole.startX(), whole.startDuals()));
    // By way of the conic form, the rows that bound the linking columns become their bounds again.
    ConicResult result =
        inPlace(TwoForms.of(joined.conic()), found.with(point, found.rows()), cones);
    return new Verdict(
        result.status(),
        result.quality(),
        parts.shares(joined.toBounded(result.claim(), result.point())));
  }
}
