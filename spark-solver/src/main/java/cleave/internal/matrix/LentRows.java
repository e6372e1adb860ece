package cleave.internal.matrix;

import java.util.Objects;
import org.apache.spark.unsafe.Platform;

/**
 * Rows of doubles inside an array of bytes that belongs to another, who never changes it.
 *
 * @param first the index of the first row's first byte
 * @param stride the bytes from one row to the next
 */
record LentRows(byte[] bytes, int first, int stride, int columns) {
  /** Copies rows one after another, to {@code out} from {@code at}. */
  void copy(int from, int count, double[] out, int at) {
    Objects.checkFromIndexSize(at, (long) count * columns, out.length);
    for (int i = 0; i < count; i++) {
      copyRow(bytes, first + (long) (from + i) * stride, columns, out, at + i * columns);
    }
  }

  /** The caller must know that {@code out} has room. */
  static void copyRow(byte[] bytes, long start, int columns, double[] out, int at) {
    long length = (long) Double.BYTES * columns;
    Objects.checkFromIndexSize(start, length, bytes.length);
    Platform.copyMemory(
        bytes,
        Platform.BYTE_ARRAY_OFFSET + start,
        out,
        Platform.DOUBLE_ARRAY_OFFSET + (long) Double.BYTES * at,
        length);
  }

  double entry(int row, int column) {
    long start = first + (long) row * stride + (long) Double.BYTES * column;
    Objects.checkFromIndexSize(start, Double.BYTES, bytes.length);
    return Platform.getDouble(bytes, Platform.BYTE_ARRAY_OFFSET + start);
  }
}
