package cleave.internal.linear.sparse;

import java.util.Arrays;

/** Collects (row, column, value) entries in any order. Repeated entries are summed. */
public final class Triplets {
  private static final int FIRST_CAPACITY = 16;

  private int[] rows;
  private int[] columns;
  private double[] values;
  private int size;

  public Triplets() {
    this(0);
  }

  /** With room for this many entries before it must grow. */
  public Triplets(int capacity) {
    rows = new int[Math.max(FIRST_CAPACITY, capacity)];
    columns = new int[rows.length];
    values = new double[rows.length];
  }

  public void add(int row, int column, double value) {
    if (size == rows.length) {
      grow();
    }
    rows[size] = row;
    columns[size] = column;
    values[size++] = value;
  }

  private void grow() {
    int capacity = (int) Math.min(Integer.MAX_VALUE - 8, size + size / 2L);
    rows = Arrays.copyOf(rows, capacity);
    columns = Arrays.copyOf(columns, capacity);
    values = Arrays.copyOf(values, capacity);
  }

  /** Adds a whole matrix with its first entry at the given place. */
  public void add(int row, int column, SparseMatrix block) {
    for (int j = 0; j < block.columns(); j++) {
      for (int k = block.starts()[j]; k < block.starts()[j + 1]; k++) {
        add(row + block.indices()[k], column + j, block.values()[k]);
      }
    }
  }

  public int size() {
    return size;
  }

  /** The row of the entry that was added k-th. */
  public int row(int k) {
    return rows[k];
  }

  /** The column of the entry that was added k-th. */
  public int column(int k) {
    return columns[k];
  }

  /** The value of the entry that was added k-th. */
  public double value(int k) {
    return values[k];
  }

  /** The matrix, without the entries that are zero. */
  public SparseMatrix toMatrix(int rowCount, int columnCount) {
    return compress(rowCount, columnCount, false);
  }

  /** The matrix with every entry that was added, for values that will be filled in later. */
  public SparseMatrix toPattern(int rowCount, int columnCount) {
    return compress(rowCount, columnCount, true);
  }

  private SparseMatrix compress(int rowCount, int columnCount, boolean keepZeros) {
    SparseMatrix sorted =
        rowsAscend(columnCount)
            ? grouped(columns, columnCount, rows, rowCount)
            : grouped(rows, rowCount, columns, columnCount).transpose();
    int kept = sumRepeats(sorted, keepZeros);
    return kept == size
        ? sorted
        : new SparseMatrix(
            rowCount,
            sorted.starts(),
            Arrays.copyOf(sorted.indices(), kept),
            Arrays.copyOf(sorted.values(), kept));
  }

  /** Whether each column got its entries in the order of their rows. */
  private boolean rowsAscend(int columnCount) {
    int[] last = new int[columnCount];
    for (int k = 0; k < size; k++) {
      if (rows[k] < last[columns[k]]) {
        return false;
      }
      last[columns[k]] = rows[k];
    }
    return true;
  }

  /** A column for each key, with its entries as they were added: unsorted and with repeats. */
  private SparseMatrix grouped(int[] keys, int keyCount, int[] others, int otherCount) {
    int[] starts = SparseMatrix.groupStarts(keys, size, keyCount);
    int[] next = Arrays.copyOf(starts, keyCount);
    int[] indices = new int[size];
    double[] entries = new double[size];
    for (int k = 0; k < size; k++) {
      int at = next[keys[k]]++;
      indices[at] = others[k];
      entries[at] = values[k];
    }
    return new SparseMatrix(otherCount, starts, indices, entries);
  }

  /** Works in place, and returns how many entries are left. */
  private static int sumRepeats(SparseMatrix sorted, boolean keepZeros) {
    int[] starts = sorted.starts();
    int[] indices = sorted.indices();
    double[] sums = sorted.values();
    int kept = 0;
    int k = 0;
    for (int j = 0; j < sorted.columns(); j++) {
      while (k < starts[j + 1]) {
        int row = indices[k];
        double sum = 0;
        while (k < starts[j + 1] && indices[k] == row) {
          sum += sums[k++];
        }
        if (keepZeros || sum != 0) {
          indices[kept] = row;
          sums[kept++] = sum;
        }
      }
      starts[j + 1] = kept;
    }
    return kept;
  }
}
