package cleave.internal.conic.presolve;

import cleave.internal.linear.sparse.CompensatedSums;
import cleave.internal.linear.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;

/** The entries of a row or a column. It is never changed, so an undo may keep it. */
record SparseLine(int[] at, double[] values) {
  static final SparseLine EMPTY = new SparseLine(new int[0], new double[0]);

  /** Column j of the matrix, with {@code offset} added to its indices. */
  static SparseLine of(SparseMatrix matrix, int j, int offset) {
    int[] at = Arrays.copyOfRange(matrix.indices(), matrix.starts()[j], matrix.starts()[j + 1]);
    for (int k = 0; k < at.length; k++) {
      at[k] += offset;
    }
    return new SparseLine(
        at, Arrays.copyOfRange(matrix.values(), matrix.starts()[j], matrix.starts()[j + 1]));
  }

  int size() {
    return at.length;
  }

  /** The entry at this index, or 0. */
  double get(int index) {
    int found = Arrays.binarySearch(at, index);
    return found < 0 ? 0 : values[found];
  }

  /** A copy with these entries, and without those whose value is 0. */
  SparseLine with(NavigableMap<Integer, Double> entries) {
    int[] newAt = new int[size() + entries.size()];
    double[] newValues = new double[newAt.length];
    int read = 0;
    int count = 0;
    for (Map.Entry<Integer, Double> entry : entries.entrySet()) {
      int index = entry.getKey();
      for (; read < size() && at[read] < index; read++) {
        newAt[count] = at[read];
        newValues[count++] = values[read];
      }
      read += read < size() && at[read] == index ? 1 : 0;
      if (entry.getValue() != 0) {
        newAt[count] = index;
        newValues[count++] = entry.getValue();
      }
    }
    int rest = size() - read;
    System.arraycopy(at, read, newAt, count, rest);
    System.arraycopy(values, read, newValues, count, rest);
    return new SparseLine(
        Arrays.copyOf(newAt, count + rest), Arrays.copyOf(newValues, count + rest));
  }

  /** A copy with the {@code count} entries whose indices are not gone. */
  SparseLine without(boolean[] gone, int count) {
    SparseLine line = new SparseLine(new int[count], new double[count]);
    int kept = 0;
    for (int k = 0; k < size(); k++) {
      if (!gone[at[k]]) {
        line.at[kept] = at[k];
        line.values[kept++] = values[k];
      }
    }
    return line;
  }

  /** Adds the entries' products with these values, times a factor of ±1 or 0, to sum 0. */
  CompensatedSums addTo(CompensatedSums sum, double factor, double[] v) {
    for (int k = 0; k < size(); k++) {
      sum.add(0, values[k], factor * v[at[k]]);
    }
    return sum;
  }

  /** The same for all lines that are multiples of this one, unless rounding parts them. */
  int direction() {
    int hash = Arrays.hashCode(at);
    for (double value : values) {
      hash = 31 * hash + Float.floatToIntBits((float) (value / values[0]));
    }
    return hash;
  }

  /** The number that takes the other line to this one, up to rounding; 0 if there is none. */
  double multipleOf(SparseLine other) {
    double ratio = Arrays.equals(at, other.at) ? values[0] / other.values[0] : 0;
    for (int k = 0; ratio != 0 && k < size(); k++) {
      ratio = Reducible.difference(values[k], ratio * other.values[k]) == 0 ? ratio : 0;
    }
    return ratio;
  }
}
