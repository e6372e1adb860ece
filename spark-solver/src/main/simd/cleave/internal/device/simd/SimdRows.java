package cleave.internal.device.simd;

import static cleave.internal.device.simd.Lanes.EXACT;
import static cleave.internal.device.simd.Lanes.SPECIES;
import static cleave.internal.device.simd.Lanes.WIDTH;
import static cleave.internal.device.simd.Lanes.total;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * Products with dense rows of at least a register's length, four rows at a time. The four come from
 * the quarters of a tile, so that memory is read in long runs that the processor fetches ahead. A
 * row's last register overlaps the one before it, which leaves no columns to a scalar loop. Each
 * thread has its own instance.
 */
final class SimdRows {
  private final double[] lanes = new double[4 * WIDTH];

  /** The last register of x, with zeros where it overlaps. */
  private final double[] lastOfX = new double[WIDTH];

  /** Sums for the last register, of which the overlap is dropped. */
  private final double[] lastOfSum = new double[WIDTH];

  /** The first column that only the last register covers. */
  private static int overlapEnd(int n) {
    return (n - 1) & -WIDTH;
  }

  /** Must come before products with this x. */
  void take(double[] x, int n) {
    System.arraycopy(x, n - WIDTH, lastOfX, 0, WIDTH);
    Arrays.fill(lastOfX, 0, overlapEnd(n) - (n - WIDTH), 0);
  }

  /** Must come before additions to a sum. */
  void clear() {
    Arrays.fill(lastOfSum, 0);
  }

  /** Must come after additions to this sum. */
  void give(double[] sum, int n) {
    for (int j = overlapEnd(n); j < n; j++) {
      sum[j] += lastOfSum[j - (n - WIDTH)];
    }
  }

  /**
   * y = the products with x of the row at {@code at} and of three more, {@code step} rows apart.
   */
  void multiplyFour(double[] a, int at, int step, int n, double[] x, double[] y, int yAt) {
    int gap = step * n;
    int last = at + n - WIDTH;
    DoubleVector s0 = broadcast(SPECIES, 0);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    for (int j = 0; j < n - WIDTH; j += WIDTH) {
      DoubleVector entry = fromArray(SPECIES, x, j);
      s0 = EXACT.cast(fromArray(SPECIES, a, at + j)).fma(entry, s0);
      s1 = EXACT.cast(fromArray(SPECIES, a, at + gap + j)).fma(entry, s1);
      s2 = EXACT.cast(fromArray(SPECIES, a, at + 2 * gap + j)).fma(entry, s2);
      s3 = EXACT.cast(fromArray(SPECIES, a, at + 3 * gap + j)).fma(entry, s3);
    }
    DoubleVector end = fromArray(SPECIES, lastOfX, 0);
    EXACT.cast(fromArray(SPECIES, a, last)).fma(end, s0).intoArray(lanes, 0);
    EXACT.cast(fromArray(SPECIES, a, last + gap)).fma(end, s1).intoArray(lanes, WIDTH);
    EXACT.cast(fromArray(SPECIES, a, last + 2 * gap)).fma(end, s2).intoArray(lanes, 2 * WIDTH);
    EXACT.cast(fromArray(SPECIES, a, last + 3 * gap)).fma(end, s3).intoArray(lanes, 3 * WIDTH);
    for (int k = 0; k < 4; k++) {
      y[yAt + k * step] = total(lanes, k * WIDTH);
    }
  }

  /** Adds to the sum four such rows, each times its entry of r. */
  void addFour(double[] a, int at, int step, int n, double[] r, int rAt, double[] sum) {
    int gap = step * n;
    DoubleVector r0 = broadcast(SPECIES, r[rAt]);
    DoubleVector r1 = broadcast(SPECIES, r[rAt + step]);
    DoubleVector r2 = broadcast(SPECIES, r[rAt + 2 * step]);
    DoubleVector r3 = broadcast(SPECIES, r[rAt + 3 * step]);
    for (int j = 0; j < n - WIDTH; j += WIDTH) {
      DoubleVector entry =
          EXACT.cast(fromArray(SPECIES, a, at + j)).fma(r0, fromArray(SPECIES, sum, j));
      entry = EXACT.cast(fromArray(SPECIES, a, at + gap + j)).fma(r1, entry);
      entry = EXACT.cast(fromArray(SPECIES, a, at + 2 * gap + j)).fma(r2, entry);
      EXACT.cast(fromArray(SPECIES, a, at + 3 * gap + j)).fma(r3, entry).intoArray(sum, j);
    }
    int last = at + n - WIDTH;
    DoubleVector end =
        EXACT.cast(fromArray(SPECIES, a, last)).fma(r0, fromArray(SPECIES, lastOfSum, 0));
    end = EXACT.cast(fromArray(SPECIES, a, last + gap)).fma(r1, end);
    end = EXACT.cast(fromArray(SPECIES, a, last + 2 * gap)).fma(r2, end);
    EXACT.cast(fromArray(SPECIES, a, last + 3 * gap)).fma(r3, end).intoArray(lastOfSum, 0);
  }
}
