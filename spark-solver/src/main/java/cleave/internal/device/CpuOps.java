package cleave.internal.device;

import static cleave.internal.device.CpuVector.of;

import cleave.internal.term.Terms;
import java.util.Arrays;

/** Vector operations on a range of heap arrays. A sweep moves one instance from tile to tile. */
@SuppressWarnings("BadImport") // CpuVector.of is in nearly every line
final class CpuOps implements VectorOps {
  private final Kernels kernels;
  private int from;
  private int to;

  CpuOps(Kernels kernels) {
    this.kernels = kernels;
  }

  CpuOps on(int first, int end) {
    from = first;
    to = end;
    return this;
  }

  @Override
  public void fill(double value, DeviceVector out) {
    Arrays.fill(of(out), from, to, value);
  }

  @Override
  public void copy(DeviceVector x, DeviceVector out) {
    System.arraycopy(of(x), from, of(out), from, to - from);
  }

  @Override
  public void affine(double a, DeviceVector x, double shift, DeviceVector out) {
    double[] in = of(x);
    double[] result = of(out);
    for (int i = from; i < to; i++) {
      result[i] = a * in[i] + shift;
    }
  }

  @Override
  public void combine(double a, DeviceVector x, double b, DeviceVector y, DeviceVector out) {
    kernels.combine(a, of(x), b, of(y), of(out), from, to);
  }

  @Override
  public void addMany(double[] factors, DeviceVector[] vectors, int count, DeviceVector out) {
    for (int k = 0; k < count; k++) {
      kernels.axpy(factors[k], of(vectors[k]), from, of(out), from, to - from);
    }
  }

  @Override
  public void multiply(DeviceVector x, DeviceVector y, DeviceVector out) {
    kernels.multiply(of(x), of(y), of(out), from, to);
  }

  @Override
  public void divide(DeviceVector x, DeviceVector y, DeviceVector out) {
    double[] left = of(x);
    double[] right = of(y);
    double[] result = of(out);
    for (int i = from; i < to; i++) {
      result[i] = left[i] / right[i];
    }
  }

  @Override
  public void min(DeviceVector x, DeviceVector y, DeviceVector out) {
    double[] left = of(x);
    double[] right = of(y);
    double[] result = of(out);
    for (int i = from; i < to; i++) {
      result[i] = Math.min(left[i], right[i]);
    }
  }

  @Override
  public void max(DeviceVector x, DeviceVector y, DeviceVector out) {
    double[] left = of(x);
    double[] right = of(y);
    double[] result = of(out);
    for (int i = from; i < to; i++) {
      result[i] = Math.max(left[i], right[i]);
    }
  }

  @Override
  public void clamp(DeviceVector x, double lower, double upper, DeviceVector out) {
    double[] in = of(x);
    double[] result = of(out);
    for (int i = from; i < to; i++) {
      result[i] = Math.max(lower, Math.min(upper, in[i]));
    }
  }

  @Override
  public void abs(DeviceVector x, DeviceVector out) {
    double[] in = of(x);
    double[] result = of(out);
    for (int i = from; i < to; i++) {
      result[i] = Math.abs(in[i]);
    }
  }

  @Override
  public void sqrt(DeviceVector x, DeviceVector out) {
    double[] in = of(x);
    double[] result = of(out);
    for (int i = from; i < to; i++) {
      result[i] = Math.sqrt(in[i]);
    }
  }

  @Override
  public double sum(DeviceVector x) {
    return kernels.sum(of(x), from, to);
  }

  @Override
  public double dot(DeviceVector x, DeviceVector y) {
    return kernels.dot(of(x), from, of(y), from, to - from);
  }

  @Override
  public double squaredNorm(DeviceVector x, DeviceVector weights) {
    return kernels.squaredNorm(of(x), from, of(weights), from, to - from);
  }

  @Override
  public void addDots(
      DeviceVector x, DeviceVector[] vectors, int count, double[] sums, int offset) {
    for (int k = 0; k < count; k++) {
      sums[offset + k] += dot(x, vectors[k]);
    }
  }

  @Override
  public double maxAbs(DeviceVector x) {
    double[] in = of(x);
    double largest = 0;
    for (int i = from; i < to; i++) {
      largest = Math.max(largest, Math.abs(in[i]));
    }
    return largest;
  }

  @Override
  public void prox(DeviceTerms terms, DeviceVector v, DeviceVector weights, DeviceVector out) {
    kernels.prox(terms.host(), of(v), of(weights), of(out), from, to);
    ((CpuTerms) terms).proxOfPieces(of(v), of(weights), of(out));
  }

  @Override
  public double value(DeviceTerms terms, DeviceVector x) {
    return kernels.value(terms.host(), of(x), from, to) + ((CpuTerms) terms).valueOfPieces(of(x));
  }

  @Override
  public double valueWhereFinite(
      DeviceTerms terms, DeviceVector y, DeviceVector fallback, DeviceVector point) {
    Terms host = terms.host();
    double[] wanted = of(y);
    double[] other = of(fallback);
    double[] result = of(point);
    for (int i = from; i < to; i++) {
      // An overflow of a smooth function is a true value, not a constraint's violation.
      boolean finite = host.smooth(i) || host.value(i, wanted[i]) != Double.POSITIVE_INFINITY;
      result[i] = finite ? wanted[i] : other[i];
    }
    ((CpuTerms) terms).fallBackWhereInfinite(other, result);
    return value(terms, point);
  }

  @Override
  public void gradient(DeviceTerms terms, DeviceVector x, DeviceVector out) {
    kernels.gradient(terms.host(), of(x), of(out), from, to);
    ((CpuTerms) terms).gradientOfPieces(of(x), of(out));
  }

  @Override
  public double valueAndGradient(DeviceTerms terms, DeviceVector x, DeviceVector out) {
    return LossLoops.plainLogistic(terms.host())
        ? LossLoops.logisticPair(terms.host(), of(x), of(out), from, to)
        : VectorOps.super.valueAndGradient(terms, x, out);
  }

  @Override
  public void tie(DeviceTerms terms, DeviceVector weights) {
    ((CpuTerms) terms).tie(of(weights));
  }

  @Override
  public void project(DeviceCones cones, DeviceVector v, DeviceVector out) {
    ((CpuCones) cones).project(of(v), of(out), from, to);
  }

  @Override
  public void meanByCone(DeviceCones cones, DeviceVector x) {
    ((CpuCones) cones).mean(of(x));
  }

  @Override
  public void maxByCone(DeviceCones cones, DeviceVector x) {
    ((CpuCones) cones).peak(of(x));
  }
}
