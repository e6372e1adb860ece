package cleave.internal.device.simd;

import static cleave.internal.device.simd.Lanes.EXACT;
import static cleave.internal.device.simd.Lanes.SPECIES;
import static cleave.internal.device.simd.Lanes.WIDTH;
import static cleave.internal.device.simd.Lanes.total;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.F2D;

import cleave.internal.device.FloatKernels;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The single-precision products on the Vector API: half a register of floats is widened to a whole
 * one of doubles. An instance belongs to one panel, and so to one thread at a time.
 */
final class SimdFloatKernels extends FloatKernels {
  private static final VectorSpecies<Float> HALF =
      VectorSpecies.of(float.class, VectorShape.forBitSize(SPECIES.vectorBitSize() / 2));

  private final double[] lanes = new double[4 * WIDTH];

  @Override
  public void multiplyRows(float[] a, int at, int rows, int n, double[] x, double[] y, int yAt) {
    int step = rows / 4;
    for (int i = 0; i < step; i++) {
      multiplyFour(a, at + i * n, step * n, n, x, lanes);
      for (int k = 0; k < 4; k++) {
        int row = i + k * step;
        double product = total(lanes, k * WIDTH);
        for (int j = n & -WIDTH; j < n; j++) {
          product += a[at + row * n + j] * x[j];
        }
        y[yAt + row] = product;
      }
    }
    super.multiplyRows(a, at + 4 * step * n, rows - 4 * step, n, x, y, yAt + 4 * step);
  }

  @Override
  public void addRows(float[] a, int at, int rows, int n, double[] r, int rAt, double[] sum) {
    int i = 0;
    for (; i + 4 <= rows; i += 4) {
      addFour(a, at + i * n, n, r, rAt + i, sum);
      for (int j = n & -WIDTH; j < n; j++) {
        for (int row = i; row < i + 4; row++) {
          sum[j] += r[rAt + row] * a[at + row * n + j];
        }
      }
    }
    super.addRows(a, at + i * n, rows - i, n, r, rAt + i, sum);
  }

  /** The rows are {@code gap} apart, so that memory is read in long runs. */
  private static void multiplyFour(float[] a, int at, int gap, int n, double[] x, double[] lanes) {
    DoubleVector s0 = broadcast(SPECIES, 0);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    for (int j = 0; j <= n - WIDTH; j += WIDTH) {
      DoubleVector entry = fromArray(SPECIES, x, j);
      s0 =
          ((DoubleVector) FloatVector.fromArray(HALF, a, at + j).convertShape(F2D, SPECIES, 0))
              .fma(entry, s0);
      s1 =
          ((DoubleVector)
                  FloatVector.fromArray(HALF, a, at + gap + j).convertShape(F2D, SPECIES, 0))
              .fma(entry, s1);
      s2 =
          ((DoubleVector)
                  FloatVector.fromArray(HALF, a, at + 2 * gap + j).convertShape(F2D, SPECIES, 0))
              .fma(entry, s2);
      s3 =
          ((DoubleVector)
                  FloatVector.fromArray(HALF, a, at + 3 * gap + j).convertShape(F2D, SPECIES, 0))
              .fma(entry, s3);
    }
    EXACT.cast(s0).intoArray(lanes, 0);
    EXACT.cast(s1).intoArray(lanes, WIDTH);
    EXACT.cast(s2).intoArray(lanes, 2 * WIDTH);
    EXACT.cast(s3).intoArray(lanes, 3 * WIDTH);
  }

  private static void addFour(float[] a, int at, int n, double[] r, int rAt, double[] sum) {
    DoubleVector r0 = broadcast(SPECIES, r[rAt]);
    DoubleVector r1 = broadcast(SPECIES, r[rAt + 1]);
    DoubleVector r2 = broadcast(SPECIES, r[rAt + 2]);
    DoubleVector r3 = broadcast(SPECIES, r[rAt + 3]);
    for (int j = 0; j <= n - WIDTH; j += WIDTH) {
      DoubleVector entry =
          ((DoubleVector) FloatVector.fromArray(HALF, a, at + j).convertShape(F2D, SPECIES, 0))
              .fma(r0, fromArray(SPECIES, sum, j));
      entry =
          ((DoubleVector) FloatVector.fromArray(HALF, a, at + n + j).convertShape(F2D, SPECIES, 0))
              .fma(r1, entry);
      entry =
          ((DoubleVector)
                  FloatVector.fromArray(HALF, a, at + 2 * n + j).convertShape(F2D, SPECIES, 0))
              .fma(r2, entry);
      ((DoubleVector) FloatVector.fromArray(HALF, a, at + 3 * n + j).convertShape(F2D, SPECIES, 0))
          .fma(r3, entry)
          .intoArray(sum, j);
    }
  }
}
