package cleave.internal.device;

import static org.assertj.core.api.Assertions.assertThat;

import cleave.internal.matrix.HostMatrix;
import java.util.Arrays;
import org.junit.Test;

public class ColumnSumsTest {
  private static final int ROWS = 1503;

  @Test
  public void momentsFromPackingSurviveSlicingAndMatchARead() {
    double[][] rows = new double[ROWS][];
    Arrays.setAll(rows, i -> new double[] {i, 2, 0, i == 1400 ? 1e-200 : 0, -1, 3, 4});
    HostMatrix whole = HostMatrix.of(7, rows);
    assertThat(whole.panels().size()).isGreaterThan(1);
    for (int from : new int[] {0, 1, 2, 3, 700}) {
      HostMatrix matrix = whole.slice(from, ROWS);
      assertThat(matrix.hasMoments()).isTrue();
      double[] ones = new double[ROWS - from];
      Arrays.fill(ones, 1);
      double[] packed = new double[14];
      double[] read = new double[14];
      ColumnSums.add(matrix, null, packed);
      ColumnSums.add(matrix, ones, read);

      assertThat(packed).isEqualTo(read); // sums of small whole numbers are exact
      assertThat(packed[0]).isEqualTo((from + ROWS - 1.0) * (ROWS - from) / 2);
      assertThat(packed[3]).isEqualTo(4.0 * (ROWS - from));
      assertThat(packed[5]).as("an empty column").isZero();
      assertThat(packed[7]).as("a square that underflows").isPositive();
    }
  }
}
