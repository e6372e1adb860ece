package cleave.internal.ingest;

import cleave.core.InputException;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.execution.columnar.ColumnAccessor;
import org.apache.spark.sql.execution.columnar.DefaultCachedBatch;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.Platform;
import org.jspecify.annotations.Nullable;

/**
 * Packs a cached batch of vectors and numbers with no object for a row. Dense vectors stay where
 * they are. The cache holds a column of vectors as a count of nulls, then each vector's length and
 * its fields as an unsafe row: type, size, indices and values.
 */
final class CachedVectors {
  private static final int FIELDS = 4;

  private final byte[] bytes;
  private final RowPacker packer;
  private final UnsafeRow vector = new UnsafeRow(FIELDS);
  private final UnsafeArrayData array = new UnsafeArrayData();
  private int[] indices = {};
  private double[] values = {};

  private CachedVectors(byte[] bytes, RowPacker packer) {
    this.bytes = bytes;
    this.packer = packer;
  }

  /**
   * Packs the first of the picks as the entries, and the others as numbers. It returns false, and
   * packs nothing, if they are of other kinds or hold a null or NaN, whose row must be reported.
   */
  static boolean pack(DefaultCachedBatch batch, BatchRows.Picks picks, RowPacker packer) {
    byte[] bytes = batch.buffers()[picks.columns()[0]];
    int count = batch.numRows();
    if (count == 0
        || !(picks.types()[0] instanceof StructType)
        || !laidOutAsKnown(bytes, picks.types()[0])) {
      return false;
    }
    double[][] numbers = new double[picks.columns().length - 1][];
    for (int k = 0; k < numbers.length; k++) {
      double[] column =
          numbers(batch.buffers()[picks.columns()[k + 1]], picks.types()[k + 1], count);
      if (column == null) {
        return false;
      }
      numbers[k] = column;
    }
    if (!packer.addNumbers(numbers, count)) {
      return false;
    }
    CachedVectors vectors = new CachedVectors(bytes, packer);
    for (int row = 0, at = Integer.BYTES; row < count; row++) {
      at = vectors.add(at);
    }
    return true;
  }

  /** Whether there is no null, and Spark's own reader finds the first vector where we do. */
  @SuppressWarnings("ReferenceEquality")
  private static boolean laidOutAsKnown(byte[] bytes, DataType type) {
    InternalRow cell = new GenericInternalRow(1);
    ColumnAccessor.apply(type, ByteBuffer.wrap(bytes)).extractTo(cell, 0);
    return cell.get(0, type) instanceof UnsafeRow first
        && first.getBaseObject() == bytes
        && first.getBaseOffset() == Platform.BYTE_ARRAY_OFFSET + 2L * Integer.BYTES
        && first.getSizeInBytes() == Platform.getInt(bytes, first.getBaseOffset() - Integer.BYTES);
  }

  /** A column as doubles; null if it holds a null, or no numbers. */
  private static double @Nullable [] numbers(byte[] bytes, DataType type, int count) {
    if (!BatchRows.widens(type)) {
      return null;
    }
    try (OnHeapColumnVector column = new OnHeapColumnVector(count, type)) {
      ColumnAccessor.decompress(bytes, column, type, count);
      if (column.hasNull()) {
        return null;
      }
      return type.equals(DataTypes.DoubleType)
          ? column.getDoubles(0, count)
          : BatchRows.doubles(column, count);
    }
  }

  /** Packs the vector whose length is at this index, and returns the index of the next. */
  private int add(int at) {
    Objects.checkFromIndexSize(at, Integer.BYTES, bytes.length);
    int length = Platform.getInt(bytes, Platform.BYTE_ARRAY_OFFSET + (long) at);
    int start = Objects.checkFromIndexSize(at + Integer.BYTES, length, bytes.length);
    vector.pointTo(bytes, Platform.BYTE_ARRAY_OFFSET + (long) start, length);
    int first = elements(start, 3);
    if (vector.getByte(0) == 0) {
      addSparse(start, first, array.numElements());
    } else {
      packer.matrix(array.numElements()).lendDense(bytes, first);
    }
    return start + length;
  }

  private void addSparse(int start, int firstValue, int count) {
    int firstIndex = elements(start, 2);
    if (array.numElements() != count) {
      throw new InputException(
          "the vector has " + array.numElements() + " indices for " + count + " values");
    }
    if (values.length < count) {
      values = new double[2 * count];
      indices = new int[2 * count];
    }
    Platform.copyMemory(
        bytes,
        Platform.BYTE_ARRAY_OFFSET + (long) firstValue,
        values,
        Platform.DOUBLE_ARRAY_OFFSET,
        (long) Double.BYTES * count);
    Platform.copyMemory(
        bytes,
        Platform.BYTE_ARRAY_OFFSET + (long) firstIndex,
        indices,
        Platform.INT_ARRAY_OFFSET,
        (long) Integer.BYTES * count);
    packer.matrix(vector.getInt(1)).addSparse(indices, values, 0, count);
  }

  /** Points at an array among the vector's fields, and returns the index of its first element. */
  private int elements(int start, int field) {
    if (vector.isNullAt(field)) {
      throw new InputException("the vector lacks its indices or values");
    }
    long offsetAndSize = vector.getLong(field);
    int at = start + (int) (offsetAndSize >> Integer.SIZE);
    array.pointTo(bytes, Platform.BYTE_ARRAY_OFFSET + (long) at, (int) offsetAndSize);
    return at + UnsafeArrayData.calculateHeaderPortionInBytes(array.numElements());
  }
}
