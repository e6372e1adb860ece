package cleave.internal.conic.problem;

import cleave.core.InputException;
import cleave.internal.linear.sparse.Definiteness;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.linear.sparse.Triplets;
import cleave.internal.run.Progress;
import java.util.function.BiFunction;

/** The checks on a conic problem's data. */
public final class DataChecks {
  /** Mirrored entries of P may differ by this share of the diagonal, as rounding leaves them. */
  private static final double ASYMMETRY = 1e-9;

  private DataChecks() {}

  /** Returns a copy of a vector that has one finite entry for each row or column. */
  public static double[] finite(double[] values, int length, String what, String unit) {
    requireLength(values.length, length, what, unit);
    for (int i = 0; i < length; i++) {
      if (!Double.isFinite(values[i])) {
        throw new InputException(what + " is " + values[i] + " in " + unit + " " + i);
      }
    }
    return values.clone();
  }

  public static void requireLength(long actual, int expected, String what, String unit) {
    if (actual != expected) {
      throw new InputException(what + " must cover " + expected + " " + unit + "s, not " + actual);
    }
  }

  /** Returns sign × P made exactly symmetric, if that is positive semidefinite. */
  public static SparseMatrix convex(SparseMatrix p, double sign) {
    SparseMatrix symmetric =
        symmetric(
            p,
            sign,
            (i, j) ->
                new InputException(
                    "P is not symmetric at row " + i + ", column " + j + "; give both triangles"));
    requireSemidefinite(symmetric, Border.NONE, sign);
    return symmetric;
  }

  /** Returns sign × P made exactly symmetric, or throws for the row and column where it is not. */
  public static SparseMatrix symmetric(
      SparseMatrix p, double sign, BiFunction<Integer, Integer, RuntimeException> refusal) {
    Triplets mean = new Triplets();
    double[] norms = p.columnNorms();
    for (int j = 0; j < p.columns(); j++) {
      for (int k = p.starts()[j]; k < p.starts()[j + 1]; k++) {
        int i = p.indices()[k];
        int at = p.position(j, i);
        double difference = p.values()[k] - (at < 0 ? 0 : p.values()[at]);
        if (Math.abs(difference) > ASYMMETRY * Math.max(norms[i], norms[j])) {
          throw refusal.apply(i, j);
        }
        mean.add(i, j, sign * p.values()[k] / 2);
        mean.add(j, i, sign * p.values()[k] / 2);
      }
    }
    return mean.toMatrix(p.rows(), p.columns());
  }

  /**
   * Collective: refuses a P, already multiplied by this sign, that is not positive semidefinite.
   */
  public static void requireSemidefinite(SparseMatrix p, Border border, double sign) {
    if (!Definiteness.isSemidefinite(
        p, border.team(), border.columns(), Progress::checkInterrupt)) {
      throw new InputException(
          "the problem is not convex: its quadratic term is not "
              + (sign > 0 ? "positive" : "negative")
              + " semidefinite");
    }
  }
}
