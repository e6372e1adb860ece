package cleave.internal.conic.tables.pieces;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.struct;

import cleave.core.InputException;
import cleave.internal.conic.tables.ConeKind;
import cleave.internal.conic.tables.Tables;
import cleave.internal.conic.tables.pieces.Facts.Kind;
import cleave.internal.conic.tables.pieces.KeyIds.Space;
import cleave.internal.engine.spark.Parcel;
import cleave.internal.number.Bounds;
import cleave.internal.primitive.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.unsafe.Platform;
import org.jspecify.annotations.Nullable;

/** Reads the tables as batches of {@link Facts}, and checks each line by itself. */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class FactReader {
  private static final int BATCH_WORDS = 1 << 18;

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
        .mapPartitions(lines -> new Batches(lines, kind, firstSpace, secondSpace, new Words()));
  }

  private static Space space(String name) {
    return name.equals(Tables.ROW)
        ? Space.ROW
        : name.equals(Tables.CONE) ? Space.CONE : Space.COLUMN;
  }

  private record Batches(
      Iterator<InternalRow> lines, Kind kind, Space firstSpace, Space secondSpace, Words words)
      implements Iterator<Parcel<Batch>> {
    @Override
    public boolean hasNext() {
      return lines.hasNext();
    }

    @Override
    public Parcel<Batch> next() {
      try {
        while (words.size() < BATCH_WORDS && lines.hasNext()) {
          write(lines.next());
        }
        return new Parcel<>(new Batch(words.drain(), null));
      } catch (TableFault fault) {
        lines.forEachRemaining(line -> {});
        return new Parcel<>(new Batch(new long[0], fault));
      }
    }

    private void write(InternalRow line) {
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
      writeNumbers(line, first, second);
      if (key != null) {
        long offset = Platform.LONG_ARRAY_OFFSET + (long) Long.BYTES * words.size();
        key.writeToMemory(words.extend(key.getSizeInBytes() / Long.BYTES), offset);
      }
    }

    private void writeNumbers(InternalRow line, long first, long second) {
      if (kind.heading()) {
        writeBounds(line, first);
      }
      if (kind != Kind.CONSTRAINT) {
        int at = kind.heading() ? NUMBERS + 2 : NUMBERS;
        if (!finite(line, at)) {
          throw notFinite(text(line, at), first, second);
        }
        words.addNumber(line.getDouble(at));
      }
      if (kind == Kind.MEMBER) {
        writeMember(line, first);
      } else if (kind == Kind.START) {
        words.addNumber(0);
      }
    }

    /** A box's bounds are checked with its cone. */
    private void writeBounds(InternalRow line, long id) {
      double lower = line.getDouble(NUMBERS);
      double upper = line.getDouble(NUMBERS + 1);
      if (kind != Kind.MEMBER
          && !(lower < Double.POSITIVE_INFINITY && upper > Double.NEGATIVE_INFINITY)) {
        throw kind == Kind.VARIABLE
            ? new TableFault("the variable ", id, " has the bounds " + lower + " and " + upper)
            : TableFault.inRow(id, "its bounds are " + lower + " and " + upper);
      }
      words.addNumber(kind == Kind.MEMBER ? lower : Bounds.lower(lower));
      words.addNumber(kind == Kind.MEMBER ? upper : Bounds.upper(upper));
    }

    private TableFault notFinite(String value, long first, long second) {
      return switch (kind) {
        case QUADRATIC ->
            new TableFault(
                "the quadratic table at ", first, ", ", second, ": the value is " + value);
        case VARIABLE -> new TableFault("the variable ", first, " has the cost " + value);
        case MEMBER -> TableFault.inRow(first, "its offset is " + value);
        case START -> new TableFault("the start table at ", first, ": the value is " + value);
        default -> TableFault.inRow(first, "a coefficient is " + value);
      };
    }

    private void writeMember(InternalRow line, long row) {
      if (!finite(line, NUMBERS + 4)) {
        throw TableFault.inRow(row, "its position is " + text(line, NUMBERS + 4));
      }
      words.addNumber(line.getDouble(NUMBERS + 3));
      words.addNumber(line.getDouble(NUMBERS + 4));
      try {
        words.addNumber(ConeKind.code(String.valueOf(line.getUTF8String(NUMBERS + 5))));
      } catch (InputException e) {
        throw TableFault.inRow(row, String.valueOf(e.getMessage()));
      }
      words.addNumber(line.getInt(SECOND + 1));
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

  private static boolean finite(InternalRow line, int at) {
    return !line.isNullAt(at) && Double.isFinite(line.getDouble(at));
  }

  private static String text(InternalRow line, int at) {
    return line.isNullAt(at) ? "null" : String.valueOf(line.getDouble(at));
  }
}
