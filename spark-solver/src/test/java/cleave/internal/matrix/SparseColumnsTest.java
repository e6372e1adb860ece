package cleave.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import cleave.internal.device.ColumnSums;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.Test;

/** Selecting and summing the columns of sparse rows. */
public class SparseColumnsTest {
  private static final int ROWS = 3000;
  private static final int COLUMNS = 200;

  /** Row i has i + 1 in one of the first 50 even columns, and -1 in one of the other 50. */
  private final HostMatrix matrix = twoEntriesInEachRow();

  @Test
  public void droppingEmptyColumnsSharesTheValues() {
    int[] even = IntStream.range(0, COLUMNS / 2).map(j -> 2 * j).toArray();
    HostMatrix selected = matrix.select(even);
    assertSelected(selected, even);
    assertThat(selected.panels().get(1).values()).isSameAs(matrix.panels().get(1).values());
  }

  @Test
  public void droppingAUsedColumnDropsItsEntries() {
    int[] kept = IntStream.range(0, COLUMNS).filter(j -> j != 198).toArray();
    assertSelected(matrix.select(kept), kept);
  }

  @Test
  public void rowsAndColumnsAreCopiedWhateverTheWidth() {
    for (int width : new int[] {10, HostMatrixBuilder.MAX_COLUMNS}) {
      HostMatrix rows = HostMatrix.unitRows(width, new int[] {7, width - 1, 2, 7});
      int[] kept = {0, 7, width - 1};
      assertThat(dense(rows.select(kept)))
          .isEqualTo(new double[][] {{0, 1, 0}, {0, 0, 1}, {0, 0, 0}, {0, 1, 0}});
      assertThat(dense(Submatrix.of(rows, new int[] {1, 2}, kept)))
          .isEqualTo(new double[][] {{0, 0, 1}, {0, 0, 0}});
    }
  }

  @Test
  public void termsAndTheirSquaresAreSummed() {
    double[] r = new double[ROWS];
    r[1] = 2;
    r[51] = -1;
    double[] expected = new double[2 * COLUMNS];
    expected[2 * 2] = 4 - 52;
    expected[2 * 2 + 1] = 16 + 52 * 52;
    expected[2 * 102] = -2 + 1;
    expected[2 * 102 + 1] = 4 + 1;
    double[] out = new double[2 * COLUMNS];
    ColumnSums.addTerms(matrix, r, out);
    assertThat(out).containsExactly(expected);
  }

  private void assertSelected(HostMatrix selected, int[] kept) {
    double[][] expected = dense(matrix);
    Arrays.setAll(expected, i -> Arrays.stream(kept).mapToDouble(j -> expected[i][j]).toArray());
    assertThat(dense(selected)).isEqualTo(expected);
  }

  private static double[][] dense(HostMatrix host) {
    double[][] rows = new double[host.rows()][host.columns()];
    host.forEachRow((i, panel, local) -> panel.visitRow(local, (j, value) -> rows[i][j] = value));
    return rows;
  }

  private static HostMatrix twoEntriesInEachRow() {
    HostMatrixBuilder builder = new HostMatrixBuilder(COLUMNS);
    for (int i = 0; i < ROWS; i++) {
      int column = 2 * (i % 50);
      builder.addSparse(new int[] {column, 100 + column}, new double[] {i + 1, -1}, 0, 2);
    }
    return builder.build();
  }
}
