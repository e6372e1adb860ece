package cleave.internal.matrix;

import org.jspecify.annotations.Nullable;

/**
 * Dense rows, one after another.
 *
 * @param moments column j's sum at 2j and its sum of squares beside it, if packing kept them
 */
public record DensePanel(int rows, int columns, double[] values, double @Nullable [] moments)
    implements Panel {
  public DensePanel(int rows, int columns, double[] values) {
    this(rows, columns, values, null);
  }

  @Override
  public int entries() {
    return rows * columns;
  }

  @Override
  public void visitRow(int row, EntryVisitor visitor) {
    for (int j = 0; j < columns; j++) {
      visitor.visit(j, values[row * columns + j]);
    }
  }

  @Override
  public void copyRow(int row, HostMatrixBuilder target) {
    target.addDense(values, row * columns);
  }
}
