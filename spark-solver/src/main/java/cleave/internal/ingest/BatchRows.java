package cleave.internal.ingest;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecificInternalRow;
import org.apache.spark.sql.execution.columnar.ColumnAccessor;
import org.apache.spark.sql.execution.columnar.DefaultCachedBatch;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Some columns of a batch, as one row that is refilled. Its vectors point into the batch. */
final class BatchRows implements Iterator<InternalRow> {
  /** How a stored number becomes a double, as in Spark's cast. */
  private static final Map<DataType, ToDoubleFunction<InternalRow>> WIDENINGS =
      Map.of(
          DataTypes.BooleanType, cell -> cell.getBoolean(0) ? 1 : 0,
          DataTypes.ByteType, cell -> cell.getByte(0),
          DataTypes.ShortType, cell -> cell.getShort(0),
          DataTypes.IntegerType, cell -> cell.getInt(0),
          DataTypes.LongType, cell -> (double) cell.getLong(0),
          DataTypes.FloatType, cell -> cell.getFloat(0));

  /** The positions and stored types of the columns to read. */
  @SuppressWarnings("serial") // the types of numbers, arrays and structs are all serialisable
  record Picks(int[] columns, DataType[] types) implements Serializable {}

  /** Moves a column's entry to a field of a row. It is asked for the entries in order. */
  @FunctionalInterface
  private interface Cursor {
    void move(int index, InternalRow row, int field);
  }

  private final Cursor[] cursors;
  private final InternalRow row;
  private final int count;
  private int index;

  private BatchRows(int count, Picks picks, IntFunction<Cursor> stored) {
    this.count = count;
    this.cursors = new Cursor[picks.columns().length];
    DataType[] types = picks.types().clone();
    for (int k = 0; k < cursors.length; k++) {
      cursors[k] = stored.apply(k);
      if (!types[k].equals(DataTypes.DoubleType) && widens(types[k])) {
        cursors[k] = widened(cursors[k], types[k]);
        types[k] = DataTypes.DoubleType;
      }
    }
    this.row = rowOf(types);
  }

  /** Whether a column of this type can be read as doubles. */
  static boolean widens(DataType type) {
    return type.equals(DataTypes.DoubleType) || WIDENINGS.containsKey(type);
  }

  /** A batch of Spark's cache. */
  static BatchRows of(DefaultCachedBatch batch, Picks picks) {
    return new BatchRows(
        batch.numRows(),
        picks,
        k -> {
          ByteBuffer bytes = ByteBuffer.wrap(batch.buffers()[picks.columns()[k]]);
          ColumnAccessor column = ColumnAccessor.apply(picks.types()[k], bytes);
          return (index, row, field) -> column.extractTo(row, field);
        });
  }

  /** A column with no null, as doubles. */
  static double[] doubles(ColumnVector column, int count) {
    ColumnarBatch alone = new ColumnarBatch(new ColumnVector[] {column}, count);
    ToDoubleFunction<InternalRow> widening =
        Objects.requireNonNull(WIDENINGS.get(column.dataType()));
    double[] doubles = new double[count];
    for (int i = 0; i < count; i++) {
      doubles[i] = widening.applyAsDouble(alone.getRow(i));
    }
    return doubles;
  }

  /** A batch that a file's reader has filled. */
  static BatchRows of(ColumnarBatch batch, Picks picks) {
    return new BatchRows(
        batch.numRows(), picks, k -> cursor(batch.column(picks.columns()[k]), picks.types()[k]));
  }

  private static Cursor cursor(ColumnVector column, DataType type) {
    ColumnarBatch alone = new ColumnarBatch(new ColumnVector[] {column}, Integer.MAX_VALUE);
    boolean number = type.equals(DataTypes.DoubleType);
    return (index, row, field) -> {
      if (column.isNullAt(index)) {
        row.setNullAt(field);
      } else if (number) {
        row.setDouble(field, column.getDouble(index));
      } else {
        row.update(field, alone.getRow(index).get(0, type));
      }
    };
  }

  private static Cursor widened(Cursor stored, DataType type) {
    InternalRow cell = rowOf(type);
    ToDoubleFunction<InternalRow> widening = Objects.requireNonNull(WIDENINGS.get(type));
    return (index, row, field) -> {
      stored.move(index, cell, 0);
      if (cell.isNullAt(0)) {
        row.setNullAt(field);
      } else {
        row.setDouble(field, widening.applyAsDouble(cell));
      }
    };
  }

  private static InternalRow rowOf(DataType... types) {
    StructField[] fields = new StructField[types.length];
    Arrays.setAll(fields, k -> DataTypes.createStructField("", types[k], true));
    return new SpecificInternalRow(new StructType(fields));
  }

  @Override
  public boolean hasNext() {
    return index < count;
  }

  @Override
  public InternalRow next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    for (int k = 0; k < cursors.length; k++) {
      cursors[k].move(index, row, k);
    }
    index++;
    return row;
  }
}
