package cleave.internal.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cleave.core.Precision;
import cleave.internal.matrix.DensePanel;
import cleave.internal.matrix.HostMatrix;
import cleave.internal.matrix.HostMatrixBuilder;
import cleave.internal.matrix.Panel;
import cleave.internal.matrix.SparsePanel;
import cleave.internal.matrix.SparseRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.Test;

/** The sliced layout against the definitions of the products, at awkward sizes. */
public class SparseProductsTest {
  private static final int WIDE = 150_000;

  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  public void everyKindOfValueInFewRows() {
    List<DoubleSupplier> kinds =
        List.of(
            () -> 1,
            () -> 0,
            () -> random.nextInt(50) == 0 ? 2 : 1,
            () -> random.nextInt(5) == 0 ? random.nextDouble() : -0.1,
            () -> random.nextInt(-9, 9),
            () -> random.nextDouble(-1, 1));
    for (DoubleSupplier kind : kinds) {
      for (int rows : new int[] {1, 7, 8, 9, 1025}) {
        HostMatrix host = new HostMatrix(90, List.of(panel(rows, 90, i -> (7 * i + 3) % 41, kind)));
        check(host, Precision.DOUBLE);
        check(host, Precision.SINGLE);
      }
    }
  }

  @Test
  public void rowsWithoutEntries() {
    check(new HostMatrix(3, List.of(panel(600, 3, i -> 0, () -> 1))), Precision.DOUBLE);
    check(new HostMatrix(0, List.of(panel(2, 0, i -> 0, () -> 1))), Precision.DOUBLE);
  }

  @Test
  public void oneRowThatTouchesMoreColumnsThanSixteenBitsCount() {
    Panel panel = panel(1300, WIDE, i -> i == 170 ? 100_000 : i % 3, random::nextDouble);
    check(new HostMatrix(WIDE, List.of(panel)), Precision.DOUBLE);
    check(new HostMatrix(WIDE, List.of(panel)), Precision.SINGLE);
  }

  @Test
  public void moreRowsAndColumnsThanSixteenBitsCount() {
    Panel ones = panel(65_536, WIDE, i -> i % 4, () -> 1);
    Panel mixed = panel(65_537, WIDE, i -> i % 5, () -> random.nextInt(4) == 0 ? 0.7 : 0.3);
    check(new HostMatrix(WIDE, List.of(ones, mixed)), Precision.DOUBLE);
  }

  @Test
  public void nestedCategoriesWithCollisionsGapsAndOddValues() {
    for (int n : new int[] {500, 20_000}) {
      HostMatrixBuilder builder = new HostMatrixBuilder(n);
      SparseRow row = new SparseRow();
      for (int i = 0; i < 4000; i++) {
        double scale = i % 3 + 0.1;
        row.add(0, scale);
        for (int field = 0; field < 3; field++) {
          int id = (int) Math.pow(300, random.nextDouble());
          // Fields 1 and 2 share their groups, so two ids in a row may have one parent.
          int[] keys = {1000 * field + id, -1000 * Math.min(field, 1) - id / 2, 9000 + id / 8};
          for (int key : keys) {
            int accident = random.nextInt(60);
            if (accident > 0) {
              row.add(new SplittableRandom(key).nextInt(n), accident == 1 ? 7 : scale);
            }
          }
        }
        row.moveTo(builder);
      }
      check(builder.build(), Precision.DOUBLE);
    }
  }

  @Test
  public void densePanelsBetweenSparseOnes() {
    Panel dense = new DensePanel(5, 20, random.doubles(100).toArray());
    Panel sparse = panel(11, 20, i -> i % 6, random::nextDouble);
    check(new HostMatrix(20, List.of(sparse, dense, sparse)), Precision.DOUBLE);
  }

  @Test
  public void paddingCarriesNoInfinityToOtherRowsOrColumns() {
    SparsePanel panel =
        new SparsePanel(
            3, new int[] {0, 3, 4, 4}, new int[] {0, 1, 2, 3}, new double[] {1, 2, 3, 4});
    DeviceMatrix a = CpuDevice.best().matrix(new HostMatrix(4, List.of(panel)));
    double infinity = Double.POSITIVE_INFINITY;
    CpuVector y = new CpuVector(new double[3]);
    double[] sum = new double[4];
    a.sweep(new double[] {infinity, 1, 1, 1}, y, tile -> {}, y, sum);
    assertThat(y.values()).containsExactly(infinity, 4, 0);
    assertThat(sum).containsExactly(infinity, infinity, infinity, 16);
  }

  @Test
  public void aCopyMadeAgainAfterAFailedSweepGivesTheSameBits() {
    Panel panel = panel(4000, WIDE, i -> i % 60, random::nextDouble);
    DeviceMatrix a = CpuDevice.best().matrix(new HostMatrix(WIDE, List.of(panel)));
    double[] x = random.doubles(WIDE).toArray();
    CpuVector y = new CpuVector(new double[4000]);
    double[] before = new double[WIDE];
    a.sweep(x, y, tile -> {}, y, before);
    int[] tilesLeft = {2};
    assertThatThrownBy(
            () -> a.sweep(x, y, tile -> tile.fill(1 / tilesLeft[0]--, y), y, new double[WIDE]))
        .isInstanceOf(ArithmeticException.class);
    a.close();
    double[] after = new double[WIDE];
    a.sweep(x, y, tile -> {}, y, after);
    assertThat(after).isEqualTo(before);
  }

  /** Each row has one column from each of equal ranges. */
  private SparsePanel panel(int rows, int n, IntUnaryOperator length, DoubleSupplier value) {
    int[] starts = new int[rows + 1];
    IntStream.Builder indices = IntStream.builder();
    for (int i = 0; i < rows; i++) {
      int count = length.applyAsInt(i);
      for (int k = 0; k < count; k++) {
        indices.add(k * (n / count) + random.nextInt(n / count));
      }
      starts[i + 1] = starts[i] + count;
    }
    double[] values = new double[starts[rows]];
    Arrays.setAll(values, k -> value.getAsDouble());
    return new SparsePanel(rows, starts, indices.build().toArray(), values);
  }

  private void check(HostMatrix host, Precision precision) {
    int m = host.rows();
    int n = host.columns();
    double[] x = random.doubles(n, -1, 1).toArray();
    double[] weights = random.doubles(m).toArray();
    double[] product = new double[m];
    double[] rowSquares = new double[m];
    double[] transposed = new double[n];
    double[] squares = new double[n];
    double[] swept = new double[n];
    List<Entry> entries = entries(host, precision);
    for (Entry e : entries) {
      product[e.row] += e.value * x[e.column];
      rowSquares[e.row] += e.value * e.value * x[e.column];
      transposed[e.column] += e.value * weights[e.row];
      squares[e.column] += e.value * e.value * weights[e.row];
    }
    entries.forEach(e -> swept[e.column] += e.value * weights[e.row] * product[e.row]);

    DeviceMatrix a = new CpuDevice(Kernels.best(), precision).matrix(host);
    CpuVector w = new CpuVector(weights);
    CpuVector y = new CpuVector(random.doubles(m).toArray());
    CpuVector r = new CpuVector(new double[m]);
    a.multiply(x, y);
    assertClose(y.values(), product, 0);
    a.rowSquares(x, y);
    assertClose(y.values(), rowSquares, 0);
    assertAdds(transposed, sum -> a.addTransposed(w, sum));
    assertAdds(squares, sum -> a.addColumnSquares(w, sum));
    assertAdds(swept, sum -> a.sweep(x, y, tile -> tile.multiply(w, y, r), r, sum));
    assertClose(y.values(), product, 0);
    assertAdds(swept, sum -> a.sweep(x, y, tile -> tile.multiply(w, y, y), y, sum));
  }

  private record Entry(int row, int column, double value) {}

  private static List<Entry> entries(HostMatrix host, Precision precision) {
    List<Entry> entries = new ArrayList<>();
    boolean single = precision == Precision.SINGLE;
    host.forEachRow(
        (i, panel, local) ->
            panel.visitRow(local, (j, v) -> entries.add(new Entry(i, j, single ? (float) v : v))));
    return entries;
  }

  private static void assertAdds(double[] expected, Consumer<double[]> operation) {
    double[] sum = new double[expected.length];
    Arrays.fill(sum, 3);
    operation.accept(sum);
    assertClose(sum, expected, 3);
  }

  private static void assertClose(double[] actual, double[] expected, double offset) {
    double worst = 0;
    for (int k = 0; k < expected.length; k++) {
      worst =
          Math.max(worst, Math.abs(actual[k] - offset - expected[k]) / (1 + Math.abs(expected[k])));
    }
    assertThat(worst).isLessThan(1e-11);
  }
}
