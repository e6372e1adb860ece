package cleave.internal.graph.finish;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.glm.Fit;
import cleave.internal.glm.FitData;
import cleave.internal.glm.FitSpec;
import cleave.internal.glm.LinearFitter;
import cleave.internal.glm.Loss;
import cleave.internal.matrix.HostMatrix;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.Test;

/** The finish leaves out of its Gram matrices the columns that depend on others. */
public class DependentColumnsTest {
  /** Of two indicators with 4 and 9 rows, and an intercept. */
  private static final double[] GRAM = {4, 0, 4, 0, 9, 9, 0, 0, 13};

  @Test
  public void aStepCancelsTheGradientOfADependentColumnOnlyIfItAgrees() {
    NewtonFactor factor = NewtonFactor.ofGram(GRAM, 3, new int[] {2, 0, 1}, 2).orElseThrow();
    double[] sizes = {1, 1, 1};
    assertThat(factor.step(new double[] {4, 18, 22}))
        .containsExactly(new double[] {1, 0, -2}, within(1e-12));
    assertThat(factor.cancels(new double[] {4, 18, 22}, 1e-10, sizes)).isTrue();
    assertThat(factor.cancels(new double[] {4, 17, 22}, 1e-10, sizes)).isFalse();
  }

  @Test
  public void aWrongRankIsRefused() {
    assertThat(NewtonFactor.ofGram(GRAM, 3, new int[] {2, 0, 1}, 1)).isEmpty();
    assertThat(NewtonFactor.ofGram(GRAM, 3, new int[] {2, 0, 1}, 3)).isEmpty();
  }

  @Test
  public void indicatorsWithHeavyTailsEndAtTheirGroupsMedians() {
    int groups = 30;
    int size = 701;
    Random random = new Random(1);
    int[] group = IntStream.range(0, groups * size).map(i -> i / size).toArray();
    double[] labels =
        Arrays.stream(group).mapToDouble(k -> k + Math.exp(4 * random.nextGaussian())).toArray();
    Fit fit =
        LinearFitter.fit(
            FitData.of(HostMatrix.unitRows(groups, group), labels, null),
            true,
            FitSpec.of(Loss.QUANTILE, 0.5),
            Settings.defaults());
    assertThat(fit.result().status()).isEqualTo(Status.OPTIMAL);
    assertThat(fit.result().outcome().finish()).isNotNull();
    for (int k = 0; k < groups; k++) {
      double median = Arrays.stream(labels, k * size, (k + 1) * size).sorted().toArray()[size / 2];
      assertThat(fit.intercept() + fit.coefficients()[k]).isCloseTo(median, within(1e-7));
    }
  }
}
