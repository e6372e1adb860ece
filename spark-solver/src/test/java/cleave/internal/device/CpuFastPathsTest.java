package cleave.internal.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cleave.internal.blas.Blas;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.Test;

/** The kernels that only large or special matrices reach. */
public class CpuFastPathsTest {
  @Test
  public void aLargeGramMatrixIsTheSumOfOuterProducts() {
    for (int n : new int[] {1, 3, 12, 16, 17, 53, 203}) {
      int count = 131;
      double[] rows = new Random(n).doubles(n * count, -1, 1).toArray();
      double[] expected = new double[n * n];
      for (int k = 0; k < count; k++) {
        for (int j = 0; j < n; j++) {
          for (int i = j; i < n; i++) {
            expected[j * n + i] += (k < 2 ? 2 : 1) * rows[k * n + i] * rows[k * n + j];
          }
        }
      }
      try (GramSum sum = Kernels.best().gramSum(n, 5e8)) {
        for (int k = 0; k < count; k++) {
          sum.add(k < 2 ? Math.sqrt(2) : 1, rows, k * n);
        }
        assertThat(sum.finish()).containsExactly(expected, within(1e-12));
      }
    }
  }

  @Test
  public void aFactorIsRecoveredFromItsSquare() {
    for (int n : new int[] {1, 47, 48, 49, 125}) {
      Random random = new Random(n);
      double[] factor = new double[n * n];
      Arrays.setAll(
          factor, k -> k % n < k / n ? 0 : random.nextDouble() + (k % n == k / n ? n : 0));
      double[] square = new double[n * n];
      Blas.forWork(0).syrk(n, n, 1, factor, 0, square);
      double[] indefinite = square.clone();
      indefinite[n * n - 1] = 0;
      assertThat(Kernels.best().cholesky(n, square, 5e8)).isTrue();
      assertThat(square).containsExactly(factor, within(1e-12));
      assertThat(Kernels.best().cholesky(n, indefinite, 5e8)).isFalse();
    }
  }

  @Test(timeout = 120_000)
  public void kernelsGiveTheSameBitsBeforeAndAfterTheirWarmUp() {
    int n = 53;
    double[] rows = new Random(n).doubles(11 * n, -1, 1).toArray();
    Supplier<double[]> normalProduct =
        () -> {
          double[] y = new double[11];
          double[] sum = new double[n];
          Kernels.best().multiplyRows(rows, 0, y.length, n, rows, y, 0);
          Kernels.best().addRows(rows, 0, y.length, n, y, 0, sum);
          return sum;
        };
    double[] before = normalProduct.get();
    KernelWarmUp.start();
    KernelWarmUp.await();
    assertThat(normalProduct.get()).isEqualTo(before);
  }
}
