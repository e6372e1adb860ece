package cleave.internal.conic.problem;

import cleave.cone.Cone;
import cleave.internal.linear.sparse.CompensatedSums;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.team.Team;
import java.util.Arrays;
import java.util.List;

/**
 * Minimise x'Px/2 + c'x + constant with bounds on x and on Ax, as presolve and pivoting want it.
 * Columns and rows are numbered together, the rows after the columns.
 *
 * @param lower of each column, then of each row
 * @param cones they take the last rows, for which both bounds hold b, and b − Ax is in the cone
 */
public record BoundedProblem(
    SparseMatrix p,
    double[] c,
    double constant,
    SparseMatrix a,
    double[] lower,
    double[] upper,
    List<Cone> cones,
    Border border) {
  public BoundedProblem(
      SparseMatrix p,
      double[] c,
      double constant,
      SparseMatrix a,
      double[] lower,
      double[] upper,
      List<Cone> cones) {
    this(p, c, constant, a, lower, upper, cones, Border.NONE);
  }

  public Team team() {
    return border.team();
  }

  /** Whether a column or a row is shared with other parts. */
  public boolean shared(int k) {
    return k < columns() ? k < border.columns() : k - columns() < border.rows();
  }

  public int columns() {
    return c.length;
  }

  /** Columns and rows together. */
  public int size() {
    return lower.length;
  }

  /** The number of the first row in a cone. */
  public int firstInCone() {
    return size() - cones.stream().mapToInt(Cone::size).sum();
  }

  public double clamp(int k, double value) {
    return Math.max(lower[k], Math.min(upper[k], value)) + 0.0;
  }

  /** x, then Ax. */
  public double[] values(double[] x) {
    double[] values = Arrays.copyOf(x, size());
    System.arraycopy(a.times(x), 0, values, columns(), a.rows());
    return values;
  }

  /**
   * The problem whose optimal points include this one's certificates: no costs, and bounds of 0.
   */
  public BoundedProblem homogeneous() {
    return new BoundedProblem(
        p, new double[c.length], 0, a, zeroed(lower), zeroed(upper), cones, border);
  }

  /** The same constraints with nothing to minimise. */
  public BoundedProblem withoutObjective() {
    return new BoundedProblem(
        SparseMatrix.zero(c.length, c.length),
        new double[c.length],
        0,
        a,
        lower,
        upper,
        cones,
        border);
  }

  /** The problem with each row's bounds moved out by a share of its terms at x. */
  public BoundedProblem widened(double[] x, double share) {
    CompensatedSums rows = new CompensatedSums(a.rows()).addProduct(1, a, x);
    double[] least = lower.clone();
    double[] most = upper.clone();
    for (int i = 0; i < a.rows(); i++) {
      least[x.length + i] -= share * rows.terms(i);
      most[x.length + i] += share * rows.terms(i);
    }
    return new BoundedProblem(p, c, constant, a, least, most, cones, border);
  }

  private static double[] zeroed(double[] bounds) {
    return Arrays.stream(bounds).map(bound -> Double.isFinite(bound) ? 0 : bound).toArray();
  }
}
