package cleave.internal.ingest;

import cleave.core.InputException;
import cleave.core.Settings;
import cleave.internal.device.KernelWarmUp;
import cleave.internal.engine.BlockSet;
import cleave.internal.engine.spark.SparkInternals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The rows of a DataFrame. */
public record FrameSource(Dataset<Row> data, Features features, boolean ordered)
    implements RowSource {
  private static final String ENTRIES = "cleave entries";
  private static final String LISTED = "cleave listed";
  private static final String STRAY = "cleave stray";

  /**
   * Rows from (row key, column index, value) entries, joined by key to an optional table of rows.
   */
  public static FrameSource ofEntries(
      Dataset<Row> entries,
      String key,
      String column,
      String value,
      int columns,
      @Nullable Dataset<Row> rows) {
    DataType type = Columns.field(entries, column).dataType();
    if (!List.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType)
        .contains(type)) {
      throw new InputException(
          "column '" + column + "' must hold whole numbers, not " + type.simpleString());
    }
    Column pair =
        functions.struct(
            Columns.named(entries, column).cast(DataTypes.LongType),
            Columns.number(entries, value));
    Column pairs = functions.sort_array(functions.collect_list(pair));
    Dataset<Row> grouped = entries.groupBy(Columns.named(entries, key)).agg(pairs.as(ENTRIES));
    Column stray = functions.lit(null).cast(DataTypes.StringType);
    if (rows != null) {
      grouped =
          rows.withColumn(LISTED, functions.lit(true))
              .join(grouped, Columns.field(rows, key).name(), "full_outer");
      Column shown = Columns.named(grouped, key).cast(DataTypes.StringType);
      stray =
          functions.when(
              functions.col(LISTED).isNull(), functions.coalesce(shown, functions.lit("null")));
    }
    grouped = grouped.withColumn(STRAY, stray).drop(LISTED);
    // A fixed number of sorted partitions makes the blocks the same each time they are computed.
    Column byKey = Columns.named(grouped, key);
    int partitions =
        Math.max(
            entries.rdd().getNumPartitions(),
            SparkInternals.slots(entries.sparkSession().sparkContext()));
    return new FrameSource(
        grouped.repartition(partitions, byKey).sortWithinPartitions(byKey),
        new Features.Pairs(ENTRIES, STRAY, columns),
        false);
  }

  @Override
  public BlockSet load(List<String> carried, List<String> keys, Settings settings) {
    if (data.isStreaming()) {
      throw new InputException("a streaming DataFrame cannot be solved; use foreachBatch");
    }
    KernelWarmUp.start();
    List<Column> selected = new ArrayList<>(features.select(data));
    Reader reader = new Reader(features, selected.size(), List.copyOf(carried), keySchema(keys));
    carried.forEach(name -> selected.add(Columns.number(data, name)));
    keys.forEach(name -> selected.add(Columns.named(data, name)));
    Dataset<Row> query = data.select(selected.toArray(new Column[0]));
    return ColumnScan.of(query)
        .map(
            batches ->
                SparkLoader.load(batches, new BatchReader(reader), carried, keys.size(), settings))
        .orElseGet(
            () ->
                SparkLoader.load(
                    query.queryExecution().toRdd().toJavaRDD(),
                    reader,
                    carried,
                    keys.size(),
                    settings));
  }

  @Override
  public StructType keySchema(List<String> keys) {
    return new StructType(
        keys.stream().map(name -> Columns.field(data, name)).toArray(StructField[]::new));
  }

  @Override
  public Optional<SparkSession> session() {
    return Optional.of(data.sparkSession());
  }

  private record BatchReader(Reader rows) implements RowReader<ColumnScan.Batch> {
    @Override
    public Consumer<ColumnScan.Batch> open(RowPacker packer) {
      Consumer<InternalRow> reader = rows.open(packer);
      return batch -> batch.pack(packer, reader);
    }

    @Override
    public String columnName(int column) {
      return rows.columnName(column);
    }
  }

  private record Reader(Features features, int first, List<String> carried, StructType keys)
      implements RowReader<InternalRow> {
    @Override
    public Consumer<InternalRow> open(RowPacker packer) {
      Consumer<InternalRow> entries = features.open(packer);
      StructField[] fields = keys.fields();
      List<scala.Function1<Object, Object>> converters =
          Arrays.stream(fields)
              .map(field -> CatalystTypeConverters.createToScalaConverter(field.dataType()))
              .toList();
      return row -> {
        features.admit(row);
        for (int k = 0; k < carried.size(); k++) {
          if (row.isNullAt(first + k)) {
            throw new InputException("column '" + carried.get(k) + "' is null");
          }
          packer.addNumber(k, row.getDouble(first + k));
        }
        for (int k = 0; k < fields.length; k++) {
          Object key = row.get(first + carried.size() + k, fields[k].dataType());
          packer.addKey(
              k,
              converters.get(k).apply(key),
              key instanceof byte[] bytes ? Arrays.hashCode(bytes) : Objects.hashCode(key));
        }
        entries.accept(row);
      };
    }

    @Override
    public String columnName(int column) {
      return features.columnName(column);
    }
  }
}
