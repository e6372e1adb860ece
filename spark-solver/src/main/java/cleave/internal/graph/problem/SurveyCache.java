package cleave.internal.graph.problem;

import org.jspecify.annotations.Nullable;

/** The survey of the last f, for the methods that take turns on one matrix. */
public final class SurveyCache {
  private @Nullable GraphTask asked;
  private @Nullable TermSurvey survey;

  /** The survey of the task's f. It is taken around Ax unless the last task had the same rows. */
  @SuppressWarnings("ReferenceEquality") // the same task object means "carry on"
  public TermSurvey of(GraphTask task, double[] x) {
    if (survey == null || (task != asked && !task.sameRowsAs(asked))) {
      survey = FirstMetric.survey(task, x);
    }
    asked = task;
    return survey;
  }

  /** Makes the next survey a fresh one, since x has moved far. */
  public void forget() {
    survey = null;
  }
}
