package cleave.internal.matrix;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Dense rows, one after another. They may be lent by Spark's cache: then they take no memory of
 * their own until {@link #values} is asked for, and are best read through a {@link DenseWindow}.
 */
public final class DensePanel implements Panel {
  private static final long serialVersionUID = 1L;

  /** Lent rows are serialised through a buffer of about this many entries. */
  private static final int BUFFER_ENTRIES = 1 << 15;

  private final int rows;
  private final int columns;
  private final double @Nullable [] moments;

  /** A {@code double[]}, or {@link LentRows} until they are copied. */
  private transient volatile Object entries;

  public DensePanel(int rows, int columns, double[] values) {
    this(rows, columns, values, null);
  }

  DensePanel(int rows, int columns, Object entries, double @Nullable [] moments) {
    this.rows = rows;
    this.columns = columns;
    this.entries = entries;
    this.moments = moments;
  }

  @Override
  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  /** Column j's sum at 2j and its sum of squares beside it, if packing kept them. */
  public double @Nullable [] moments() {
    return moments;
  }

  @Override
  public int entries() {
    return rows * columns;
  }

  /** Whether the rows are still in another's array. */
  public boolean lent() {
    return entries instanceof LentRows;
  }

  /** Copies lent rows, once and for all. */
  public void own() {
    if (entries instanceof LentRows lent) {
      double[] own = new double[entries()];
      lent.copy(0, rows, own, 0);
      entries = own;
    }
  }

  @Override
  public double[] values() {
    own();
    return (double[]) entries;
  }

  public double entry(int row, int column) {
    Object held = entries;
    return held instanceof LentRows lent
        ? lent.entry(row, column)
        : ((double[]) held)[row * columns + column];
  }

  /** Copies some rows to the start of an array. */
  void copy(int from, int count, double[] out) {
    Object held = entries;
    if (held instanceof LentRows lent) {
      lent.copy(from, count, out, 0);
    } else {
      System.arraycopy(held, from * columns, out, 0, count * columns);
    }
  }

  @Override
  public void visitRow(int row, EntryVisitor visitor) {
    for (int j = 0; j < columns; j++) {
      visitor.visit(j, entry(row, j));
    }
  }

  @Override
  public void copyRow(int row, HostMatrixBuilder target) {
    target.addDense(this, row);
  }

  private int bufferRows() {
    return Math.max(1, BUFFER_ENTRIES / Math.max(1, columns));
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    Object held = entries;
    out.writeObject(held instanceof LentRows ? null : held);
    if (held instanceof LentRows lent) {
      double[] buffer = new double[Math.min(rows, bufferRows()) * columns];
      for (int row = 0; row < rows; row += bufferRows()) {
        lent.copy(row, Math.min(bufferRows(), rows - row), buffer, 0);
        out.writeUnshared(buffer);
      }
    }
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    double[] own = (double[]) in.readObject();
    if (own == null) {
      own = new double[entries()];
      for (int row = 0; row < rows; row += bufferRows()) {
        int count = Math.min(bufferRows(), rows - row);
        System.arraycopy(in.readUnshared(), 0, own, row * columns, count * columns);
      }
    }
    entries = own;
  }
}
