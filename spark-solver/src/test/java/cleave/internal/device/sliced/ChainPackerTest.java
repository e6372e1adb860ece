package cleave.internal.device.sliced;

import static org.assertj.core.api.Assertions.assertThat;

import cleave.internal.matrix.HostMatrixBuilder;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.Test;

/** Which rows the nesting of columns shortens. */
public class ChainPackerTest {
  private static final int TOWN = 0;
  private static final int REGION = 64;
  private static final int COUNTRY = 80;
  private static final int CONSTANT = 84;

  @Test
  public void aTownStandsForItsRegionAndCountry() {
    HotColumns hot = places(true);
    assertThat(packed(hot, TOWN + 21, REGION + 5, COUNTRY + 1, CONSTANT))
        .containsExactly(hot.slots[TOWN + 21], hot.slots[CONSTANT]);
  }

  @Test
  public void withoutTheCountryEachStandsAlone() {
    HotColumns hot = places(true);
    assertThat(packed(hot, TOWN + 21, REGION + 5))
        .containsExactlyInAnyOrder(alone(hot, TOWN + 21), alone(hot, REGION + 5));
  }

  @Test
  public void aRegionIsCountedOnceForTwoTowns() {
    HotColumns hot = places(true);
    assertThat(packed(hot, TOWN + 20, TOWN + 21, REGION + 5, COUNTRY + 1))
        .containsExactly(hot.slots[TOWN + 20], alone(hot, TOWN + 21));
  }

  @Test
  public void independentColumnsHaveNoParents() {
    assertThat(places(false).parents).isEmpty();
  }

  private static HotColumns places(boolean nested) {
    SplittableRandom random = new SplittableRandom(1);
    HostMatrixBuilder builder = new HostMatrixBuilder(CONSTANT + 1);
    for (int i = 0; i < 2000; i++) {
      int town = random.nextInt(64);
      int region = nested ? town / 4 : random.nextInt(16);
      int country = nested ? region / 4 : random.nextInt(4);
      int[] columns = {TOWN + town, REGION + region, COUNTRY + country, CONSTANT};
      builder.addSparse(columns, new double[] {1, 1, 1, 1}, 0, columns.length);
    }
    return new HotColumns(builder.build());
  }

  private static char alone(HotColumns hot, int column) {
    return (char) (hot.alone + hot.slots[column]);
  }

  private static char[] packed(HotColumns hot, int... columns) {
    char[] slots = new char[columns.length];
    for (int k = 0; k < slots.length; k++) {
      slots[k] = hot.slots[columns[k]];
    }
    return Arrays.copyOf(slots, new ChainPacker(hot).pack(slots, 0, slots.length));
  }
}
