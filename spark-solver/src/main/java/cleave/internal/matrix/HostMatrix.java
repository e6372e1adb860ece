package cleave.internal.matrix;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** A matrix as a stack of panels, so that it may hold more entries than one array can. */
public record HostMatrix(int columns, List<Panel> panels) implements Serializable {
  public HostMatrix {
    panels = List.copyOf(panels);
  }

  /** Packs the given rows. */
  public static HostMatrix of(int columns, double[]... rows) {
    HostMatrixBuilder builder = new HostMatrixBuilder(columns);
    for (double[] row : rows) {
      builder.addDense(row, 0);
    }
    return builder.build();
  }

  /** These rows of the identity. */
  public static HostMatrix unitRows(int columns, int[] rows) {
    HostMatrixBuilder builder = new HostMatrixBuilder(columns);
    for (int j : rows) {
      builder.addSparse(new int[] {j}, new double[] {1}, 0, 1);
    }
    return builder.build();
  }

  public int rows() {
    int rows = 0;
    for (Panel panel : panels) {
      rows += panel.rows();
    }
    return rows;
  }

  /** The number of entries stored. */
  public long entries() {
    return panels.stream().mapToLong(Panel::entries).sum();
  }

  /** Σ over rows of (entries stored)²: the floating-point operations of a Gram matrix. */
  public double gramWork() {
    double work = 0;
    for (Panel panel : panels) {
      if (panel instanceof SparsePanel sparse) {
        for (int i = 0; i < sparse.rows(); i++) {
          double count = sparse.starts()[i + 1] - sparse.starts()[i];
          work += count * count;
        }
      } else {
        work += (double) panel.entries() * columns;
      }
    }
    return work;
  }

  /** Whether every panel has the moments of its columns from packing. */
  public boolean hasMoments() {
    return panels.stream()
        .allMatch(panel -> panel instanceof DensePanel dense && dense.moments() != null);
  }

  public boolean sparse() {
    return panels.stream().allMatch(panel -> panel instanceof SparsePanel);
  }

  /** The columns that hold an entry. */
  public BitSet touchedColumns() {
    if (!sparse()) {
      BitSet all = new BitSet();
      all.set(0, columns);
      return all;
    }
    long[] words = new long[(columns + 63) / 64];
    for (Panel panel : panels) {
      int[] indices = ((SparsePanel) panel).indices();
      for (int k = 0, end = panel.entries(); k < end; k++) {
        words[indices[k] >> 6] |= 1L << indices[k];
      }
    }
    return BitSet.valueOf(words);
  }

  /** The number of entries stored in a row of a panel. */
  public static int entriesOf(Panel panel, int row) {
    return panel instanceof SparsePanel sparse
        ? sparse.starts()[row + 1] - sparse.starts()[row]
        : panel.entries() / panel.rows();
  }

  public void forEachRow(RowVisitor visitor) {
    int row = 0;
    for (Panel panel : panels) {
      for (int local = 0; local < panel.rows(); local++) {
        visitor.visit(row++, panel, local);
      }
    }
  }

  /** Rows {@code from} to {@code to}. Whole panels are shared, and the rest is copied. */
  public HostMatrix slice(int from, int to) {
    List<Panel> parts = new ArrayList<>();
    int first = 0;
    for (Panel panel : panels) {
      if (from <= first && first + panel.rows() <= to) {
        parts.add(panel);
      } else {
        HostMatrixBuilder builder = new HostMatrixBuilder(columns);
        for (int row = Math.max(from, first); row < Math.min(to, first + panel.rows()); row++) {
          panel.copyRow(row - first, builder);
        }
        parts.addAll(builder.build().panels());
      }
      first += panel.rows();
    }
    return new HostMatrix(columns, parts);
  }

  /** The matrix of only the given columns, in ascending order, renumbered from 0. */
  public HostMatrix select(int[] kept) {
    return kept.length == columns ? this : Submatrix.of(this, kept);
  }

  /** The transpose, for a matrix whose entries fit one array. */
  public HostMatrix transposed() {
    int[] starts = new int[columns + 2];
    forEachRow((row, panel, local) -> panel.visitRow(local, (j, value) -> starts[j + 2]++));
    Arrays.parallelPrefix(starts, Math::addExact);
    int[] indices = new int[starts[columns + 1]];
    double[] values = new double[indices.length];
    forEachRow(
        (row, panel, local) ->
            panel.visitRow(
                local,
                (j, value) -> {
                  indices[starts[j + 1]] = row;
                  values[starts[j + 1]++] = value;
                }));
    HostMatrixBuilder builder = new HostMatrixBuilder(rows());
    for (int j = 0; j < columns; j++) {
      builder.addSparse(indices, values, starts[j], starts[j + 1]);
    }
    return builder.build();
  }

  /** A copy with {@code shift} taken from every row. Shifted columns become dense. */
  public HostMatrix minus(double[] shift) {
    int[] shifted = IntStream.range(0, columns).filter(j -> shift[j] != 0).toArray();
    HostMatrixBuilder builder = new HostMatrixBuilder(columns);
    SparseRow entries = new SparseRow();
    forEachRow(
        (row, panel, local) -> {
          panel.visitRow(local, entries::add);
          for (int j : shifted) {
            entries.add(j, -shift[j]);
          }
          entries.moveTo(builder);
        });
    return builder.build();
  }

  /** A copy with zeros in these rows. */
  public HostMatrix blank(BitSet rows) {
    HostMatrixBuilder builder = new HostMatrixBuilder(columns);
    SparseRow none = new SparseRow();
    forEachRow(
        (row, panel, local) -> {
          if (rows.get(row)) {
            none.moveTo(builder);
          } else {
            panel.copyRow(local, builder);
          }
        });
    return builder.build();
  }

  /** Takes a row: its number in the matrix, its panel, and its number there. */
  @FunctionalInterface
  public interface RowVisitor {
    void visit(int row, Panel panel, int local);
  }
}
