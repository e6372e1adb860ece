package cleave.internal.conic.tables.pieces;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.unsafe.Platform;

/**
 * The keys of some columns or rows, as Spark's own bytes in one array.
 *
 * @param starts where each key begins among the words, and then their end
 */
record LineKeys(long[] ids, int[] checks, int[] starts, long[] words) implements Serializable {
  static LineKeys of(List<Facts> headings) {
    int[] starts = new int[headings.size() + 1];
    for (int k = 0; k < headings.size(); k++) {
      starts[k + 1] = starts[k] + headings.get(k).secondCheck();
    }
    long[] words = new long[starts[headings.size()]];
    for (int k = 0; k < headings.size(); k++) {
      headings.get(k).copyKeyTo(words, starts[k]);
    }
    return new LineKeys(
        headings.stream().mapToLong(Facts::first).toArray(),
        headings.stream().mapToInt(Facts::firstCheck).toArray(),
        starts,
        words);
  }

  int size() {
    return ids.length;
  }

  /** The keys as a row of a DataFrame holds them. */
  IntFunction<Object> reader(DataType type, scala.Function1<Object, Object> converter) {
    UnsafeRow key = new UnsafeRow(1);
    return k -> {
      long offset = Platform.LONG_ARRAY_OFFSET + (long) Long.BYTES * starts[k];
      key.pointTo(words, offset, Long.BYTES * (starts[k + 1] - starts[k]));
      return converter.apply(key.get(0, type));
    };
  }
}
