package cleave.internal.ingest;

import cleave.core.InputException;
import cleave.internal.engine.BlockData;
import cleave.internal.matrix.HostMatrixBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;

/** Collects rows, with their numbers and keys, into the data of one block. */
public final class RowPacker {
  private final List<String> names;
  private final double[][] numbers;
  private final int[] counts;
  private final List<List<@Nullable Object>> keys = new ArrayList<>();
  private @Nullable HostMatrixBuilder matrix;
  private long fingerprint;

  public RowPacker(List<String> names, int keyCount) {
    this.names = names;
    this.numbers = new double[names.size()][0];
    this.counts = new int[names.size()];
    IntStream.range(0, keyCount).forEach(k -> keys.add(new ArrayList<>()));
  }

  /** The number of rows whose entries have been added. */
  public int rows() {
    return matrix == null ? 0 : matrix.rows();
  }

  /** The builder for the next row's entries, which come after its numbers and keys. */
  public HostMatrixBuilder matrix(int columns) {
    if (matrix == null) {
      matrix = new HostMatrixBuilder(columns);
    } else if (matrix.columns() != columns) {
      throw new InputException(
          "the vector has " + columns + " entries, but earlier ones have " + matrix.columns());
    }
    return matrix;
  }

  public void add(Vector row) {
    if (row instanceof SparseVector sparse) {
      matrix(row.size()).addSparse(sparse.indices(), sparse.values(), 0, sparse.indices().length);
    } else {
      matrix(row.size()).addDense(((DenseVector) row).values(), 0);
    }
  }

  public void addNumber(int column, double value) {
    if (Double.isNaN(value)) {
      throw new InputException("column '" + names.get(column) + "' is NaN");
    }
    room(column, 1)[counts[column]++] = value;
    fingerprint = BlockData.mix(fingerprint, Double.doubleToLongBits(value));
  }

  /**
   * Adds the numbers of the next rows, by column. If any is NaN it adds none, and returns false.
   */
  boolean addNumbers(double[][] columns, int count) {
    if (columns.length != numbers.length || !keys.isEmpty()) {
      return false;
    }
    long hash = fingerprint;
    for (int i = 0; i < count; i++) {
      for (double[] column : columns) {
        if (Double.isNaN(column[i])) {
          return false;
        }
        hash = BlockData.mix(hash, Double.doubleToRawLongBits(column[i]));
      }
    }
    fingerprint = hash;
    for (int k = 0; k < columns.length; k++) {
      System.arraycopy(columns[k], 0, room(k, count), counts[k], count);
      counts[k] += count;
    }
    return true;
  }

  private double[] room(int column, int more) {
    long needed = (long) counts[column] + more;
    if (needed > numbers[column].length) {
      numbers[column] =
          Arrays.copyOf(numbers[column], (int) Math.min(Integer.MAX_VALUE - 8, 2 * needed));
    }
    return numbers[column];
  }

  /** Adds a key; {@code hash} must be the same in every JVM. */
  public void addKey(int column, @Nullable Object value, int hash) {
    keys.get(column).add(value);
    fingerprint = BlockData.mix(fingerprint, hash);
  }

  public BlockData build() {
    HostMatrixBuilder rows = matrix == null ? new HostMatrixBuilder(0) : matrix;
    Map<String, double[]> columns = new TreeMap<>();
    for (int k = 0; k < names.size(); k++) {
      columns.put(names.get(k), Arrays.copyOf(numbers[k], counts[k]));
    }
    return new BlockData(
        rows.build(),
        columns,
        keys.stream().map(List::toArray).toArray(Object[][]::new),
        BlockData.mix(fingerprint, rows.fingerprint()));
  }
}
