package cleave.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cleave.internal.device.ColumnSums;
import cleave.internal.device.CpuDevice;
import cleave.internal.device.DeviceMatrix;
import cleave.internal.device.DeviceVector;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.Test;

/** A matrix of lent rows is the matrix of their copies. */
public class LentRowsTest {
  private static final int COLUMNS = 37;
  private static final int BATCH = 1001;
  private static final int GAP = 52;

  private final double[][] rows = new double[3 * BATCH][];
  private final HostMatrixBuilder lent = new HostMatrixBuilder(COLUMNS);
  private final HostMatrixBuilder copied = new HostMatrixBuilder(COLUMNS);

  public LentRowsTest() {
    SplittableRandom random = new SplittableRandom(1);
    Arrays.setAll(rows, i -> random.doubles(COLUMNS).toArray());
  }

  @Test
  public void theyAreNotCopiedUntilASparseRowComes() {
    add(0, BATCH);
    add(BATCH, 2 * BATCH);
    Arrays.fill(rows[2 * BATCH], 1, COLUMNS, 0);
    for (HostMatrixBuilder builder : List.of(lent, copied)) {
      builder.addSparse(new int[] {0}, rows[2 * BATCH], 0, 1);
    }
    add(2 * BATCH + 1, 3 * BATCH);
    HostMatrix matrix = lent.build();

    assertThat(lent.fingerprint()).isEqualTo(copied.fingerprint());
    assertThat(entries(matrix)).isDeepEqualTo(rows);
    assertThat(entries(SerializationUtils.clone(matrix))).isDeepEqualTo(rows);
    assertThat(entries(matrix.slice(3, 2500))).isDeepEqualTo(Arrays.copyOfRange(rows, 3, 2500));
    assertThat(moments(matrix)).containsExactly(moments(copied.build()), within(1e-9));
    assertThat(lentRows(matrix)).isEqualTo(2 * BATCH);
  }

  @Test
  public void shortRunsAreCopied() {
    for (int row = 0; row < rows.length; row += 7) {
      add(row, row + 7);
    }
    HostMatrix matrix = lent.build();
    assertThat(entries(matrix)).isDeepEqualTo(rows);
    assertThat(lentRows(matrix)).isEqualTo(7);
  }

  @Test
  public void manyReadsEndInACopyAndNeverChangeTheResult() {
    add(0, BATCH);
    HostMatrix matrix = lent.build();
    DeviceMatrix onDevice = CpuDevice.best().matrix(matrix);
    double[] first = normalProduct(onDevice);
    assertThat(first)
        .containsExactly(normalProduct(CpuDevice.best().matrix(copied.build())), within(1e-8));
    assertThat(lentRows(matrix)).isEqualTo(BATCH);
    for (int read = 0; read < 100; read++) {
      assertThat(normalProduct(onDevice)).isEqualTo(first);
    }
    assertThat(lentRows(matrix)).isZero();
  }

  @Test
  public void anEntryThatIsNotFiniteIsRefused() {
    rows[6][2] = Double.NaN;
    assertThatThrownBy(() -> add(0, BATCH))
        .isInstanceOfSatisfying(BadEntryException.class, e -> assertThat(e.column()).isEqualTo(2));
    assertThat(lent.rows()).isEqualTo(6);
  }

  private void add(int from, int to) {
    int stride = GAP + Double.BYTES * COLUMNS;
    ByteBuffer bytes = ByteBuffer.allocate((to - from) * stride).order(ByteOrder.nativeOrder());
    for (int row = from; row < to; row++) {
      int start = (row - from) * stride + GAP;
      bytes.position(start).asDoubleBuffer().put(rows[row]);
      lent.lendDense(bytes.array(), start);
      copied.addDense(rows[row], 0);
    }
  }

  private double[] normalProduct(DeviceMatrix matrix) {
    double[] sum = new double[COLUMNS];
    DeviceVector y = CpuDevice.best().vector(matrix.rows());
    matrix.sweep(rows[0], y, tile -> {}, y, sum);
    return sum;
  }

  private static double[] moments(HostMatrix matrix) {
    double[] sums = new double[2 * COLUMNS];
    ColumnSums.add(matrix, null, sums);
    return sums;
  }

  private static double[][] entries(HostMatrix matrix) {
    double[][] entries = new double[matrix.rows()][COLUMNS];
    matrix.forEachRow(
        (i, panel, local) -> panel.visitRow(local, (j, value) -> entries[i][j] = value));
    return entries;
  }

  private static int lentRows(HostMatrix matrix) {
    return matrix.panels().stream()
        .filter(panel -> ((DensePanel) panel).lent())
        .mapToInt(Panel::rows)
        .sum();
  }
}
