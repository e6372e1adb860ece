package cleave.internal.device;

import cleave.internal.blas.Blas;
import cleave.internal.term.Terms;

/**
 * The CPU loops that the JIT does not vectorise by itself. This class is the scalar version; the
 * SIMD subclass overrides what it can. Dense rows are n long and start at {@code at}.
 */
public class Kernels {
  private static final Kernels SCALAR = new Kernels();

  protected Kernels() {}

  public static Kernels scalar() {
    return SCALAR;
  }

  /** The SIMD kernels where this JVM has them, else the scalar ones. */
  public static Kernels best() {
    return KernelProvider.BEST;
  }

  /** The doubles in a SIMD register; 1 for the scalar kernels. */
  public int lanes() {
    return 1;
  }

  /** New single-precision kernels of the same kind, scalar or SIMD. */
  public FloatKernels floats() {
    return new FloatKernels();
  }

  public double dot(double[] x, int xAt, double[] y, int yAt, int length) {
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i + 1 < length; i += 2) {
      even += x[xAt + i] * y[yAt + i];
      odd += x[xAt + i + 1] * y[yAt + i + 1];
    }
    return even + odd + (i < length ? x[xAt + i] * y[yAt + i] : 0);
  }

  public double sum(double[] x, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += x[i];
    }
    return sum;
  }

  /** Σ weights·x². */
  public double squaredNorm(double[] x, int xAt, double[] weights, int weightsAt, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += weights[weightsAt + i] * x[xAt + i] * x[xAt + i];
    }
    return sum;
  }

  /** y += a·x. */
  public void axpy(double a, double[] x, int xAt, double[] y, int yAt, int length) {
    for (int i = 0; i < length; i++) {
      y[yAt + i] += a * x[xAt + i];
    }
  }

  /** y += a·x². */
  public void addSquares(double a, double[] x, int xAt, double[] y, int length) {
    for (int i = 0; i < length; i++) {
      y[i] += a * x[xAt + i] * x[xAt + i];
    }
  }

  /** out = a·x. */
  public void scale(double a, double[] x, int xAt, double[] out, int outAt, int length) {
    for (int i = 0; i < length; i++) {
      out[outAt + i] = a * x[xAt + i];
    }
  }

  /** out = a·x + b·y. */
  public void combine(double a, double[] x, double b, double[] y, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = a * x[i] + b * y[i];
    }
  }

  /** out = x∘y. */
  public void multiply(double[] x, double[] y, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = x[i] * y[i];
    }
  }

  /** y[yAt + i] = row i · x. */
  public void multiplyRows(double[] a, int at, int rows, int n, double[] x, double[] y, int yAt) {
    for (int i = 0; i < rows; i++) {
      y[yAt + i] = dot(a, at + i * n, x, 0, n);
    }
  }

  /** sum += Σ r[rAt + i] · row i. */
  public void addRows(double[] a, int at, int rows, int n, double[] r, int rAt, double[] sum) {
    for (int i = 0; i < rows; i++) {
      axpy(r[rAt + i], a, at + i * n, sum, 0, n);
    }
  }

  /** Whether large Gram matrices are summed by these kernels, and not by a library. */
  public boolean hasOwnGram() {
    return false;
  }

  /** Starts a Gram matrix of order n that will take about this many operations. */
  public GramSum gramSum(int n, double flops) {
    return new LibraryGram(this, n, Blas.forWork(flops));
  }

  /** {@link Blas#potrf}, as one of a series that will take about this many operations. */
  public boolean cholesky(int n, double[] a, double flops) {
    return Blas.forWork(flops).potrf(n, a);
  }

  /** The scalar terms' prox. */
  public void prox(Terms terms, double[] v, double[] weights, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = terms.prox(i, v[i], weights[i]);
    }
  }

  /** The scalar terms' value at a result of their prox. */
  public double value(Terms terms, double[] x, int from, int to) {
    LossShape shape = LossShape.of(terms);
    if (shape != null) {
      return LossLoops.value(shape, terms, x, from, to);
    }
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += terms.valueAtProx(i, x[i]);
    }
    return sum;
  }

  /** The scalar terms' derivatives. */
  public void gradient(Terms terms, double[] x, double[] out, int from, int to) {
    LossShape shape = LossShape.of(terms);
    if (shape != null && shape != LossShape.KINK) {
      LossLoops.gradient(shape, terms, x, out, from, to);
      return;
    }
    for (int i = from; i < to; i++) {
      out[i] = terms.derivative(i, x[i]);
    }
  }
}
