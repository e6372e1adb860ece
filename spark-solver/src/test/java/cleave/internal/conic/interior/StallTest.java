package cleave.internal.conic.interior;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.Test;

public class StallTest {
  /** The iterations that a run gets if its error stands still and μ falls by 4% in each. */
  private static int iterations(double error, double degree) {
    Stall stall = new Stall(1);
    int count = 1;
    while (count < 100 && !stall.after(error, 1, Math.pow(0.96, count), degree, false)) {
      count++;
    }
    return count;
  }

  @Test
  public void slowStepsAreAStallUnlessTheProblemIsLargeAndFarFromSolved() {
    assertThat(iterations(0.4, 100)).isLessThan(20);
    assertThat(iterations(1e-7, 40_000)).isLessThan(20);
    assertThat(iterations(0.4, 40_000)).isEqualTo(100);
  }
}
