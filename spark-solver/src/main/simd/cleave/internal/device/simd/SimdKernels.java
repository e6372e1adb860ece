package cleave.internal.device.simd;

import static cleave.internal.device.simd.Lanes.EXACT;
import static cleave.internal.device.simd.Lanes.SPECIES;
import static cleave.internal.device.simd.Lanes.WIDTH;
import static cleave.internal.device.simd.Lanes.total;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import cleave.internal.device.FloatKernels;
import cleave.internal.device.GramSum;
import cleave.internal.device.Kernels;
import cleave.internal.device.LossShape;
import cleave.internal.term.Terms;
import jdk.incubator.vector.DoubleVector;

/** The kernels on the Vector API. */
public final class SimdKernels extends Kernels {
  private static final ThreadLocal<double[]> LANES =
      ThreadLocal.withInitial(() -> new double[WIDTH]);

  private static final ThreadLocal<SimdRows> ROWS = ThreadLocal.withInitial(SimdRows::new);
  private static final ThreadLocal<SimdTerms> TERMS = ThreadLocal.withInitial(SimdTerms::new);

  /** Less level-3 work than this is done before its kernel is compiled. */
  private static final double LEAST_WORK = 3e8;

  /** A larger factor leaves the cache, and needs a library's deeper blocking. */
  private static final int LARGEST_FACTOR = 1500;

  private static final int GRAM_DEPTH = 128;

  @Override
  public int lanes() {
    return WIDTH;
  }

  @Override
  public FloatKernels floats() {
    return new SimdFloatKernels();
  }

  @Override
  public double dot(double[] x, int xAt, double[] y, int yAt, int length) {
    DoubleVector even = broadcast(SPECIES, 0);
    DoubleVector odd = broadcast(SPECIES, 0);
    int i = 0;
    for (; i <= length - 2 * WIDTH; i += 2 * WIDTH) {
      even = EXACT.cast(fromArray(SPECIES, x, xAt + i)).fma(fromArray(SPECIES, y, yAt + i), even);
      odd =
          EXACT
              .cast(fromArray(SPECIES, x, xAt + i + WIDTH))
              .fma(fromArray(SPECIES, y, yAt + i + WIDTH), odd);
    }
    double[] lanes = LANES.get();
    EXACT.cast(even).add(odd).intoArray(lanes, 0);
    return total(lanes, 0) + super.dot(x, xAt + i, y, yAt + i, length - i);
  }

  @Override
  public double sum(double[] x, int from, int to) {
    DoubleVector sum = broadcast(SPECIES, 0);
    int i = from;
    for (; i <= to - WIDTH; i += WIDTH) {
      sum = EXACT.cast(fromArray(SPECIES, x, i)).add(sum);
    }
    double[] lanes = LANES.get();
    EXACT.cast(sum).intoArray(lanes, 0);
    return total(lanes, 0) + super.sum(x, i, to);
  }

  @Override
  public double squaredNorm(double[] x, int xAt, double[] weights, int weightsAt, int length) {
    DoubleVector sum = broadcast(SPECIES, 0);
    int i = 0;
    for (; i <= length - WIDTH; i += WIDTH) {
      DoubleVector entry = EXACT.cast(fromArray(SPECIES, x, xAt + i));
      sum = entry.mul(entry).fma(fromArray(SPECIES, weights, weightsAt + i), sum);
    }
    double[] lanes = LANES.get();
    EXACT.cast(sum).intoArray(lanes, 0);
    return total(lanes, 0) + super.squaredNorm(x, xAt + i, weights, weightsAt + i, length - i);
  }

  @Override
  public void axpy(double a, double[] x, int xAt, double[] y, int yAt, int length) {
    DoubleVector factor = broadcast(SPECIES, a);
    int i = 0;
    for (; i <= length - WIDTH; i += WIDTH) {
      EXACT
          .cast(fromArray(SPECIES, x, xAt + i))
          .fma(factor, fromArray(SPECIES, y, yAt + i))
          .intoArray(y, yAt + i);
    }
    super.axpy(a, x, xAt + i, y, yAt + i, length - i);
  }

  @Override
  public void addSquares(double a, double[] x, int xAt, double[] y, int length) {
    DoubleVector factor = broadcast(SPECIES, a);
    int i = 0;
    for (; i <= length - WIDTH; i += WIDTH) {
      DoubleVector entry = EXACT.cast(fromArray(SPECIES, x, xAt + i));
      entry.mul(entry).fma(factor, fromArray(SPECIES, y, i)).intoArray(y, i);
    }
    for (; i < length; i++) {
      y[i] += a * x[xAt + i] * x[xAt + i];
    }
  }

  @Override
  public void scale(double a, double[] x, int xAt, double[] out, int outAt, int length) {
    DoubleVector factor = broadcast(SPECIES, a);
    int i = 0;
    for (; i <= length - WIDTH; i += WIDTH) {
      EXACT.cast(fromArray(SPECIES, x, xAt + i)).mul(factor).intoArray(out, outAt + i);
    }
    super.scale(a, x, xAt + i, out, outAt + i, length - i);
  }

  @Override
  public void multiplyRows(double[] a, int at, int rows, int n, double[] x, double[] y, int yAt) {
    int step = quarter(rows, n);
    if (step > 0) {
      SimdRows four = ROWS.get();
      four.take(x, n);
      for (int i = 0; i < step; i++) {
        four.multiplyFour(a, at + i * n, step, n, x, y, yAt + i);
      }
    }
    super.multiplyRows(a, at + 4 * step * n, rows - 4 * step, n, x, y, yAt + 4 * step);
  }

  @Override
  public void addRows(double[] a, int at, int rows, int n, double[] r, int rAt, double[] sum) {
    int step = quarter(rows, n);
    if (step > 0) {
      SimdRows four = ROWS.get();
      four.clear();
      for (int i = 0; i < step; i++) {
        four.addFour(a, at + i * n, step, n, r, rAt + i, sum);
      }
      four.give(sum, n);
    }
    super.addRows(a, at + 4 * step * n, rows - 4 * step, n, r, rAt + 4 * step, sum);
  }

  @Override
  public GramSum gramSum(int n, double flops) {
    return beatsLibrary(flops)
        ? new SimdRankUpdate(n, new double[n * n], 1, GRAM_DEPTH)
        : super.gramSum(n, flops);
  }

  @Override
  public boolean cholesky(int n, double[] a, double flops) {
    return (beatsLibrary(flops) && n <= LARGEST_FACTOR)
        ? SimdCholesky.factor(this, n, a)
        : super.cholesky(n, a, flops);
  }

  @Override
  public void prox(Terms terms, double[] v, double[] weights, double[] out, int from, int to) {
    int end = LossShape.of(terms) != null ? from + ((to - from) & -WIDTH) : from;
    for (int at = from; at < end; at += SimdTerms.CHUNK) {
      TERMS.get().prox(terms, v, weights, out, at, Math.min(SimdTerms.CHUNK, end - at));
    }
    super.prox(terms, v, weights, out, end, to);
  }

  /** Vectors of 128 bits are left to the library, which knows those processors. */
  @Override
  public boolean hasOwnGram() {
    return WIDTH >= 4;
  }

  private boolean beatsLibrary(double flops) {
    return hasOwnGram() && flops >= LEAST_WORK;
  }

  /** How many groups of four rows {@link SimdRows} takes. */
  private static int quarter(int rows, int n) {
    return n < WIDTH ? 0 : rows / 4;
  }
}
