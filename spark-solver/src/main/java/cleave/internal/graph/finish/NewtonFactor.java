package cleave.internal.graph.finish;

import cleave.internal.device.Kernels;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * R'R for the Newton system, on the columns that rounding can tell apart. A step leaves the others
 * where they are.
 *
 * @param order the columns that may move; the first {@code rank} of them do
 * @param columns for each of them, its entries in R
 */
record NewtonFactor(int[] order, int rank, double[][] columns) {
  /** A Gram matrix serves if every pivot keeps this share of its diagonal entry. */
  private static final double SOUND = 1e-8;

  /**
   * From the lower triangle of an n × n Gram matrix, unless that has lost too many digits, or shows
   * that a column after the first {@code rank} in the order does not depend on those.
   */
  static Optional<NewtonFactor> ofGram(double[] gram, int n, int[] order, int rank) {
    double[] lower = new double[rank * rank];
    for (int j = 0; j < rank; j++) {
      for (int i = j; i < rank; i++) {
        lower[j * rank + i] = entry(gram, n, order[i], order[j]);
      }
    }
    if (!Kernels.best().cholesky(rank, lower, Math.pow(rank, 3))) {
      return Optional.empty();
    }
    double[][] columns = new double[order.length][];
    for (int k = 0; k < rank; k++) {
      int column = k;
      columns[k] = IntStream.rangeClosed(0, k).mapToDouble(i -> lower[i * rank + column]).toArray();
      if (!(columns[k][k] * columns[k][k] > SOUND * entry(gram, n, order[k], order[k]))) {
        return Optional.empty();
      }
    }
    NewtonFactor factor = new NewtonFactor(order, rank, columns);
    for (int k = rank; k < order.length; k++) {
      int column = order[k];
      columns[k] =
          factor.forward(
              IntStream.range(0, n).mapToDouble(i -> entry(gram, n, i, column)).toArray());
      double square = entry(gram, n, column, column);
      if (!(square - Kernels.best().dot(columns[k], 0, columns[k], 0, rank) <= SOUND * square)) {
        return Optional.empty();
      }
    }
    return Optional.of(factor);
  }

  private static double entry(double[] gram, int n, int i, int j) {
    return gram[Math.min(i, j) * n + Math.max(i, j)];
  }

  /**
   * From a {@link Triangle}, by reflections that take the most independent column first. A column
   * with less than the share {@code noise} of its norm left depends on those before it.
   */
  static NewtonFactor ofTriangle(double[] upper, int n, int[] free, double noise) {
    Kernels kernels = Kernels.best();
    int[] order = free.clone();
    double[][] columns = new double[order.length][n];
    double[] squares = new double[n];
    for (int k = 0; k < order.length; k++) {
      int column = order[k];
      Arrays.setAll(columns[k], i -> upper[i * n + column]);
      squares[column] = kernels.dot(columns[k], 0, columns[k], 0, n);
    }
    for (int rank = 0; rank < order.length; rank++) {
      int best = -1;
      double most = noise * noise;
      for (int k = rank; k < order.length; k++) {
        double share =
            kernels.dot(columns[k], rank, columns[k], rank, n - rank) / squares[order[k]];
        if (share > most) {
          most = share;
          best = k;
        }
      }
      if (best < 0) {
        return new NewtonFactor(order, rank, columns);
      }
      double[] chosen = columns[best];
      int column = order[best];
      columns[best] = columns[rank];
      order[best] = order[rank];
      columns[rank] = chosen;
      order[rank] = column;
      double pivot = -Math.copySign(Math.sqrt(most * squares[column]), chosen[rank]);
      chosen[rank] -= pivot;
      for (int k = rank + 1; k < order.length; k++) {
        double product = kernels.dot(chosen, rank, columns[k], rank, n - rank);
        kernels.axpy(product / pivot / chosen[rank], chosen, rank, columns[k], rank, n - rank);
      }
      chosen[rank] = pivot;
    }
    return new NewtonFactor(order, order.length, columns);
  }

  /** The d with R'Rd = −gradient. */
  double[] step(double[] gradient) {
    double[] z = forward(gradient);
    double[] step = new double[gradient.length];
    for (int k = rank - 1; k >= 0; k--) {
      double entry = z[k] / columns[k][k];
      step[order[k]] = -entry;
      Kernels.best().axpy(-entry, columns[k], 0, z, 0, k);
    }
    return step;
  }

  /** Whether that step also cancels the gradient of the columns that stay, to within the limits. */
  boolean cancels(double[] gradient, double share, double[] sizes) {
    double[] z = forward(gradient);
    return IntStream.range(rank, order.length)
        .allMatch(
            k ->
                Math.abs(gradient[order[k]] - Kernels.best().dot(columns[k], 0, z, 0, rank))
                    <= share * sizes[order[k]]);
  }

  private double[] forward(double[] gradient) {
    double[] z = new double[rank];
    for (int k = 0; k < rank; k++) {
      z[k] = (gradient[order[k]] - Kernels.best().dot(columns[k], 0, z, 0, k)) / columns[k][k];
    }
    return z;
  }
}
