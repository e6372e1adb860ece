package cleave.internal.conic.tables.pieces;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;

import cleave.internal.conic.bordered.BorderTuning;
import cleave.internal.conic.tables.KeyOrder;
import cleave.internal.conic.tables.Tables;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The border that a column {@code block} names: the lines where it is null. If only the variables
 * have that column, the linking rows are those that span several blocks, and the other way round.
 */
final class NamedBlocks {
  private static final Logger LOG = LoggerFactory.getLogger(NamedBlocks.class);

  private NamedBlocks() {}

  private static boolean names(@Nullable Dataset<Row> table) {
    return table != null && Arrays.asList(table.columns()).contains(Tables.BLOCK);
  }

  /** What shows that the two tables' columns do not name the same blocks. */
  private static Optional<String> contradiction(Tables tables) {
    Dataset<Row> constraints = tables.constraints();
    Dataset<Row> coefficients = tables.coefficients();
    if (!names(tables.variables())
        || constraints == null
        || !names(constraints)
        || coefficients == null) {
      return Optional.empty();
    }
    DataType type =
        KeyOrder.wider(
            tables.variables().schema().apply(Tables.BLOCK).dataType(),
            constraints.schema().apply(Tables.BLOCK).dataType());
    if (type == null) {
      return Optional.of("its types in the two tables differ");
    }
    Dataset<Row> rows =
        withBlocks(coefficients, constraints, Tables.ROW, tables.rowType())
            .withColumnRenamed(Tables.BLOCK, "own");
    List<Row> crossing =
        withBlocks(rows, tables.variables(), Tables.COLUMN, tables.columnType())
            .filter(
                col("own")
                    .cast(type)
                    .notEqual(col(Tables.BLOCK).cast(type))
                    .and(col(Tables.VALUE).notEqual(0)))
            .select(Tables.ROW, "own", Tables.COLUMN, Tables.BLOCK)
            .takeAsList(1);
    return crossing.stream()
        .map(
            found ->
                ("the row '"
                        + found.get(0)
                        + "' of block '"
                        + found.get(1)
                        + "' has the variable '")
                    + (found.get(2) + "' of block '" + found.get(3) + "'"))
        .findFirst();
  }

  /** The coefficients of the lines that have a block in this table, with that block. */
  private static Dataset<Row> withBlocks(
      Dataset<Row> coefficients, Dataset<Row> table, String name, DataType type) {
    Dataset<Row> blocks =
        table
            .select(col(name).cast(type).as("key"), col(Tables.BLOCK))
            .filter(col(Tables.BLOCK).isNotNull());
    return coefficients.join(blocks, col(name).cast(type).equalTo(col("key"))).drop("key");
  }

  /**
   * Empty if no table names blocks, or if they fail their check. That is no error, since a table
   * may have such a column for its own reasons; the log and {@code notes} are told.
   */
  static Optional<Candidates> border(Tables tables, KeyIds ids, Consumer<String> notes) {
    if (!names(tables.variables()) && !names(tables.constraints())) {
      return Optional.empty();
    }
    Optional<String> contradiction = contradiction(tables);
    if (contradiction.isPresent()) {
      return ignore(contradiction.get(), notes);
    }
    long[] links =
        Stream.of(KeyIds.Space.COLUMN, KeyIds.Space.ROW)
            .flatMapToLong(space -> linking(tables, space, ids))
            .sorted()
            .toArray();
    return links.length > BorderTuning.MOST_LINKS
        ? ignore("it leaves over " + BorderTuning.MOST_LINKS + " linking lines", notes)
        : Optional.of(new Candidates(links));
  }

  private static Optional<Candidates> ignore(String reason, Consumer<String> notes) {
    LOG.warn("Ignoring the column 'block': {}", reason);
    notes.accept("the column 'block' was ignored: " + reason);
    return Optional.empty();
  }

  private static LongStream linking(Tables tables, KeyIds.Space space, KeyIds ids) {
    boolean rows = space == KeyIds.Space.ROW;
    String name = rows ? Tables.ROW : Tables.COLUMN;
    Dataset<Row> own = rows ? tables.constraints() : tables.variables();
    Dataset<Row> other = rows ? tables.variables() : tables.constraints();
    Dataset<Row> coefficients = tables.coefficients();
    if (own == null) {
      return LongStream.empty();
    }
    if (names(own)) {
      // A cone's row stays with its cone, so only the table's own lines can link.
      return idsOf(own.filter(col(Tables.BLOCK).isNull()), name, space, ids);
    }
    if (other == null || coefficients == null) {
      return LongStream.empty();
    }
    Column key = col(name).cast(ids.type(space));
    Dataset<Row> lines =
        own.join(
            withBlocks(
                    coefficients,
                    other,
                    rows ? Tables.COLUMN : Tables.ROW,
                    ids.type(rows ? KeyIds.Space.COLUMN : KeyIds.Space.ROW))
                .groupBy(key.as("key"))
                .agg(min(Tables.BLOCK).notEqual(max(Tables.BLOCK)).as("spans"))
                .filter(col("spans")),
            key.equalTo(col("key")),
            "left_semi");
    return idsOf(lines, name, space, ids);
  }

  private static LongStream idsOf(Dataset<Row> lines, String name, KeyIds.Space space, KeyIds ids) {
    return ids
        .withId(lines, name, space)
        .select(KeyIds.idOf(name))
        .takeAsList(BorderTuning.MOST_LINKS + 1)
        .stream()
        .mapToLong(line -> space.id(line.getLong(0)));
  }
}
