package cleave.internal.ingest;

import cleave.core.InputException;
import cleave.internal.matrix.SparseRow;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.ml.linalg.VectorUDT;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.unsafe.Platform;

/**
 * The ways in which a DataFrame can hold a row of A. They read Spark's internal rows, which skips
 * the objects that a {@code Row} would make for every entry.
 */
public sealed interface Features extends Serializable {
  /** The columns to select; they come first in the rows that are read. */
  List<Column> select(Dataset<Row> data);

  Consumer<InternalRow> open(RowPacker packer);

  String columnName(int column);

  /** Refuses a row that should not be there, before its other columns are read. */
  default void admit(InternalRow row) {}

  /** Whether this is the type of either of MLlib's kinds of vector. */
  static boolean isVector(DataType type) {
    return type instanceof VectorUDT || type instanceof org.apache.spark.mllib.linalg.VectorUDT;
  }

  /** A column of MLlib vectors, or of arrays of numbers. */
  static Features vectors(Dataset<Row> data, String name) {
    DataType type = Columns.field(data, name).dataType();
    if (isVector(type)) {
      return new Packed(name, true);
    }
    if (type instanceof ArrayType array && array.elementType() instanceof NumericType) {
      return new Packed(name, false);
    }
    throw new InputException(
        "column '" + name + "' must hold vectors or arrays of numbers, not " + type.simpleString());
  }

  /** One column with a whole row in each cell. */
  record Packed(String name, boolean vectors) implements Features {
    @Override
    public List<Column> select(Dataset<Row> data) {
      Column column = Columns.named(data, name);
      return List.of(
          vectors ? column : column.cast(DataTypes.createArrayType(DataTypes.DoubleType)));
    }

    @Override
    public Consumer<InternalRow> open(RowPacker packer) {
      double[][] buffer = {{}};
      int[][] indices = {{}};
      return row -> {
        if (row.isNullAt(0)) {
          throw new InputException("column '" + name + "' is null");
        }
        // A vector is stored as (type, size, indices, values), where type 0 is sparse.
        InternalRow vector = vectors ? row.getStruct(0, 4) : row;
        ArrayData entries = vector.getArray(vectors ? 3 : 0);
        int count = entries.numElements();
        if (buffer[0].length < count) {
          buffer[0] = new double[count];
        }
        read(entries, buffer[0]);
        if (vectors && vector.getByte(0) == 0) {
          indices[0] = read(vector.getArray(2), count, indices[0]);
          packer.matrix(vector.getInt(1)).addSparse(indices[0], buffer[0], 0, count);
        } else {
          packer.matrix(count).addDense(buffer[0], 0);
        }
      };
    }

    /** Returns the indices, in {@code room} if they fit. */
    private int[] read(ArrayData indices, int count, int[] room) {
      if (indices.numElements() != count) {
        throw new InputException(
            "column '"
                + name
                + "' has "
                + indices.numElements()
                + " indices for "
                + count
                + " values");
      }
      int[] out = room.length < count ? new int[count] : room;
      for (int k = 0; k < count; k++) {
        out[k] = indices.getInt(k);
      }
      return out;
    }

    private void read(ArrayData entries, double[] out) {
      int count = entries.numElements();
      if (vectors && entries instanceof UnsafeArrayData raw) {
        long start = raw.getBaseOffset() + UnsafeArrayData.calculateHeaderPortionInBytes(count);
        Platform.copyMemory(
            raw.getBaseObject(), start, out, Platform.DOUBLE_ARRAY_OFFSET, 8L * count);
        return;
      }
      for (int j = 0; j < count; j++) {
        if (!vectors && entries.isNullAt(j)) {
          throw new InputException(columnName(j) + " is null");
        }
        out[j] = entries.getDouble(j);
      }
    }

    @Override
    public String columnName(int column) {
      return "entry " + column + " of column '" + name + "'";
    }
  }

  /** A numeric column for each column of A. */
  record Numbers(List<String> names) implements Features {
    @Override
    public List<Column> select(Dataset<Row> data) {
      return names.stream().map(name -> Columns.number(data, name)).toList();
    }

    @Override
    public Consumer<InternalRow> open(RowPacker packer) {
      double[] values = new double[names.size()];
      return row -> {
        for (int j = 0; j < values.length; j++) {
          if (row.isNullAt(j)) {
            throw new InputException(columnName(j) + " is null");
          }
          values[j] = row.getDouble(j);
        }
        packer.matrix(values.length).addDense(values, 0);
      };
    }

    @Override
    public String columnName(int column) {
      return "column '" + names.get(column) + "'";
    }
  }

  /**
   * One column of arrays of (index, value), null for a row of zeros. Repeated indices add up.
   *
   * @param stray a column that is null, or else the key of entries that belong to no row
   */
  record Pairs(String name, String stray, int columns) implements Features {
    @Override
    public List<Column> select(Dataset<Row> data) {
      return List.of(Columns.named(data, name), Columns.named(data, stray));
    }

    @Override
    public void admit(InternalRow row) {
      if (!row.isNullAt(1)) {
        throw new InputException(
            "the entries have the row key '"
                + row.getString(1)
                + "', which the table of rows lacks");
      }
    }

    @Override
    public Consumer<InternalRow> open(RowPacker packer) {
      SparseRow entries = new SparseRow();
      return row -> {
        ArrayData pairs = row.isNullAt(0) ? null : row.getArray(0);
        for (int k = 0; pairs != null && k < pairs.numElements(); k++) {
          InternalRow pair = pairs.getStruct(k, 2);
          if (pair.isNullAt(0) || pair.isNullAt(1)) {
            throw new InputException("an entry has a null column or value");
          }
          long column = pair.getLong(0);
          if (column < 0 || column >= columns) {
            throw new InputException(
                "the column index " + column + " is not between 0 and " + (columns - 1));
          }
          entries.add((int) column, pair.getDouble(1));
        }
        entries.moveTo(packer.matrix(columns));
      };
    }

    @Override
    public String columnName(int column) {
      return "column " + column;
    }
  }
}
