package cleave.internal.linear.sparse;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A matrix in compressed columns, with ascending and distinct rows in each. The arrays are shared,
 * not copied. The transpose gives compressed rows.
 *
 * @param starts column j has the entries from {@code starts[j]} up to {@code starts[j + 1]}
 * @param indices the row of each entry
 */
public record SparseMatrix(int rows, int[] starts, int[] indices, double[] values)
    implements Serializable {
  public static SparseMatrix zero(int rows, int columns) {
    return new SparseMatrix(rows, new int[columns + 1], new int[0], new double[0]);
  }

  public int columns() {
    return starts.length - 1;
  }

  public int entries() {
    return starts[starts.length - 1];
  }

  /** Where the entry is stored, or a negative number if it is not. */
  public int position(int row, int column) {
    return find(indices, starts[column], starts[column + 1], row);
  }

  /** A binary search that first tries the place where a dense tail would hold the key. */
  static int find(int[] ascending, int from, int to, int key) {
    int guess = from < to ? to - 1 - (ascending[to - 1] - key) : -1;
    return guess >= from && guess < to && ascending[guess] == key
        ? guess
        : Arrays.binarySearch(ascending, from, to, key);
  }

  /** Takes a matrix's entries. */
  @FunctionalInterface
  public interface Visitor {
    void accept(int row, int column, double value);
  }

  public void forEach(Visitor visitor) {
    for (int j = 0; j < columns(); j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        visitor.accept(indices[k], j, values[k]);
      }
    }
  }

  /** out += alpha A x. */
  public void addProduct(double alpha, double[] x, double[] out) {
    for (int j = 0; j < columns(); j++) {
      double factor = alpha * x[j];
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        out[indices[k]] += factor * values[k];
      }
    }
  }

  /** out += alpha A' y. */
  public void addTransposedProduct(double alpha, double[] y, double[] out) {
    for (int j = 0; j < columns(); j++) {
      double sum = 0;
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        sum += values[k] * y[indices[k]];
      }
      out[j] += alpha * sum;
    }
  }

  /** out += alpha S x, for the symmetric S of which this is one triangle. */
  public void addSymmetricProduct(double alpha, double[] x, double[] out) {
    for (int j = 0; j < columns(); j++) {
      double factor = alpha * x[j];
      double sum = 0;
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        int i = indices[k];
        out[i] += factor * values[k];
        sum += i == j ? 0 : values[k] * x[i];
      }
      out[j] += alpha * sum;
    }
  }

  /** A x. */
  public double[] times(double[] x) {
    double[] out = new double[rows];
    addProduct(1, x, out);
    return out;
  }

  /** A' y. */
  public double[] transposeTimes(double[] y) {
    double[] out = new double[columns()];
    addTransposedProduct(1, y, out);
    return out;
  }

  /** The largest magnitude in each column. */
  public double[] columnNorms() {
    double[] norms = new double[columns()];
    for (int j = 0; j < norms.length; j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        norms[j] = Math.max(norms[j], Math.abs(values[k]));
      }
    }
    return norms;
  }

  /** The number of entries in each row. */
  public int[] rowCounts() {
    int[] counts = new int[rows];
    for (int k = 0; k < entries(); k++) {
      counts[indices[k]]++;
    }
    return counts;
  }

  /** The largest magnitude in each row. */
  public double[] rowNorms() {
    double[] norms = new double[rows];
    for (int k = 0; k < entries(); k++) {
      norms[indices[k]] = Math.max(norms[indices[k]], Math.abs(values[k]));
    }
    return norms;
  }

  /** diag(left) A diag(right), on the same pattern. */
  public SparseMatrix scaled(double[] left, double[] right) {
    double[] scaled = new double[entries()];
    for (int j = 0; j < columns(); j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        scaled[k] = left[indices[k]] * values[k] * right[j];
      }
    }
    return new SparseMatrix(rows, starts, indices, scaled);
  }

  /** factor A, on the same pattern. */
  public SparseMatrix scaled(double factor) {
    double[] scaled = new double[entries()];
    Arrays.setAll(scaled, k -> factor * values[k]);
    return new SparseMatrix(rows, starts, indices, scaled);
  }

  /** These columns. */
  public SparseMatrix select(int[] columns) {
    int[] newStarts = selectedStarts(columns);
    int[] newIndices = new int[newStarts[columns.length]];
    double[] newValues = new double[newIndices.length];
    for (int j = 0; j < columns.length; j++) {
      int length = newStarts[j + 1] - newStarts[j];
      System.arraycopy(indices, starts[columns[j]], newIndices, newStarts[j], length);
      System.arraycopy(values, starts[columns[j]], newValues, newStarts[j], length);
    }
    return new SparseMatrix(rows, newStarts, newIndices, newValues);
  }

  /** These rows, which ascend, of these columns. */
  public SparseMatrix select(int[] keptRows, int[] columns) {
    int[] places = new int[rows];
    Arrays.fill(places, -1);
    for (int i = 0; i < keptRows.length; i++) {
      places[keptRows[i]] = i;
    }
    int[] newStarts = selectedStarts(columns);
    int most = newStarts[columns.length];
    int[] newIndices = new int[most];
    double[] newValues = new double[most];
    int count = 0;
    for (int j = 0; j < columns.length; j++) {
      for (int k = starts[columns[j]]; k < starts[columns[j] + 1]; k++) {
        if (places[indices[k]] >= 0) {
          newIndices[count] = places[indices[k]];
          newValues[count++] = values[k];
        }
      }
      newStarts[j + 1] = count;
    }
    return new SparseMatrix(
        keptRows.length,
        newStarts,
        Arrays.copyOf(newIndices, count),
        Arrays.copyOf(newValues, count));
  }

  private int[] selectedStarts(int[] columns) {
    int[] newStarts = new int[columns.length + 1];
    for (int j = 0; j < columns.length; j++) {
      newStarts[j + 1] = newStarts[j] + starts[columns[j] + 1] - starts[columns[j]];
    }
    return newStarts;
  }

  /** The matrix with one more column. */
  public SparseMatrix withColumn(double[] column) {
    int[] added = IntStream.range(0, rows).filter(i -> column[i] != 0).toArray();
    int[] newStarts = Arrays.copyOf(starts, starts.length + 1);
    newStarts[starts.length] = entries() + added.length;
    int[] newIndices = Arrays.copyOf(indices, entries() + added.length);
    double[] newValues = Arrays.copyOf(values, newIndices.length);
    for (int k = 0; k < added.length; k++) {
      newIndices[entries() + k] = added[k];
      newValues[entries() + k] = column[added[k]];
    }
    return new SparseMatrix(rows, newStarts, newIndices, newValues);
  }

  public SparseMatrix transpose() {
    int[] newStarts = groupStarts(indices, entries(), rows);
    int[] next = Arrays.copyOf(newStarts, rows);
    int[] newIndices = new int[entries()];
    double[] newValues = new double[entries()];
    for (int j = 0; j < columns(); j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        int at = next[indices[k]]++;
        newIndices[at] = j;
        newValues[at] = values[k];
      }
    }
    return new SparseMatrix(columns(), newStarts, newIndices, newValues);
  }

  /** Where each key's group starts once the first {@code length} keys are sorted; then the end. */
  static int[] groupStarts(int[] keys, int length, int keyCount) {
    int[] starts = new int[keyCount + 1];
    for (int k = 0; k < length; k++) {
      starts[keys[k] + 1]++;
    }
    for (int key = 0; key < keyCount; key++) {
      starts[key + 1] += starts[key];
    }
    return starts;
  }
}
