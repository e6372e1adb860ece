package cleave.internal.matrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Copies some rows and columns of a matrix. */
public final class Submatrix {
  /** A table of places may be this many times as long as the matrix has entries. */
  private static final int TABLE_ROOM = 4;

  private final HostMatrix matrix;
  private final int[] columns;
  private final HostMatrixBuilder builder;

  /** Each column's number in the copy, or −1; empty if there is no room for that. */
  private final int[] places;

  private final int[] indices;
  private final double[] values;

  private Submatrix(HostMatrix matrix, int[] columns) {
    this.matrix = matrix;
    this.columns = columns;
    this.builder = new HostMatrixBuilder(columns.length);
    this.places =
        matrix.columns() <= TABLE_ROOM * matrix.entries()
            ? places(columns, matrix.columns())
            : new int[0];
    this.indices = new int[columns.length + 1];
    this.values = new double[columns.length + 1];
  }

  /** For each of {@code width} columns, its place in the list, or −1. */
  public static int[] places(int[] columns, int width) {
    int[] places = new int[width];
    Arrays.fill(places, -1);
    for (int k = 0; k < columns.length; k++) {
      places[columns[k]] = k;
    }
    return places;
  }

  /** Both lists ascend. */
  public static HostMatrix of(HostMatrix matrix, int[] rows, int[] columns) {
    Submatrix copy = new Submatrix(matrix, columns);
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

  /** All rows. */
  static HostMatrix of(HostMatrix matrix, int[] columns) {
    Submatrix copy = new Submatrix(matrix, columns);
    return copy.renumbered().orElseGet(copy::copied);
  }

  /** If the rows stay sparse and lose no entry, they need only new indices. */
  private Optional<HostMatrix> renumbered() {
    if (!matrix.sparse()
        || matrix.entries() > HostMatrixBuilder.DENSE_FROM * columns.length * matrix.rows()) {
      return Optional.empty();
    }
    List<Panel> parts = new ArrayList<>();
    for (Panel panel : matrix.panels()) {
      SparsePanel sparse = (SparsePanel) panel;
      int[] moved = new int[sparse.entries()];
      for (int k = 0; k < moved.length; k++) {
        moved[k] = place(sparse.indices()[k]);
        if (moved[k] < 0) {
          return Optional.empty();
        }
      }
      parts.add(new SparsePanel(sparse.rows(), sparse.starts(), moved, sparse.values()));
    }
    return Optional.of(new HostMatrix(columns.length, parts));
  }

  private HostMatrix copied() {
    matrix.forEachRow((row, panel, local) -> add(panel, local));
    return builder.build();
  }

  /** Negative for a column that is left out. */
  private int place(int column) {
    return column < places.length ? places[column] : Arrays.binarySearch(columns, column);
  }

  private void add(Panel panel, int row) {
    if (columns.length == matrix.columns()) {
      panel.copyRow(row, builder);
    } else if (panel instanceof SparsePanel sparse) {
      int count = 0;
      for (int k = sparse.starts()[row]; k < sparse.starts()[row + 1]; k++) {
        indices[count] = place(sparse.indices()[k]);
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
