package cleave.internal.matrix;

import cleave.core.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Packs rows into panels, checks that they are finite, fingerprints them, and sums the moments of
 * dense ones. Each panel is dense or sparse by the density of the rows before it. Panels double in
 * size, so nothing is copied twice.
 */
public final class HostMatrixBuilder {
  /** The most columns that a matrix may have. */
  public static final int MAX_COLUMNS = 100_000_000;

  private static final int FIRST_CAPACITY = 1 << 12;

  /** Just under 32 MB, which fills whole regions of the G1 collector and is never moved. */
  private static final int MAX_CAPACITY = (1 << 22) - 8;

  /** Above this density the dense kernels are faster, and the Gram matrix much faster. */
  public static final double DENSE_FROM = 0.3;

  /** Moments take the room of two rows, so they are kept only if a full panel holds this many. */
  private static final int ROWS_FOR_MOMENTS = 1 << 7;

  /** If lent panels have fewer entries on average, later rows are copied into larger ones. */
  private static final int LEAST_LENT = 1 << 15;

  private static final long EXPONENT = 0x7ffL << 52;
  private static final long MIXER = 0x9e3779b97f4a7c15L;

  private final int columns;
  private final List<Panel> panels = new ArrayList<>();
  private int capacity = FIRST_CAPACITY;
  private int rows;
  private long nonzeros;
  private long fingerprint;

  private boolean dense;
  private int panelRows;
  private int used;
  private double[] values = new double[0];
  private int[] indices = new int[0];
  private int[] starts = new int[16];
  private double @Nullable [] moments;
  private final DenseWindow window = new DenseWindow();

  /** Rows are lent until one has to be copied, so that the two kinds do not take turns. */
  private boolean lends = true;

  /** The array of the open panel, if its rows are lent, and where in it they are. */
  private byte @Nullable [] lender;

  private int firstByte;
  private int stride;

  /** The last four lent rows. */
  private double[] recent = {};

  public HostMatrixBuilder(int columns) {
    if (columns > MAX_COLUMNS) {
      throw new InputException(
          "the matrix has " + columns + " columns; the limit is " + MAX_COLUMNS);
    }
    this.columns = columns;
  }

  public int columns() {
    return columns;
  }

  public int rows() {
    return rows;
  }

  /** A hash of the rows so far, in order, that does not depend on their format. */
  public long fingerprint() {
    return fingerprint;
  }

  /** Appends the row that starts at {@code offset}. */
  public void addDense(double[] row, int offset) {
    append(row, offset, admit(row, offset));
  }

  /** Appends a row of a panel. */
  void addDense(DensePanel panel, int row) {
    int offset = window.show(panel, row, 1);
    addDense(window.values(), offset);
  }

  /**
   * Appends a row of doubles in the machine's byte order, from an array that will never change.
   * Long runs of evenly spaced rows are not copied: their panel keeps the array.
   */
  public void lendDense(byte[] bytes, int start) {
    if (recent.length == 0) {
      recent = new double[4 * columns];
    }
    if (lender != null && !continues(bytes, start)) {
      lends = (long) rows * columns >= (panels.size() + 1L) * LEAST_LENT;
      closePanel();
    }
    int offset = lender == null ? 0 : panelRows % 4 * columns;
    LentRows.copyRow(bytes, start, columns, recent, offset);
    int count = admit(recent, offset);
    if (lender == null && !(lends && denseSoFar())) {
      append(recent, offset, count);
      return;
    }
    if (lender == null) {
      closePanel();
      dense = true;
      lender = bytes;
      firstByte = start;
      moments = newMoments();
    }
    stride = panelRows == 1 ? start - firstByte : stride;
    endRow();
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean continues(byte[] bytes, int start) {
    return bytes == lender
        && (panelRows == 1 ? start > firstByte : start == firstByte + (long) panelRows * stride)
        && (panelRows + 1L) * columns <= MAX_CAPACITY;
  }

  /** Checks and fingerprints a dense row, and counts its nonzeros. */
  private int admit(double[] row, int offset) {
    long hash = 0;
    long overflow = 0;
    long count = 0;
    for (int j = 0; j < columns; j++) {
      long bits = Double.doubleToRawLongBits(row[offset + j]);
      hash += (bits ^ (bits >>> 32)) * (2L * j + 1);
      overflow |= (bits & EXPONENT) + (1L << 52); // carries into the sign for NaN and infinity
      count += (bits | -bits) >>> 63;
    }
    for (int j = 0; overflow < 0 && j < columns; j++) {
      requireFinite(j, row[offset + j]);
    }
    record((int) count, hash);
    return (int) count;
  }

  private void append(double[] row, int offset, int count) {
    makeRoom(count);
    if (dense) {
      System.arraycopy(row, offset, values, used, columns);
      used += columns;
    } else {
      for (int j = 0; j < columns; j++) {
        if (row[offset + j] != 0) {
          indices[used] = j;
          values[used++] = row[offset + j];
        }
      }
    }
    endRow();
  }

  /** Appends the row held in positions {@code from} to {@code to}, by ascending column. */
  public void addSparse(int[] rowIndices, double[] rowValues, int from, int to) {
    long hash = 0;
    for (int k = from; k < to; k++) {
      int j = rowIndices[k];
      if (j < 0 || j >= columns || (k > from && j <= rowIndices[k - 1])) {
        throw new BadEntryException(rows, j, "the index is out of order or not below " + columns);
      }
      requireFinite(j, rowValues[k]);
      long bits = Double.doubleToRawLongBits(rowValues[k]);
      hash += (bits ^ (bits >>> 32)) * (2L * j + 1);
    }
    record(to - from, hash);
    makeRoom(to - from);
    if (dense) {
      for (int k = from; k < to; k++) {
        values[used + rowIndices[k]] = rowValues[k];
      }
      used += columns;
    } else {
      System.arraycopy(rowIndices, from, indices, used, to - from);
      System.arraycopy(rowValues, from, values, used, to - from);
      used += to - from;
    }
    endRow();
  }

  public HostMatrix build() {
    closePanel();
    return new HostMatrix(columns, panels);
  }

  private void requireFinite(int column, double value) {
    if (!Double.isFinite(value)) {
      throw new BadEntryException(rows, column, "the value is " + value);
    }
  }

  private void record(int count, long hash) {
    fingerprint = Long.rotateLeft((fingerprint + hash + 1) * MIXER, 29);
    nonzeros += count;
  }

  private boolean denseSoFar() {
    return columns > 0 && nonzeros > DENSE_FROM * columns * (rows + 1.0);
  }

  private double @Nullable [] newMoments() {
    return dense && columns <= MAX_CAPACITY / ROWS_FOR_MOMENTS ? new double[2 * columns] : null;
  }

  private void makeRoom(int count) {
    if (lender == null
        && panelRows > 0
        && used + (long) (dense ? columns : count) <= values.length) {
      return;
    }
    closePanel();
    lends = false;
    dense = denseSoFar();
    values = new double[Math.max(capacity, dense ? columns : count)];
    indices = new int[dense ? 0 : values.length];
    moments = newMoments();
    capacity = Math.min(2 * capacity + 8, MAX_CAPACITY);
  }

  private void endRow() {
    if (rows == Integer.MAX_VALUE - 16) {
      throw new InputException("a partition holds over 2 billion rows; use more partitions");
    }
    rows++;
    panelRows++;
    if (!dense) {
      if (panelRows == starts.length) {
        starts = Arrays.copyOf(starts, 2 * panelRows);
      }
      starts[panelRows] = used;
    } else if (moments != null && panelRows % 4 == 0) {
      addFourRows(
          lender == null ? values : recent,
          lender == null ? used - 4 * columns : 0,
          columns,
          moments);
    }
  }

  /** The rows have just been written, so this reads no memory. */
  private static void addFourRows(double[] values, int at, int n, double[] moments) {
    for (int j = 0; j < n; j++) {
      double a = values[at + j];
      double b = values[at + n + j];
      double c = values[at + 2 * n + j];
      double d = values[at + 3 * n + j];
      moments[2 * j] += (a + b) + (c + d);
      moments[2 * j + 1] += (a * a + b * b) + (c * c + d * d);
    }
  }

  private void closePanel() {
    if (panelRows == 0) {
      return;
    }
    if (moments != null && panelRows % 4 != 0) {
      int length = panelRows % 4 * columns;
      double[] rest = new double[4 * columns];
      System.arraycopy(
          lender == null ? values : recent, lender == null ? used - length : 0, rest, 0, length);
      addFourRows(rest, 0, columns, moments);
    }
    if (lender != null) {
      panels.add(
          new DensePanel(
              panelRows, columns, new LentRows(lender, firstByte, stride, columns), moments));
      lender = null;
      panelRows = 0;
      return;
    }
    if (used < 0.9 * values.length) {
      values = Arrays.copyOf(values, used);
      indices = dense ? indices : Arrays.copyOf(indices, used);
    }
    panels.add(
        dense
            ? new DensePanel(panelRows, columns, values, moments)
            : new SparsePanel(panelRows, Arrays.copyOf(starts, panelRows + 1), indices, values));
    panelRows = 0;
    used = 0;
  }
}
