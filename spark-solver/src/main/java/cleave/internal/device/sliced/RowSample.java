package cleave.internal.device.sliced;

import cleave.internal.matrix.HostMatrix;
import cleave.internal.matrix.Panel;
import cleave.internal.matrix.SparsePanel;

/** Evenly spaced sparse rows of a matrix, from which its layout is planned. */
final class RowSample {
  /** The sample has about this many entries, if the matrix has. */
  private static final int ENTRIES = 2_000_000;

  /** And about this many rows at most. */
  private static final int ROWS = 200_000;

  /** Row i has the columns from {@code indices[i][starts[i]]} to before {@code ends[i]}. */
  final int[][] indices;

  final int[] starts;
  final int[] ends;

  RowSample(HostMatrix matrix) {
    // An odd stride does not fall in step with rows that alternate in kind.
    long stride = Math.max(matrix.entries() / ENTRIES, matrix.rows() / ROWS) | 1;
    int size = 0;
    for (Panel panel : matrix.panels()) {
      size += panel instanceof SparsePanel ? (int) ((panel.rows() + stride - 1) / stride) : 0;
    }
    this.indices = new int[size][];
    this.starts = new int[size];
    this.ends = new int[size];
    int i = 0;
    for (Panel panel : matrix.panels()) {
      if (panel instanceof SparsePanel sparse) {
        for (long row = 0; row < sparse.rows(); row += stride, i++) {
          indices[i] = sparse.indices();
          starts[i] = sparse.starts()[(int) row];
          ends[i] = sparse.starts()[(int) row + 1];
        }
      }
    }
  }

  int size() {
    return starts.length;
  }

  /** How many of these rows have each of the n columns. */
  int[] counts(int n) {
    int[] counts = new int[n];
    for (int i = 0; i < size(); i++) {
      count(indices[i], starts[i], ends[i], counts);
    }
    return counts;
  }

  private static void count(int[] columns, int from, int to, int[] counts) {
    for (int k = from; k < to; k++) {
      counts[columns[k]]++;
    }
  }
}
