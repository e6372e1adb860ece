package cleave.examples.bench.tables;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.spark.ml.linalg.SparseVector;

/** Sparse rows from lists of columns. */
final class Tally {
  private Tally() {}

  /** How often each column is listed. The list is left sorted. */
  static SparseVector of(int columns, int[] listed) {
    Arrays.sort(listed);
    int[] indices = new int[listed.length];
    double[] counts = new double[listed.length];
    int size = 0;
    for (int column : listed) {
      if (size == 0 || indices[size - 1] != column) {
        indices[size++] = column;
      }
      counts[size - 1]++;
    }
    return new SparseVector(columns, Arrays.copyOf(indices, size), Arrays.copyOf(counts, size));
  }

  /** A rank below {@code count}; rank k has a probability near 1/(k + 1), which is Zipf's law. */
  static int rank(SplittableRandom random, int count) {
    return Math.min(count, (int) StrictMath.pow(count + 1.0, random.nextDouble())) - 1;
  }
}
