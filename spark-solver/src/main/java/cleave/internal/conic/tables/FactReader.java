package cleave.internal.conic.tables;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.struct;

import cleave.core.InputException;
import cleave.internal.conic.tables.Facts.Kind;
import cleave.internal.conic.tables.KeyIds.Space;
import cleave.internal.engine.spark.Parcel;
import cleave.internal.number.Bounds;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.jspecify.annotations.Nullable;

/** Reads the tables as batches of {@link Facts}, and checks each line by itself. */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class FactReader {
  private static final int BATCH_WORDS = 1 << 21;

  // Each table is read as: whether a key is null, two ids with their checks, its key, and numbers.
  private static final int NULL_KEY = 0;
  private static final int FIRST = 1;
  private static final int SECOND = 3;
  private static final int KEY = 5;
  private static final int NUMBERS = 6;

  /** Facts, or the first fault among them. */
  record Batch(long[] words, @Nullable TableFault fault) implements Serializable {}

  private final KeyIds ids;

  private FactReader(KeyIds ids) {
    this.ids = ids;
  }

  static JavaRDD<Parcel<Batch>> of(Tables tables, @Nullable Dataset<Row> start, KeyIds ids) {
    FactReader reader = new FactReader(ids);
    String lower = Tables.LOWER;
    String upper = Tables.UPPER;
    JavaRDD<Parcel<Batch>> all =
        reader.read(
            tables.variables(), Kind.VARIABLE, Tables.COLUMN, Tables.COLUMN, lower, upper, "cost");
    if (tables.constraints() != null) {
      all =
          all.union(
              reader.read(
                  tables.constraints(), Kind.CONSTRAINT, Tables.ROW, Tables.ROW, lower, upper));
    }
    if (tables.cones() != null) {
      all =
          all.union(
              reader.read(
                  tables.cones(),
                  Kind.MEMBER,
                  Tables.ROW,
                  Tables.CONE,
                  lower,
                  upper,
                  "offset",
                  "exponent",
                  Tables.POSITION,
                  "kind"));
    }
    if (tables.coefficients() != null) {
      all =
          all.union(
              reader.read(
                  tables.coefficients(), Kind.ENTRY, Tables.ROW, Tables.COLUMN, Tables.VALUE));
    }
    if (tables.quadratic() != null) {
      all =
          all.union(
              reader.read(
                  tables.quadratic(), Kind.QUADRATIC, Tables.LEFT, Tables.RIGHT, Tables.VALUE));
    }
    return start == null
        ? all
        : all.union(reader.read(start, Kind.START, Tables.COLUMN, Tables.COLUMN, Tables.VALUE));
  }

  private JavaRDD<Parcel<Batch>> read(
      Dataset<Row> table, Kind kind, String first, String second, String... numbers) {
    Dataset<Row> hashed = ids.withId(table, first, space(first));
    hashed = kind.pair() ? ids.withId(hashed, second, space(second)) : hashed;
    Column key = kind == Kind.VARIABLE ? col(first) : col(first).cast(ids.type(space(first)));
    List<Column> columns =
        new ArrayList<>(
            List.of(
                col(first).isNull().or(col(second).isNull()),
                KeyIds.idOf(first),
                KeyIds.checkOf(first),
                kind.pair() ? KeyIds.idOf(second) : lit(0L),
                kind.pair() ? KeyIds.checkOf(second) : lit(0),
                kind.heading() ? struct(key) : lit(0)));
    Arrays.stream(numbers).map(name -> col(name)).forEach(columns::add);
    Space firstSpace = space(first);
    Space secondSpace = space(second);
    return hashed
        .select(columns.toArray(new Column[0]))
        .queryExecution()
        .toRdd()
        .toJavaRDD()
        .mapPartitions(lines -> new Batches(lines, kind, firstSpace, secondSpace));
  }

  private static Space space(String name) {
    return name.equals(Tables.ROW)
        ? Space.ROW
        : name.equals(Tables.CONE) ? Space.CONE : Space.COLUMN;
  }

  private record Batches(
      Iterator<InternalRow> lines, Kind kind, Space firstSpace, Space secondSpace)
      implements Iterator<Parcel<Batch>> {
    @Override
    public boolean hasNext() {
      return lines.hasNext();
    }

    @Override
    public Parcel<Batch> next() {
      Words words = new Words();
      try {
        while (words.size() < BATCH_WORDS && lines.hasNext()) {
          write(lines.next(), words);
        }
        return new Parcel<>(new Batch(words.toArray(), null));
      } catch (TableFault fault) {
        lines.forEachRemaining(line -> {});
        return new Parcel<>(new Batch(new long[0], fault));
      }
    }

    private void write(InternalRow line, Words words) {
      if (line.getBoolean(NULL_KEY)) {
        throw new TableFault("the " + table(kind) + " table has a null key");
      }
      long first = firstSpace.id(line.getLong(FIRST));
      long second = secondSpace.id(line.getLong(SECOND));
      UnsafeRow key = kind.heading() ? (UnsafeRow) line.getStruct(KEY, 1) : null;
      words.add(
          Facts.header(
              kind,
              line.getInt(FIRST + 1),
              key == null ? line.getInt(SECOND + 1) : key.getSizeInBytes() / Long.BYTES));
      words.add(first);
      if (kind.pair()) {
        words.add(second);
      }
      writeNumbers(line, first, second, words);
      if (key != null) {
        words.add(key);
      }
    }

    private void writeNumbers(InternalRow line, long first, long second, Words words) {
      switch (kind) {
        case ENTRY ->
            words.addNumber(
                finite(line, 0, value -> TableFault.inRow(first, "a coefficient is " + value)));
        case QUADRATIC ->
            words.addNumber(
                finite(
                    line,
                    0,
                    value ->
                        new TableFault(
                            "the quadratic table at ",
                            first,
                            ", ",
                            second,
                            ": the value is " + value)));
        case VARIABLE -> {
          writeBounds(
              line,
              words,
              both -> new TableFault("the variable ", first, " has the bounds " + both));
          words.addNumber(
              finite(
                  line,
                  2,
                  cost -> new TableFault("the variable ", first, " has the cost " + cost)));
        }
        case CONSTRAINT ->
            writeBounds(line, words, both -> TableFault.inRow(first, "its bounds are " + both));
        case MEMBER -> writeMember(line, first, words);
        case START, RESUME -> {
          words.addNumber(
              finite(
                  line,
                  0,
                  value ->
                      new TableFault("the start table at ", first, ": the value is " + value)));
          words.addNumber(0);
        }
      }
    }
  }

  private static String table(Kind kind) {
    return switch (kind) {
      case ENTRY -> "coefficients";
      case QUADRATIC -> "quadratic";
      case VARIABLE -> "variables";
      case CONSTRAINT -> "constraints";
      case MEMBER -> "cones";
      case START, RESUME -> "start";
    };
  }

  private static double finite(InternalRow line, int k, Function<String, TableFault> fault) {
    if (line.isNullAt(NUMBERS + k)) {
      throw fault.apply("null");
    }
    double value = line.getDouble(NUMBERS + k);
    if (!Double.isFinite(value)) {
      throw fault.apply(String.valueOf(value));
    }
    return value;
  }

  private static void writeBounds(
      InternalRow line, Words words, Function<String, TableFault> fault) {
    double lower = Bounds.lower(line.getDouble(NUMBERS));
    double upper = Bounds.upper(line.getDouble(NUMBERS + 1));
    if (!(lower < Double.POSITIVE_INFINITY && upper > Double.NEGATIVE_INFINITY)) {
      throw fault.apply(lower + " and " + upper);
    }
    words.addNumber(lower);
    words.addNumber(upper);
  }

  private static void writeMember(InternalRow line, long row, Words words) {
    words.addNumber(line.getDouble(NUMBERS));
    words.addNumber(line.getDouble(NUMBERS + 1));
    words.addNumber(finite(line, 2, offset -> TableFault.inRow(row, "its offset is " + offset)));
    words.addNumber(line.getDouble(NUMBERS + 3));
    words.addNumber(
        finite(line, 4, position -> TableFault.inRow(row, "its position is " + position)));
    try {
      words.addNumber(ConeKind.code(String.valueOf(line.getUTF8String(NUMBERS + 5))));
    } catch (InputException e) {
      throw TableFault.inRow(row, String.valueOf(e.getMessage()));
    }
    words.addNumber(line.getInt(SECOND + 1));
  }
}
