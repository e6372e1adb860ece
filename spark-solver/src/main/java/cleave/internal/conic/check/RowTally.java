package cleave.internal.conic.check;

import cleave.cone.Cone;
import cleave.cone.SecondOrderCone;
import cleave.cone.SemidefiniteCone;
import cleave.internal.team.Team;
import java.util.List;

/**
 * The rows' share of a {@link Quality}. Each block of rows can tally its own and send it as an
 * array; the driver merges them in block order.
 */
public final class RowTally {
  /** The length of {@link #toArray}. */
  public static final int LENGTH = 7;

  /**
   * A row's scale is at least this share of its largest coefficient (capped at 1), and of the sum
   * of its terms' magnitudes. A larger share would let a huge x hide a violated row.
   */
  public static final double SHARE = 0.01;

  /** The relative rounding error allowed for in a sum; a smaller b'y or c'x proves nothing. */
  public static final double ROUNDING = 1e-13;

  private double residual;
  private double rayResidual;
  private double rayExcess;
  private double effect;
  private double linear;
  private double weight;
  private double weightedSize;

  /**
   * Unscaled vectors with one entry a row.
   *
   * @param norms the largest magnitude in each row of A
   * @param ax the product Ax
   * @param terms |A||x|; any lower bound, such as zeros, only makes the rule stricter
   */
  public record Rows(
      double[] b, double[] norms, double[] ax, double[] terms, double[] s, double[] y) {}

  /** Tallies the rows of these cones for a point of the embedding. */
  public static RowTally of(List<Cone> cones, Rows rows, double tau) {
    RowTally tally = new RowTally();
    int offset = 0;
    for (Cone cone : cones) {
      int end = offset + cone.size();
      int run = cone.separable() ? 1 : cone.size();
      for (; offset < end; offset += run) {
        tally.add(rows, offset, offset + run, tau, cone);
      }
    }
    return tally;
  }

  /** Reads what {@link #toArray} wrote. */
  public static RowTally fromArray(double[] values, int offset) {
    RowTally tally = new RowTally();
    tally.residual = values[offset];
    tally.rayResidual = values[offset + 1];
    tally.effect = values[offset + 2];
    tally.linear = values[offset + 3];
    tally.weight = values[offset + 4];
    tally.weightedSize = values[offset + 5];
    tally.rayExcess = values[offset + 6];
    return tally;
  }

  public double[] toArray() {
    return new double[] {residual, rayResidual, effect, linear, weight, weightedSize, rayExcess};
  }

  /** Collective: the tally of a team's rows. */
  RowTally over(Team team) {
    return fromArray(
        team.merge(
            toArray(),
            (first, next) -> {
              RowTally both = fromArray(first, 0);
              both.merge(fromArray(next, 0));
              return both.toArray();
            }),
        0);
  }

  /** Adds another block's rows. */
  public void merge(RowTally other) {
    residual = Math.max(residual, other.residual);
    rayResidual = Math.max(rayResidual, other.rayResidual);
    rayExcess = Math.max(rayExcess, other.rayExcess);
    effect += other.effect;
    linear += other.linear;
    weight += other.weight;
    weightedSize += other.weightedSize;
  }

  /**
   * The rows of one cone share a scale, because only their common multiples leave it the same. A
   * huge member then hides the others' residuals, so their effects may not cancel. Those of a
   * matrix's entries may, because they depend on its basis. A constant that multiplies other
   * members, as a box's height does, must hold at its own scale.
   */
  private void add(Rows rows, int from, int to, double tau, Cone cone) {
    boolean matrix = cone instanceof SemidefiniteCone;
    boolean multiplies = !cone.separable() && !matrix && !(cone instanceof SecondOrderCone);
    double worst = 0;
    double worstRay = 0;
    double scale = 0;
    double terms = 0;
    double norm = 0;
    double product = 0;
    for (int i = from; i < to; i++) {
      double b = rows.b()[i];
      double y = rows.y()[i];
      double ray = rows.ax()[i] + rows.s()[i];
      worst = Math.max(worst, Math.abs(ray - tau * b));
      worstRay = Math.max(worstRay, Math.abs(ray));
      scale = Math.max(scale, Math.max(tau * Math.abs(b), Math.abs(rows.ax()[i])));
      terms = Math.max(terms, rows.terms()[i]);
      norm = Math.max(norm, rows.norms()[i]);
      if (multiplies && rows.norms()[i] == 0 && b != 0) {
        residual = Math.max(residual, Math.abs(ray - tau * b) / Math.abs(tau * b));
      }
      double own = y * (ray - tau * b);
      product += matrix ? own : Math.abs(own);
      linear += b * y;
      weight += Math.abs(b * y);
      weightedSize += Math.abs(b * y * b);
    }
    residual =
        Math.max(residual, worst / Math.max(scale, SHARE * Math.max(terms, tau * unit(norm))));
    rayResidual = Math.max(rayResidual, worstRay / unit(norm));
    rayExcess = Math.max(rayExcess, (worstRay - ROUNDING * terms) / unit(norm));
    effect += Math.abs(product);
  }

  /** What counts as one, for data whose largest magnitude is the norm. */
  static double unit(double norm) {
    return norm > 0 ? Math.min(1, norm) : 1;
  }

  double residual() {
    return residual;
  }

  double rayResidual() {
    return rayResidual;
  }

  /** The ray's residual beyond the rounding of its terms. */
  double rayExcess() {
    return rayExcess;
  }

  double effect() {
    return effect;
  }

  /** b'y. */
  double linear() {
    return linear;
  }

  /** The size of the right-hand sides that carry b'y; infinite if that sum is only rounding. */
  double typicalSize() {
    return typicalSize(linear, weight, weightedSize);
  }

  /** The same for any sum, from its terms' magnitudes and those times their sizes. */
  static double typicalSize(double linear, double weight, double weightedSize) {
    return Math.abs(linear) > ROUNDING * weight
        ? Math.max(1, weightedSize / weight)
        : Double.POSITIVE_INFINITY;
  }
}
