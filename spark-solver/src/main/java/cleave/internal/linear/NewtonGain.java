package cleave.internal.linear;

import cleave.internal.device.Kernels;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What a Newton step on a residual would gain.
 *
 * @param decrement twice the gain; infinite if the matrix has no factor
 * @param flatPull the part of the residual along directions that are too flat for that
 */
public record NewtonGain(double decrement, double flatPull) {
  /** For the lower triangle of a Gram matrix plus a diagonal, which is infinite where x is held. */
  public static NewtonGain of(double[] gram, double[] r, double[] curvature) {
    int n = curvature.length;
    int[] free = IntStream.range(0, n).filter(j -> Double.isFinite(curvature[j])).toArray();
    int size = free.length;
    double[] part = new double[size * size];
    for (int j = 0; j < size; j++) {
      for (int i = j; i < size; i++) {
        part[j * size + i] = gram[free[j] * n + free[i]];
      }
    }
    Cholesky factor = new Cholesky(size, 30);
    double[] added = Arrays.stream(free).mapToDouble(j -> curvature[j]).toArray();

    if (!factor.factor(part, added)) {
      return new NewtonGain(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
    double[] gradient = Arrays.stream(free).mapToDouble(j -> r[j]).toArray();
    double flatPull = factor.flatPull(part, added, gradient);
    double[] step = gradient.clone();
    factor.solve(step);
    return new NewtonGain(Kernels.best().dot(gradient, 0, step, 0, size), flatPull);
  }
}
