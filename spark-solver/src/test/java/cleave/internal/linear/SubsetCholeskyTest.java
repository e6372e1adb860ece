package cleave.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import org.junit.Test;

public class SubsetCholeskyTest {
  @Test
  public void itSolvesTheMembersSystemAfterFewChangesOrMany() {
    int n = 150;
    Random random = new Random(1);
    double[][] rows = new double[n][];
    Arrays.setAll(rows, i -> random.doubles(n + 20, -1, 1).toArray());
    double[] matrix = new double[n * n];
    Arrays.setAll(matrix, k -> Dense.dot(rows[k / n], rows[k % n]));
    SubsetCholesky factor = new SubsetCholesky(n, matrix);
    BitSet members = new BitSet();
    for (int changes : new int[] {0, 1, 3, 200, 1, 2, 4, 1, 90, 2, 3, 3, 1}) {
      random.ints(changes, 0, n).forEach(members::flip);
      factor.select(members::get);
      double[] b = random.doubles(n).toArray();
      double[] x = b.clone();
      factor.solve(x);
      for (int i = 0; i < n; i++) {
        double row = Dense.dot(Arrays.copyOfRange(matrix, i * n, i * n + n), x);
        assertThat(members.get(i) ? row - b[i] : x[i]).isCloseTo(0, within(1e-9));
      }
    }
  }
}
