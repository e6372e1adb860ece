package cleave.internal.conic.tables.pieces;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.hash;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.shiftrightunsigned;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.xxhash64;

import cleave.internal.conic.tables.KeyOrder;
import cleave.internal.conic.tables.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Stands two hashes in for a key, so that keys of any type are joined as numbers. The id has 61
 * bits and the key's {@link Space}. It is enough for finding pieces, which a collision would only
 * merge. Within a block a key is its id and its check: 91 bits, of which two in a billion keys are
 * the same with a chance of 1 in 5 billion.
 */
final class KeyIds {
  private static final int SPACE_SHIFT = 61;

  /** In this order, so that a row is the least of its piece, and names it. */
  enum Space {
    ROW,
    COLUMN,
    CONE;

    @SuppressWarnings("EnumOrdinal") // the order is the point
    long id(long hash) {
      return (long) ordinal() << SPACE_SHIFT | hash >>> (Long.SIZE - SPACE_SHIFT);
    }

    static Space of(long id) {
      return values()[(int) (id >>> SPACE_SHIFT)];
    }
  }

  private final Tables tables;
  private final @Nullable Dataset<Row> start;

  KeyIds(Tables tables, @Nullable Dataset<Row> start) {
    this.tables = tables;
    this.start = start;
  }

  /** The partition that an id belongs to. They follow each other in the order of {@link #place}. */
  static int owner(long id, int partitions) {
    return (int) (((id & 0xffffffffL) * partitions) >>> Integer.SIZE);
  }

  /**
   * A number by which ids sort. It leads with the low bits, which are even also in a set's least
   * id.
   */
  static long place(long id) {
    return Long.rotateRight(id, Integer.SIZE) ^ Long.MIN_VALUE;
  }

  DataType type(Space space) {
    return switch (space) {
      case ROW -> tables.rowType();
      case CONE -> tables.coneType();
      case COLUMN ->
          start == null
              ? tables.columnType()
              : KeyOrder.common(
                  tables.columnType(), start.schema().apply(0).dataType(), Tables.COLUMN);
    };
  }

  static Column idOf(String name) {
    return col(name + "_id.hash");
  }

  static Column checkOf(String name) {
    return col(name + "_id.check");
  }

  /** The table with the hashes of a key column, for {@link #idOf} and {@link #checkOf}. */
  Dataset<Row> withId(Dataset<Row> table, String name, Space space) {
    DataType type = type(space);
    Column key = col(name).cast(type);
    if (!KeyOrder.collated(type)) {
      return table.withColumn(name + "_id", hashes(key, type));
    }
    // Spark's joins honour collations, but its hash functions need not.
    Dataset<Row> spellings =
        keys(space).groupBy("key").agg(min(hashes(col("key"), type)).as(name + "_id"));
    return table.join(spellings, key.eqNullSafe(col("key")), "left").drop("key");
  }

  private static Column hashes(Column key, DataType type) {
    Column numbered = key.cast(numbered(type));
    List<Column> parts = new ArrayList<>(List.of(numbered));
    markNulls(numbered, numbered(type), parts);
    Column[] all = parts.toArray(new Column[0]);
    return struct(xxhash64(all).as("hash"), hash(all).as("check"));
  }

  /** The type with its fields named by their places, since two may have one name. */
  private static DataType numbered(DataType type) {
    if (!(type instanceof StructType struct)) {
      return type;
    }
    StructType renamed = new StructType();
    for (StructField field : struct.fields()) {
      renamed = renamed.add("f" + renamed.size(), numbered(field.dataType()));
    }
    return renamed;
  }

  /**
   * The hash functions skip a null, so that (null, 1) would be (1, null). Every field gets a mark,
   * since a lone one could pass for a value.
   */
  private static void markNulls(Column key, DataType type, List<Column> parts) {
    if (type instanceof StructType struct) {
      for (StructField field : struct.fields()) {
        Column value = key.getField(field.name());
        parts.add(value.isNull());
        markNulls(value, field.dataType(), parts);
      }
    }
  }

  /** Every key that any table has in this space, as the column {@code key}. */
  private Dataset<Row> keys(Space space) {
    List<String> names =
        switch (space) {
          case ROW -> List.of(Tables.ROW);
          case CONE -> List.of(Tables.CONE);
          case COLUMN -> List.of(Tables.COLUMN, Tables.LEFT, Tables.RIGHT);
        };
    return Stream.of(
            tables.variables(),
            tables.constraints(),
            tables.cones(),
            tables.coefficients(),
            tables.quadratic(),
            start)
        .filter(Objects::nonNull)
        .flatMap(
            table ->
                Arrays.stream(table.columns())
                    .filter(names::contains)
                    .map(name -> table.select(col(name).cast(type(space)).as("key"))))
        .reduce(Dataset::union)
        .orElseThrow();
  }

  /** The key of an id as text, for a message. It takes a job. */
  String name(long id) {
    Space space = Space.of(id);
    List<Row> found =
        withId(keys(space).toDF("name"), "name", space)
            .filter(
                shiftrightunsigned(idOf("name"), Long.SIZE - SPACE_SHIFT)
                    .equalTo(id & ((1L << SPACE_SHIFT) - 1)))
            .takeAsList(1);
    return found.isEmpty() ? "?" : String.valueOf(found.get(0).get(0));
  }
}
