package cleave.internal.conic.finish;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cleave.core.Status;
import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.run.Progress;
import java.util.ArrayList;
import java.util.List;
import org.junit.Test;

public class EffortTest {
  @Test
  public void longPivotingLogsItsPointsAndBriefPivotingNone() {
    List<BoundedPoint> log = new ArrayList<>();
    Effort effort = new Effort(FinishTuning.MOST_WORK, () -> {}, log::add);
    for (int step = 1; step <= 9; step++) {
      effort.spend(FinishTuning.LOGGED_WORK / 4);
      effort.reach(new BoundedPoint(Status.OPTIMAL, new double[] {step}, new double[1]));
    }
    assertThat(log).extracting(point -> point.x()[0]).containsExactly(4.0, 8.0);
  }

  @Test
  public void theTimeLimitEndsAnyWork() {
    Runnable late =
        () -> {
          throw new Progress.OutOfTime();
        };
    Effort effort = new Effort(FinishTuning.MOST_WORK, late, point -> {});
    assertThatThrownBy(() -> effort.spend(1)).isInstanceOf(Progress.OutOfTime.class);
  }
}
