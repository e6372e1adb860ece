package cleave.internal.device.sliced;

/**
 * A band's entries outside the hot columns, nearly in order of column. A product then walks through
 * the long vector once, and jumps about only in the band's rows, which fit the cache.
 */
final class ColdEntries {
  /**
   * The sort is by ranges of 2 to this power columns, or more if the entries are few. The processor
   * still fetches ahead, and successive sums seldom wait for each other.
   */
  private static final int RANGE_BITS = 4;

  private final int[] columns;
  private final char[] rows;

  /** Empty if all are 1. */
  private final double[] values;

  /** Sorts the entries of a matrix with n columns. */
  ColdEntries(Entries entries, int n) {
    this.columns = new int[entries.size];
    this.rows = new char[entries.size];
    this.values = new double[entries.allOnes() ? 0 : entries.size];
    int shift = RANGE_BITS;
    while (n >> shift > entries.size) {
      shift++;
    }
    int[] next = rangeStarts(entries, shift, (n >> shift) + 1);
    for (int k = 0; k < columns.length; k++) {
      int place = next[entries.places[k] >> shift]++;
      columns[place] = entries.places[k];
      rows[place] = entries.rows[k];
      if (values.length > 0) {
        values[place] = entries.values[k];
      }
    }
  }

  private static int[] rangeStarts(Entries entries, int shift, int ranges) {
    int[] starts = new int[ranges + 1];
    for (int k = 0; k < entries.size; k++) {
      starts[(entries.places[k] >> shift) + 1]++;
    }
    for (int range = 0; range < ranges; range++) {
      starts[range + 1] += starts[range];
    }
    return starts;
  }

  /** Adds the products with x to y, in which the band starts at {@code first}. */
  void multiply(double[] x, double[] y, int first) {
    for (int k = 0; k < columns.length; k++) {
      y[first + rows[k]] += value(k) * x[columns[k]];
    }
  }

  void addTransposed(double[] r, int first, double[] sum) {
    for (int k = 0; k < columns.length; k++) {
      sum[columns[k]] += value(k) * r[first + rows[k]];
    }
  }

  void addSquares(double[] weights, int first, double[] sum) {
    for (int k = 0; k < columns.length; k++) {
      sum[columns[k]] += weights[first + rows[k]] * value(k) * value(k);
    }
  }

  private double value(int k) {
    return values.length == 0 ? 1 : values[k];
  }
}
