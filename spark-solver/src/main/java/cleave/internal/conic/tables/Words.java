package cleave.internal.conic.tables;

import java.util.Arrays;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.unsafe.Platform;

/** A growing list of longs. */
final class Words {
  private long[] words = new long[16];
  private int size;

  int size() {
    return size;
  }

  long get(int at) {
    return words[at];
  }

  void add(long word) {
    reserve(1);
    words[size++] = word;
  }

  void addNumber(double number) {
    add(Double.doubleToLongBits(number));
  }

  void add(long[] source, int from, int length) {
    reserve(length);
    System.arraycopy(source, from, words, size, length);
    size += length;
  }

  /** Adds a row's bytes, which come in whole words. */
  void add(UnsafeRow row) {
    int length = row.getSizeInBytes() / Long.BYTES;
    reserve(length);
    row.writeToMemory(words, Platform.LONG_ARRAY_OFFSET + (long) Long.BYTES * size);
    size += length;
  }

  /** Adds to a word, after padding the list with zeros up to it. */
  void increase(int at, long amount) {
    reserve(at + 1 - size);
    size = Math.max(size, at + 1);
    words[at] += amount;
  }

  private void reserve(int more) {
    if (size + more > words.length) {
      words = Arrays.copyOf(words, Math.max(size + more, size + size / 2));
    }
  }

  long[] toArray() {
    return Arrays.copyOf(words, size);
  }
}
