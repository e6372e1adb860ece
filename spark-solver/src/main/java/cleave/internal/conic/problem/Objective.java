package cleave.internal.conic.problem;

import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.SparseMatrix;

/**
 * x'Px/2 + c'x + constant.
 *
 * @param p both triangles; without entries if the objective is linear
 */
public record Objective(SparseMatrix p, double[] c, double constant) {
  /** Nothing to minimise. */
  public static Objective none(int columns) {
    return new Objective(SparseMatrix.zero(columns, columns), new double[columns], 0);
  }

  public double at(double[] x) {
    return constant + Dense.dot(x, c) + Dense.dot(x, p.times(x)) / 2;
  }
}
