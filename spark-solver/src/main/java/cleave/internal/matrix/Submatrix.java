package cleave.internal.matrix;

import java.util.Arrays;

/** Copies some rows and columns of a matrix. */
public final class Submatrix {
  private final HostMatrixBuilder builder;
  private final int[] columns;

  /** Each column's number in the copy, or −1. */
  private final int[] places;

  private final int[] indices;
  private final double[] values;

  private Submatrix(int width, int[] columns) {
    this.builder = new HostMatrixBuilder(columns.length);
    this.columns = columns;
    this.places = new int[width];
    this.indices = new int[columns.length + 1];
    this.values = new double[columns.length + 1];
    Arrays.fill(places, -1);
    for (int k = 0; k < columns.length; k++) {
      places[columns[k]] = k;
    }
  }

  /** Both lists ascend. */
  public static HostMatrix of(HostMatrix matrix, int[] rows, int[] columns) {
    Submatrix copy = new Submatrix(matrix.columns(), columns);
    int first = 0;
    int next = 0;
    for (Panel panel : matrix.panels()) {
      for (; next < rows.length && rows[next] < first + panel.rows(); next++) {
        copy.add(panel, rows[next] - first);
      }
      first += panel.rows();
    }
    return copy.builder.build();
  }

  private void add(Panel panel, int row) {
    if (columns.length == places.length) {
      panel.copyRow(row, builder);
    } else if (panel instanceof SparsePanel sparse) {
      int count = 0;
      for (int k = sparse.starts()[row]; k < sparse.starts()[row + 1]; k++) {
        indices[count] = places[sparse.indices()[k]];
        values[count] = sparse.values()[k];
        count += ~indices[count] >>> 31; // no branch, as it could not be predicted
      }
      builder.addSparse(indices, values, 0, count);
    } else if (panel instanceof DensePanel dense) {
      for (int k = 0; k < columns.length; k++) {
        values[k] = dense.entry(row, columns[k]);
      }
      builder.addDense(values, 0);
    }
  }
}
