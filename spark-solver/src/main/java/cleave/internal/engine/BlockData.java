package cleave.internal.engine;

import cleave.core.InputException;
import cleave.internal.matrix.HostMatrix;
import cleave.internal.matrix.Panel;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The rows of a block as they are cached: entries, named numbers and keys. Never changed. */
public final class BlockData implements Serializable {
  private static final long serialVersionUID = 1L;

  private final HostMatrix matrix;
  private final TreeMap<String, double[]> columns;
  private final Object[][] keys;
  private final long fingerprint;
  private transient volatile @Nullable Object memo;

  /** Each of {@code columns} and {@code keys} has an entry per row. */
  public BlockData(
      HostMatrix matrix, Map<String, double[]> columns, Object[][] keys, long fingerprint) {
    this.matrix = matrix;
    this.columns = new TreeMap<>(columns);
    this.keys = keys;
    this.fingerprint = fingerprint;
  }

  public static BlockData of(HostMatrix matrix) {
    return new BlockData(matrix, Map.of(), new Object[0][], 0);
  }

  /**
   * A block that holds something else than rows of A. It has one row with no entry, so an engine
   * takes all such blocks for equal work.
   */
  public static BlockData holding(Serializable content, long fingerprint) {
    return new BlockData(
        HostMatrix.of(1, new double[] {0}), Map.of(), new Object[][] {{content}}, fingerprint);
  }

  /** What a block made by {@link #holding} holds. */
  public <T> T content(Class<T> type) {
    return type.cast(keys[0][0]);
  }

  /** Folds a value into a fingerprint. */
  public static long mix(long fingerprint, long value) {
    return Long.rotateLeft((fingerprint + value + 1) * 0x9e3779b97f4a7c15L, 29);
  }

  /** The parts' rows, one after another. Their panels are shared, not copied. */
  public static BlockData concatenate(List<BlockData> parts) {
    BlockData first = parts.get(0);
    if (parts.size() == 1) {
      return first;
    }
    List<Panel> panels = parts.stream().flatMap(part -> part.matrix.panels().stream()).toList();
    Map<String, double[]> columns = new TreeMap<>();
    for (String name : first.columns.keySet()) {
      columns.put(
          name, parts.stream().flatMapToDouble(part -> Arrays.stream(part.column(name))).toArray());
    }
    Object[][] keys = new Object[first.keys.length][];
    Arrays.setAll(keys, k -> parts.stream().flatMap(part -> Arrays.stream(part.keys[k])).toArray());
    long fingerprint = parts.stream().mapToLong(BlockData::fingerprint).reduce(0, BlockData::mix);
    return new BlockData(
        new HostMatrix(first.matrix.columns(), panels), columns, keys, fingerprint);
  }

  /** Rows {@code from} to {@code to}. */
  public BlockData slice(int from, int to) {
    if (from == 0 && to == matrix.rows()) {
      return new BlockData(matrix, columns, keys, fingerprint);
    }
    Map<String, double[]> sliced = new TreeMap<>();
    columns.forEach((name, values) -> sliced.put(name, Arrays.copyOfRange(values, from, to)));
    Object[][] slicedKeys =
        Arrays.stream(keys).map(key -> Arrays.copyOfRange(key, from, to)).toArray(Object[][]::new);
    return new BlockData(
        matrix.slice(from, to), sliced, slicedKeys, mix(mix(fingerprint, from), to));
  }

  public HostMatrix matrix() {
    return matrix;
  }

  public double[] column(String name) {
    double[] values = columns.get(name);
    if (values == null) {
      throw new InputException(
          "the rows carry no column '" + name + "'; they carry " + columns.keySet());
    }
    return values;
  }

  /** One array per key column. */
  public Object[][] keys() {
    return keys;
  }

  public long fingerprint() {
    return fingerprint;
  }

  /** What an earlier solve left here. It is gone whenever Spark has moved or rebuilt the block. */
  public <T> Optional<T> memo(Class<T> type) {
    return Optional.ofNullable(memo).filter(type::isInstance).map(type::cast);
  }

  public void keep(Object value) {
    memo = value;
  }
}
