package cleave.internal.linear.sparse;

/**
 * Factors and solves with the thin columns of {@link Supernodes}. A loop over so few entries costs
 * more to start than to run. So a solve is one loop over all their entries, and the cell that each
 * product is subtracted from is looked up once, for all factorisations.
 */
final class ThinColumns {
  private final int count;
  private final int[] starts;
  private final int[] rows;
  private final int[] columns;

  /** For each column in turn, the cell of each pair of its entries. */
  private final int[] targets;

  private final double[] cells;
  private final Pivots pivots;

  ThinColumns(Supernodes nodes, double[] cells, Pivots pivots) {
    this.cells = cells;
    this.pivots = pivots;
    count = nodes.thin;
    starts = nodes.thinStarts;
    rows = nodes.thinRows;
    columns = new int[rows.length];
    int pairs = 0;
    for (int j = 0; j < count; j++) {
      int length = starts[j + 1] - starts[j];
      pairs = Math.addExact(pairs, length * (length + 1) / 2);
    }
    targets = new int[pairs];
    int next = 0;
    for (int j = 0; j < count; j++) {
      next = analyse(nodes, j, next);
    }
  }

  private int analyse(Supernodes nodes, int column, int firstPair) {
    int next = firstPair;
    for (int a = starts[column]; a < starts[column + 1]; a++) {
      columns[a] = column;
      for (int b = starts[column]; b <= a; b++) {
        targets[next++] = nodes.cell(rows[a], rows[b]);
      }
    }
    return next;
  }

  /** Eliminates the columns from all later cells; false if a pivot is not finite. */
  boolean factor() {
    int next = 0;
    for (int j = 0; j < count; j++) {
      if (!pivots.accept(j, cells[j])) {
        return false;
      }
      next = eliminate(j, next);
    }
    return true;
  }

  /** One loop goes over the pairs b ≤ a, and divides entry a by the pivot when it gets there. */
  private int eliminate(int column, int firstPair) {
    int from = count + starts[column];
    int end = count + starts[column + 1];
    int next = firstPair;
    int a = from;
    int b = from;
    while (a < end) {
      double entry = cells[a];
      if (b < a) {
        cells[targets[next++]] -= entry * cells[b++];
      } else {
        double multiplier = entry / pivots.values[column];
        cells[a] = multiplier;
        cells[targets[next++]] -= entry * multiplier;
        pivots.magnitudes[rows[a++ - count]] += Math.abs(entry * multiplier);
        b = from;
      }
    }
    return next;
  }

  /** The first steps of v = L⁻¹ v. */
  void forward(double[] v) {
    for (int k = 0; k < rows.length; k++) {
      v[rows[k]] -= cells[count + k] * v[columns[k]];
    }
  }

  /** The last steps of v = L⁻ᵀ v. */
  void backward(double[] v) {
    for (int k = rows.length - 1; k >= 0; k--) {
      v[columns[k]] -= cells[count + k] * v[rows[k]];
    }
  }
}
