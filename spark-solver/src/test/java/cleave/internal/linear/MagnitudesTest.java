package cleave.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.Test;

public class MagnitudesTest {
  @Test
  public void picksWhatSortingWouldWithManyTiesOrNone() {
    Random random = new Random(1);
    for (int length = 1; length < 200; length++) {
      int kinds = length % 2 == 0 ? 3 : 1_000_000;
      double[] sizes = random.ints(length, 1, kinds).asDoubleStream().toArray();
      double[] values = Arrays.copyOf(sizes, length + 2);
      Arrays.setAll(values, k -> random.nextBoolean() ? values[k] : -values[k]);
      values[length] = Double.NEGATIVE_INFINITY;
      Arrays.sort(sizes);
      assertThat(new Magnitudes(values).median()).isEqualTo(sizes[length / 2]);
      assertThat(new Magnitudes(values).quantile(0.75)).isEqualTo(sizes[(length - 1) * 3 / 4]);
    }
  }

  @Test
  public void zerosAndInfinitiesHaveNoSize() {
    assertThat(new Magnitudes(new double[] {0, Double.POSITIVE_INFINITY}).median()).isZero();
  }
}
