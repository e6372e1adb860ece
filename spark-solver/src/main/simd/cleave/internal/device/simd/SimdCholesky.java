package cleave.internal.device.simd;

import static cleave.internal.device.simd.Lanes.EXACT;
import static cleave.internal.device.simd.Lanes.SPECIES;
import static cleave.internal.device.simd.Lanes.WIDTH;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import cleave.internal.device.Kernels;
import jdk.incubator.vector.DoubleVector;

/** A Cholesky factor by panels: each is factored column by column, then taken from the rest. */
final class SimdCholesky {
  /** A whole number of strips, at every vector width. */
  private static final int PANEL = 48;

  private SimdCholesky() {}

  /** Overwrites the lower triangle with its factor; false if it is not positive definite. */
  static boolean factor(Kernels kernels, int n, double[] a) {
    SimdRankUpdate rest = new SimdRankUpdate(n, a, -1, PANEL);
    for (int from = 0; from < n; from += PANEL) {
      int to = Math.min(n, from + PANEL);
      for (int j = from; j < to; j++) {
        int k = from;
        for (; k + 4 <= j; k += 4) {
          subtractFour(a, k * n + j, n, j * n + j, n - j);
        }
        for (; k < j; k++) {
          kernels.axpy(-a[k * n + j], a, k * n + j, a, j * n + j, n - j);
        }
        double pivot = a[j * n + j];
        if (!(pivot > 0)) {
          return false;
        }
        kernels.scale(1 / Math.sqrt(pivot), a, j * n + j, a, j * n + j, n - j);
      }
      rest.startAt(to);
      for (int j = from; j < to && to < n; j++) {
        rest.add(1, a, j * n);
      }
      rest.finish();
    }
    return true;
  }

  /** Takes from a column four earlier ones, each times its first entry. */
  private static void subtractFour(double[] a, int at, int n, int target, int length) {
    DoubleVector f0 = broadcast(SPECIES, -a[at]);
    DoubleVector f1 = broadcast(SPECIES, -a[at + n]);
    DoubleVector f2 = broadcast(SPECIES, -a[at + 2 * n]);
    DoubleVector f3 = broadcast(SPECIES, -a[at + 3 * n]);
    int i = 0;
    for (; i <= length - WIDTH; i += WIDTH) {
      DoubleVector entry =
          EXACT.cast(fromArray(SPECIES, a, at + i)).fma(f0, fromArray(SPECIES, a, target + i));
      entry = EXACT.cast(fromArray(SPECIES, a, at + n + i)).fma(f1, entry);
      entry = EXACT.cast(fromArray(SPECIES, a, at + 2 * n + i)).fma(f2, entry);
      EXACT.cast(fromArray(SPECIES, a, at + 3 * n + i)).fma(f3, entry).intoArray(a, target + i);
    }
    for (; i < length; i++) {
      a[target + i] -=
          a[at] * a[at + i]
              + a[at + n] * a[at + n + i]
              + a[at + 2 * n] * a[at + 2 * n + i]
              + a[at + 3 * n] * a[at + 3 * n + i];
    }
  }
}
