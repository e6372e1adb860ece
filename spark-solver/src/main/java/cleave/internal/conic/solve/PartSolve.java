package cleave.internal.conic.solve;

import cleave.core.Method;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.conic.bordered.Corner;
import cleave.internal.conic.bordered.DriverParts;
import cleave.internal.conic.bordered.Part;
import cleave.internal.conic.bordered.PartValues;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.check.Quality;
import cleave.internal.conic.check.RowErrors;
import cleave.internal.conic.check.WorstRow;
import cleave.internal.conic.interior.InteriorPoint;
import cleave.internal.conic.problem.Border;
import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.problem.DataChecks;
import cleave.internal.conic.problem.TwoForms;
import cleave.internal.engine.BlockData;
import cleave.internal.engine.Engine;
import cleave.internal.linear.sparse.TooCostlyException;
import cleave.internal.run.Progress;
import cleave.internal.team.Alone;
import cleave.internal.team.Team;
import cleave.internal.team.TeamFiles;
import cleave.internal.team.TeamRun;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The program that each copy in a team runs on its part: presolve, the interior method and the
 * finish, as for a problem in one piece.
 *
 * @param sign by which P was multiplied, for the message if it is not convex; 0 if that is known
 * @param iterations the user's limit, or 0
 * @param cautious whether to give way to another method where memory may run short
 */
record PartSolve(
    double constant,
    double sign,
    double tolerance,
    boolean presolve,
    int iterations,
    boolean cautious,
    ConicDispatch.Budget budget)
    implements TeamRun.Program<PartValues> {
  /** A solve's memory for a unit of {@link DriverParts#work}, with room for its garbage. */
  private static final double BYTES_PER_WORK = 140;

  /**
   * How a copy's solve ended.
   *
   * @param result without a point. Its worst row is a line, after a rank in the high half
   */
  record Ended(ConicResult result, PartValues values) {}

  static PartSolve of(
      double constant,
      double sign,
      Settings settings,
      boolean cautious,
      ConicDispatch.Budget budget) {
    // A checkpoint holds iterates of the problem as it was given.
    boolean presolve = settings.presolve() && settings.checkpoint().isEmpty();
    return new PartSolve(
        constant,
        sign,
        settings.tolerance(),
        presolve,
        settings.maxIterations().orElse(0),
        cautious,
        budget);
  }

  @Override
  public PartValues run(Team team, BlockData data) {
    return solve(team, data.content(Part.Holder.class).part(), new Progress(settings(), 1))
        .values();
  }

  /** Runs the team, and makes the outcome from the leader's end and the members' values. */
  <R> R lead(
      Engine engine,
      boolean mortal,
      @Nullable TeamFiles files,
      Corner corner,
      Progress progress,
      BiFunction<Ended, TeamRun.Results<PartValues>, R> outcome) {
    Part leading = corner.leadingPart();
    try {
      return TeamRun.run(
          engine,
          mortal,
          files,
          team -> solve(team, leading, progress),
          this,
          (ended, members) ->
              outcome.apply(new Ended(ended.result(), corner.values(ended.values())), members));
    } finally {
      progress.agreeWith(Alone.TEAM);
    }
  }

  private Settings settings() {
    Settings settings =
        Settings.defaults()
            .withMethod(Method.INTERIOR)
            .withTolerance(tolerance)
            .withPresolve(presolve);
    return iterations > 0 ? settings.withMaxIterations(iterations) : settings;
  }

  private Ended solve(Team team, Part part, Progress progress) {
    progress.agreeWith(team);
    BoundedProblem problem = part.problem(team, constant);
    Border border = problem.border();

    TooCostlyException.unless(
        team, !cautious || BYTES_PER_WORK * DriverParts.work(problem) <= team.heapBytes());
    TooCostlyException.unless(
        team,
        InteriorPoint.supports(part.cones()),
        "a cone has no barrier for the interior method");
    if (sign != 0 && team.any(part.p().entries() > 0)) {
      DataChecks.requireSemidefinite(part.p(), border, sign);
    }
    ConicPoint none = ConicPoint.zero(0, 0);
    if (team.any(part.crossed())) {
      // The two bounds' duals are the certificate, and cancel in their line's.
      return new Ended(
          ConicResult.of(Status.INFEASIBLE, none, 1, Quality.UNKNOWN, Method.INTERIOR)
              .noting("a lower bound exceeds its upper bound"),
          part.values(
              border, Status.INFEASIBLE, new double[part.columns()], new double[problem.size()]));
    }
    TwoForms forms = TwoForms.of(problem);
    ConicResult result =
        new ConicDispatch(settings(), new LocalSplitting(), budget, progress)
            .solve(forms, part.start(border).map(forms::toConic).orElse(null));
    if (result.status() == Status.OPTIMAL && border.columns() > 0) {
      result = confined(part, forms, result);
    }
    BoundedPoint point = forms.toBounded(result.claim(), result.point());
    return new Ended(
        new ConicResult(
            result.status(),
            none,
            result.quality(),
            Method.INTERIOR,
            "",
            List::of,
            byLine(team, forms, result.worst())),
        part.values(border, result.status(), point.x(), point.duals()));
  }

  /**
   * A linking variable's bounds were checked as a row. The other rows must bear its move into them.
   */
  private ConicResult confined(Part part, TwoForms forms, ConicResult result) {
    ConicPoint found = result.point();
    ConicPoint point =
        new ConicPoint(part.confined(forms.conic().border(), found.x()), found.y(), found.s());
    RowErrors rows = RowErrors.of(forms.conic(), Status.OPTIMAL, point, tolerance);
    return rows.hold()
        ? result.with(point, result.rows())
        : result.with(Status.NUMERICAL_ERROR, point, result.quality()).naming(rows.worst());
  }

  /** Only the copy that holds a conic row knows its line. */
  private static WorstRow byLine(Team team, TwoForms forms, WorstRow worst) {
    boolean own = worst.row() >> Integer.SIZE == team.rank();
    long line = own ? (long) team.rank() << Integer.SIZE | forms.owner((int) worst.row()) : -1;
    return new WorstRow(team.merge(line, Math::max), worst.excess(), worst.worth());
  }
}
