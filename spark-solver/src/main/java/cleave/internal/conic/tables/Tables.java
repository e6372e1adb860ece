package cleave.internal.conic.tables;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.lit;

import cleave.core.InputException;
import cleave.internal.engine.BlockInfo;
import cleave.internal.engine.spark.Jobs;
import cleave.internal.engine.spark.Parcel;
import cleave.internal.ingest.Columns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The tables of a conic problem, cut down to the columns that are read, and under their standard
 * names. The static methods check a table's schema, and run no job.
 */
public record Tables(
    Dataset<Row> variables,
    @Nullable Dataset<Row> coefficients,
    @Nullable Dataset<Row> constraints,
    @Nullable Dataset<Row> cones,
    @Nullable Dataset<Row> quadratic) {
  public static final String ROW = "row";
  public static final String COLUMN = "column";
  public static final String VALUE = "value";
  public static final String LOWER = "lower";
  public static final String UPPER = "upper";
  public static final String CONE = "cone";
  public static final String BLOCK = "block";
  public static final String LEFT = "left";
  public static final String RIGHT = "right";
  public static final String POSITION = "position";

  /** Starts with (column, cost, lower, upper, block). */
  public static Tables of(Dataset<Row> variables) {
    return new Tables(variablesOf(variables), null, null, null, null);
  }

  public Tables withVariables(Dataset<Row> table) {
    return new Tables(variablesOf(table), coefficients, constraints, cones, quadratic);
  }

  /** Takes (row, column, value). */
  public Tables withCoefficients(Dataset<Row> table) {
    Dataset<Row> entries =
        within(
            "coefficients",
            () -> table.select(key(table, ROW), key(table, COLUMN), number(table, VALUE)));
    return new Tables(variables, entries, constraints, cones, quadratic);
  }

  /** Takes (row, lower, upper, block). */
  public Tables withConstraints(Dataset<Row> table) {
    if (!has(table, LOWER) && !has(table, UPPER)) {
      throw new InputException("the constraints table needs a column 'lower' or 'upper'");
    }
    Dataset<Row> bounds =
        within("constraints", () -> withBlock(table, key(table, ROW), lower(table), upper(table)));
    return new Tables(variables, coefficients, bounds, cones, quadratic);
  }

  /** Takes (row, cone, position, kind, offset, exponent, lower, upper). */
  public Tables withCones(Dataset<Row> table) {
    Dataset<Row> members =
        within(
            "cones",
            () ->
                table.select(
                    key(table, ROW),
                    key(table, CONE),
                    number(table, POSITION),
                    Columns.named(table, "kind").cast(DataTypes.StringType).as("kind"),
                    optional(table, "offset", 0),
                    optional(table, "exponent", 0),
                    lower(table),
                    upper(table)));
    return new Tables(variables, coefficients, constraints, members, quadratic);
  }

  /** Takes (left, right, value). */
  public Tables withQuadratic(Dataset<Row> table) {
    Dataset<Row> entries =
        within(
            "quadratic",
            () -> table.select(key(table, LEFT), key(table, RIGHT), number(table, VALUE)));
    return new Tables(variables, coefficients, constraints, cones, entries);
  }

  /** Cuts a table down to (column, value). */
  public static Dataset<Row> startOf(Dataset<Row> table) {
    return within("start", () -> table.select(key(table, COLUMN), number(table, VALUE)));
  }

  /** The type of the rows' keys. */
  public DataType rowType() {
    DataType type = null;
    for (Dataset<Row> table : Arrays.asList(constraints, cones, coefficients)) {
      if (table != null) {
        DataType own = table.schema().apply(ROW).dataType();
        type = type == null ? own : KeyOrder.common(type, own, ROW);
      }
    }
    return type == null ? DataTypes.LongType : type;
  }

  /** The type that holds the variables' keys in all tables. */
  public DataType columnType() {
    DataType type = variables.schema().apply(COLUMN).dataType();
    if (coefficients != null) {
      type = KeyOrder.common(type, coefficients.schema().apply(COLUMN).dataType(), COLUMN);
    }
    for (int k = 0; quadratic != null && k < 2; k++) {
      type = KeyOrder.common(type, quadratic.schema().apply(k).dataType(), COLUMN);
    }
    return type;
  }

  /** The type of the cones' keys. */
  public DataType coneType() {
    return cones == null ? DataTypes.LongType : cones.schema().apply(CONE).dataType();
  }

  private static Dataset<Row> variablesOf(Dataset<Row> table) {
    return within(
        "variables",
        () ->
            withBlock(
                table, key(table, COLUMN), number(table, "cost"), lower(table), upper(table)));
  }

  /** A column {@code block} is ignored, like any other, if it cannot be a key or has a namesake. */
  private static Dataset<Row> withBlock(Dataset<Row> table, Column... columns) {
    List<Column> kept = new ArrayList<>(List.of(columns));
    if (Arrays.stream(table.columns()).filter(BLOCK::equalsIgnoreCase).count() == 1
        && comparable(Columns.field(table, BLOCK).dataType())) {
      kept.add(key(table, BLOCK));
    }
    return table.select(kept.toArray(new Column[0]));
  }

  /**
   * A bound on the work of a pass over the rows, as they are packed for splitting. It runs a job.
   */
  public long mostWork() {
    JavaRDD<Parcel<Long>> works = work(variables, 1 + BlockInfo.ROW_COST);
    for (Dataset<Row> rows : Stream.of(constraints, cones).filter(Objects::nonNull).toList()) {
      works = works.union(work(rows, BlockInfo.ROW_COST));
    }
    works = coefficients == null ? works : works.union(work(coefficients, 1));
    // A range is stored twice.
    return 2 * Jobs.collect(works, "Cleave: count lines").stream().mapToLong(Long::longValue).sum();
  }

  @SuppressWarnings("serial") // its lambda travels only to this application's executors
  private static JavaRDD<Parcel<Long>> work(Dataset<Row> table, long ofLine) {
    return table
        .select(new Column[0])
        .queryExecution()
        .toRdd()
        .toJavaRDD()
        .mapPartitions(
            lines -> {
              long work = 0;
              for (; lines.hasNext(); lines.next()) {
                work += ofLine;
              }
              return List.of(new Parcel<>(work)).iterator();
            });
  }

  private static Dataset<Row> within(String name, Supplier<Dataset<Row>> selection) {
    try {
      return selection.get();
    } catch (InputException e) {
      throw new InputException("the " + name + " table: " + e.getMessage(), e);
    }
  }

  private static Column key(Dataset<Row> table, String name) {
    DataType type = Columns.field(table, name).dataType();
    if (!comparable(type)) {
      throw new InputException(
          "column '"
              + name
              + "' is "
              + type.simpleString()
              + "; a key is text, a number, a date or a struct of those");
    }
    return Columns.named(table, name).as(name);
  }

  private static boolean comparable(DataType type) {
    if (type instanceof StructType struct) {
      return Arrays.stream(struct.fields()).allMatch(field -> comparable(field.dataType()));
    }
    return type instanceof NumericType
        || type instanceof StringType
        || List.of(
                DataTypes.BooleanType,
                DataTypes.DateType,
                DataTypes.TimestampType,
                DataTypes.TimestampNTZType)
            .contains(type);
  }

  private static Column number(Dataset<Row> table, String name) {
    return Columns.number(table, name).as(name);
  }

  private static Column lower(Dataset<Row> table) {
    return optional(table, LOWER, Double.NEGATIVE_INFINITY);
  }

  private static Column upper(Dataset<Row> table) {
    return optional(table, UPPER, Double.POSITIVE_INFINITY);
  }

  /** A column that may be absent or hold nulls. */
  private static Column optional(Dataset<Row> table, String name, double otherwise) {
    boolean present =
        has(table, name) && !Columns.field(table, name).dataType().equals(DataTypes.NullType);
    return (present ? coalesce(Columns.number(table, name), lit(otherwise)) : lit(otherwise))
        .as(name);
  }

  private static boolean has(Dataset<Row> table, String name) {
    return Arrays.stream(table.columns()).anyMatch(name::equalsIgnoreCase);
  }
}
