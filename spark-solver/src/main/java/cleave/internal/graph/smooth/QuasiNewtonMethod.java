package cleave.internal.graph.smooth;

import cleave.internal.graph.check.Outcome;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.TermSurvey;
import cleave.internal.run.Progress;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The quasi-Newton method for one matrix. It keeps what it knows of f from solve to solve. */
public final class QuasiNewtonMethod {
  private @Nullable GraphTask lastTask;
  private @Nullable SmoothRows rows;
  private @Nullable ModelKeeper keeper;
  private @Nullable WorkingSet working;
  private @Nullable QuasiNewtonIteration iteration;

  /** Whether f is a loss, and g has only a ridge, a kink and bounds for each column. */
  public static boolean suits(GraphTask task, TermSurvey f) {
    return f.loss()
        && f.boundedBelow()
        && f.curvature() + f.slopeSquares() + f.kinks() > 0
        && task.engine().extra().isEmpty()
        && KinkedTerms.covers(task.g())
        && TermSurvey.boundedBelow(task.g())
        && (task.centre() == null || task.g().constant(task.columns() - 1));
  }

  /**
   * Solves, or carries on with the same task after a lost worker. There is no outcome if the method
   * is stuck, or has taken {@code patience} iterations.
   */
  @SuppressWarnings("ReferenceEquality") // the same task object means "carry on"
  public Optional<Outcome> solve(
      GraphTask task, TermSurvey survey, double[] start, double patience, Progress progress) {
    if (task != lastTask) {
      iteration = null;
      if (!task.sameRowsAs(lastTask)) {
        rows = null;
        keeper = null;
        working = null;
      }
      lastTask = task;
    }
    if (rows == null) {
      rows = new SmoothRows(task, start, survey);
    } else {
      rows.restore(task.engine());
    }
    if (iteration == null) {
      KinkedTerms g = new KinkedTerms(task.g());
      if (keeper == null) {
        keeper = new ModelKeeper(task, rows, g);
      } else {
        keeper.begin(task, g);
      }
      working = working == null ? new WorkingSet(rows, keeper.counts()) : working;
      iteration =
          new QuasiNewtonIteration(
              task, g, survey, new QuasiNewtonIteration.Kept(rows, keeper, working), start);
    }
    return iteration.run(progress, patience);
  }

  /** The last point that it accepted. */
  public double[] point() {
    return Objects.requireNonNull(iteration).point();
  }
}
