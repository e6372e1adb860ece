package cleave.internal.linear.sparse;

import java.util.Arrays;

/**
 * An LU factor of a square matrix that also finds its dependent columns. Rows and columns with one
 * entry are peeled off first; the rest is eliminated by Markowitz's rule with a threshold.
 */
public final class SparseLu {
  private static final double THRESHOLD = 0.1; // the least pivot, over its column's largest entry
  private static final int CANDIDATES = 4; // columns searched for each pivot

  private static final int HEARTBEAT_STEPS = 16; // of elimination, between heartbeats

  // Work is counted in the multiplications of a solve.
  private static final long ENTRY_WORK = 4; // to transpose and peel an entry
  private static final long UPDATE_WORK = 40; // to find a column, and list it anew
  private static final long UPDATE_PASSES = 3; // over that column's entries

  private final int size;
  private final int[] pivotRows;
  private final int[] pivotColumns;
  private final double[] pivots;
  private final boolean[] rowDone;
  private final boolean[] columnDone;
  private final int[] rowCounts;
  private final int[] columnCounts;

  /** The multipliers and the pivot rows of all steps, with where each step's end. */
  private final Cells lower;

  private final Cells upper;
  private final int[] lowerEnds;
  private final int[] upperEnds;
  private int rank;
  private long work;

  /** A growing list of rows or columns. */
  private static class Lines {
    int[] at;
    int count;

    Lines(int capacity) {
      at = new int[capacity + 1];
    }

    final void add(int index) {
      if (count == at.length) {
        grow();
      }
      at[count++] = index;
    }

    void grow() {
      at = Arrays.copyOf(at, 2 * count);
    }
  }

  /** The same, each with a value. */
  private static class Cells extends Lines {
    double[] values;

    Cells(int capacity) {
      super(capacity);
      values = new double[at.length];
    }

    final void add(int index, double value) {
      add(index);
      values[count - 1] = value;
    }

    @Override
    void grow() {
      super.grow();
      values = Arrays.copyOf(values, at.length);
    }
  }

  /** The same, each with the summed magnitudes of what went into it. */
  private static final class Column extends Cells {
    double[] terms;

    Column(int capacity) {
      super(capacity);
      terms = new double[at.length];
    }

    void enter(int index, double value) {
      add(index, value);
      terms[count - 1] = Math.abs(value);
    }

    @Override
    void grow() {
      super.grow();
      terms = Arrays.copyOf(terms, at.length);
    }

    int find(int index) {
      int k = count - 1;
      while (k >= 0 && at[k] != index) {
        k--;
      }
      return k;
    }

    void remove(int k) {
      at[k] = at[--count];
      values[k] = values[count];
      terms[k] = terms[count];
    }
  }

  /**
   * Factors the matrix, or as much of it as {@code maxWork} operations allow.
   *
   * @param cancellation an entry that falls below this share of what went into it counts as zero
   */
  public SparseLu(SparseMatrix matrix, double cancellation, long maxWork, Runnable heartbeat) {
    size = matrix.columns();
    pivotRows = new int[size];
    pivotColumns = new int[size];
    pivots = new double[size];
    rowDone = new boolean[size];
    columnDone = new boolean[size];
    rowCounts = new int[size];
    columnCounts = new int[size];
    lower = new Cells(matrix.entries() / 2);
    upper = new Cells(matrix.entries());
    lowerEnds = new int[size + 1];
    upperEnds = new int[size + 1];
    work = ENTRY_WORK * (size + matrix.entries());
    peel(matrix, matrix.transpose());
    if (rank < size) {
      new Kernel(matrix, cancellation).eliminate(maxWork, heartbeat);
    }
  }

  public boolean singular() {
    return rank < size;
  }

  /** Whether the column got a pivot. */
  public boolean independent(int column) {
    return columnDone[column];
  }

  /** The operations that factoring took. */
  public long work() {
    return work;
  }

  /** The operations of a solve. */
  public long entries() {
    return 2L * size + lower.count + upper.count;
  }

  /** Solves with a factor that is not singular. The right-hand side is overwritten. */
  public double[] solve(double[] right) {
    forward(right);
    return backward(right);
  }

  private void forward(double[] right) {
    int[] at = lower.at;
    double[] values = lower.values;
    for (int step = 0; step < size; step++) {
      int end = lowerEnds[step + 1];
      if (end > lowerEnds[step] && right[pivotRows[step]] != 0) {
        double value = right[pivotRows[step]];
        for (int k = lowerEnds[step]; k < end; k++) {
          right[at[k]] -= values[k] * value;
        }
      }
    }
  }

  private double[] backward(double[] right) {
    int[] at = upper.at;
    double[] values = upper.values;
    double[] x = new double[size];
    for (int step = size - 1; step >= 0; step--) {
      double sum = right[pivotRows[step]];
      int end = upperEnds[step + 1];
      for (int k = upperEnds[step]; k < end; k++) {
        sum -= values[k] * x[at[k]];
      }
      x[pivotColumns[step]] = sum / pivots[step];
    }
    return x;
  }

  /** Pivots on singletons, which changes no other entry. A row i is queued as ~i. */
  private void peel(SparseMatrix byColumn, SparseMatrix byRow) {
    Lines queue = new Lines(2 * size);
    queueSingletons(byColumn, columnCounts, 0, queue);
    queueSingletons(byRow, rowCounts, ~0, queue);
    for (int next = 0; next < queue.count; next++) {
      boolean column = queue.at[next] >= 0;
      int own = column ? queue.at[next] : ~queue.at[next];
      if ((column ? columnDone : rowDone)[own] || (column ? columnCounts : rowCounts)[own] != 1) {
        continue;
      }
      SparseMatrix along = column ? byColumn : byRow;
      int at = along.starts()[own];
      while ((column ? rowDone : columnDone)[along.indices()[at]]) {
        at++;
      }
      int other = along.indices()[at];
      double pivot = along.values()[at];
      SparseMatrix across = column ? byRow : byColumn;
      for (int k = across.starts()[other]; k < across.starts()[other + 1]; k++) {
        int line = across.indices()[k];
        if (line != own && !(column ? columnDone : rowDone)[line]) {
          (column ? upper : lower).add(line, across.values()[k] / (column ? 1 : pivot));
          if (--(column ? columnCounts : rowCounts)[line] == 1) {
            queue.add(column ? line : ~line);
          }
        }
      }
      endStep(column ? other : own, column ? own : other, pivot);
    }
  }

  private static void queueSingletons(SparseMatrix lines, int[] counts, int mask, Lines queue) {
    for (int k = 0; k < counts.length; k++) {
      counts[k] = lines.starts()[k + 1] - lines.starts()[k];
      if (counts[k] == 1) {
        queue.add(k ^ mask);
      }
    }
  }

  private void endStep(int row, int column, double pivot) {
    pivotRows[rank] = row;
    pivotColumns[rank] = column;
    pivots[rank++] = pivot;
    rowDone[row] = true;
    columnDone[column] = true;
    lowerEnds[rank] = lower.count;
    upperEnds[rank] = upper.count;
  }

  /** What is left after peeling. Rows list the columns that have, or once had, an entry there. */
  private final class Kernel {
    private final double cancellation;
    private final Column[] columns = new Column[size];
    private final Lines[] rows = new Lines[size];
    private final int[] places = new int[size];

    /** The columns that have entries left, by how many. */
    private final Buckets byCount = new Buckets(size);

    Kernel(SparseMatrix matrix, double cancellation) {
      this.cancellation = cancellation;
      Column unused = new Column(0);
      for (int k = 0; k < size; k++) {
        rows[k] = rowDone[k] ? unused : new Lines(rowCounts[k]);
        columns[k] = columnDone[k] ? unused : new Column(columnCounts[k]);
      }
      Arrays.fill(places, -1);
      for (int j = size - 1; j >= 0; j--) {
        for (int k = matrix.starts()[j]; !columnDone[j] && k < matrix.starts()[j + 1]; k++) {
          if (!rowDone[matrix.indices()[k]]) {
            columns[j].enter(matrix.indices()[k], matrix.values()[k]);
            rows[matrix.indices()[k]].add(j);
          }
        }
        enlist(j);
      }
    }

    private void enlist(int column) {
      if (columns[column].count > 0) {
        byCount.add(column, columns[column].count);
      }
    }

    void eliminate(long maxWork, Runnable heartbeat) {
      while (byCount.size() > 0 && work < maxWork) {
        if (rank % HEARTBEAT_STEPS == 0) {
          heartbeat.run();
        }
        int bestColumn = -1;
        int bestAt = -1;
        double leastFill = Double.POSITIVE_INFINITY;
        int j = -1;
        for (int tried = 0; tried < Math.min(CANDIDATES, byCount.size()); tried++) {
          j = tried == 0 ? byCount.first() : byCount.after(j);
          Column column = columns[j];
          double largest = 0;
          for (int k = 0; k < column.count; k++) {
            largest = Math.max(largest, Math.abs(column.values[k]));
          }
          for (int k = 0; k < column.count; k++) {
            double share = Math.abs(column.values[k]) / largest;
            double fill = (column.count - 1.0) * (rowCounts[column.at[k]] - 1) - share / 2;
            if (share >= THRESHOLD && fill < leastFill) {
              leastFill = fill;
              bestColumn = j;
              bestAt = k;
            }
          }
        }
        if (bestColumn < 0) {
          return; // the entries are not finite
        }
        pivot(bestColumn, bestAt);
      }
    }

    private void pivot(int j, int at) {
      Column column = columns[j];
      int row = column.at[at];
      double pivot = column.values[at];
      byCount.remove(j);
      column.remove(at);
      for (int k = 0; k < column.count; k++) {
        lower.add(column.at[k], column.values[k] / pivot);
        rowCounts[column.at[k]]--;
      }
      column.count = 0;
      for (int k = 0; k < rows[row].count; k++) {
        int other = rows[row].at[k];
        int found = columns[other].find(row);
        if (found >= 0) {
          byCount.remove(other);
          double entry = columns[other].values[found];
          columns[other].remove(found);
          upper.add(other, entry);
          subtractMultipliers(other, entry);
          enlist(other);
        }
      }
      endStep(row, j, pivot);
    }

    private void subtractMultipliers(int j, double factor) {
      Column column = columns[j];
      work += UPDATE_WORK + UPDATE_PASSES * column.count + lower.count - lowerEnds[rank];
      for (int k = 0; k < column.count; k++) {
        places[column.at[k]] = k;
      }
      for (int l = lowerEnds[rank]; l < lower.count; l++) {
        int i = lower.at[l];
        double change = -factor * lower.values[l];
        if (places[i] < 0) {
          column.enter(i, change);
          rows[i].add(j);
          rowCounts[i]++;
        } else {
          column.values[places[i]] += change;
          column.terms[places[i]] += Math.abs(change);
        }
      }
      for (int k = column.count - 1; k >= 0; k--) {
        places[column.at[k]] = -1;
        if (Math.abs(column.values[k]) <= cancellation * column.terms[k]) {
          rowCounts[column.at[k]]--;
          column.remove(k);
        }
      }
    }
  }
}
