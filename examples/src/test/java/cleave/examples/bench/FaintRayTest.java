package cleave.examples.bench;

import static org.assertj.core.api.Assertions.assertThat;

import cleave.core.Settings;
import cleave.core.Status;
import org.junit.Test;

/** Unbounded problems with a point whose duals are so large that they miss by under 1e-12. */
public class FaintRayTest {
  @Test
  public void noneIsCalledOptimal() {
    for (int seed : new int[] {914, 2459, 5149}) {
      AwkwardProblem known = AwkwardProblem.of(seed, AwkwardShape.PLAIN);
      assertThat(known.status()).isEqualTo(Status.UNBOUNDED);
      assertThat(known.problem().solve(Settings.defaults()).status())
          .as("seed %d", seed)
          .isIn(Status.UNBOUNDED, Status.NUMERICAL_ERROR);
    }
  }
}
