package cleave.internal.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cleave.function.Functions;
import cleave.internal.term.Terms;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.Test;

public class LossLoopsTest {
  @Test
  public void theExponentialAndTheLogarithmAreRightToTheirLastPlaces() {
    SplittableRandom random = new SplittableRandom(1);
    for (int k = 0; k < 5000; k++) {
      double x = random.nextDouble(-700, 700) * Math.pow(10, -(k % 6));
      double power = StrictMath.exp(x);
      assertThat(LossLoops.exp(x)).isCloseTo(power, within(3 * Math.ulp(power)));
      double small = Math.min(power, 1 / power);
      double log = StrictMath.log1p(small);
      assertThat(LossLoops.log1p(small)).isCloseTo(log, within(5 * Math.ulp(log)));
    }
    assertThat(LossLoops.exp(Double.NaN)).isNaN();
    assertThat(LossLoops.exp(Double.NEGATIVE_INFINITY)).isBetween(0.0, 1e-300);
  }

  @Test
  public void aSumOfLogisticLossesKeepsItsDigitsAtEveryScale() {
    int size = 3000;
    Terms terms = Terms.of(size, Functions.logistic());
    for (double point : new double[] {-60, -20, 0, 40, 1e5}) {
      double[] x = new double[size];
      Arrays.fill(x, point);
      double expected = size * Functions.logistic().value(point);
      assertThat(Kernels.best().value(terms, x, 0, size))
          .isCloseTo(expected, within(1e-13 * expected));
    }
  }
}
