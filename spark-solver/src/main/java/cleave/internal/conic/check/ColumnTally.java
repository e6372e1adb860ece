package cleave.internal.conic.check;

import cleave.internal.team.Alone;
import cleave.internal.team.Team;

/**
 * The columns' share of a {@link Quality}.
 *
 * @param residual the worst column of Px + A'y + τc, each at its own scale
 * @param dualRayResidual the worst column of A'y
 * @param dualRayExcess the same beyond the rounding of its terms
 * @param primalRayResidual the worst column of Px
 * @param effect the sum over columns of |x · residual|
 * @param linear c'x
 * @param quadratic x'Px
 * @param typicalSize the size of the costs that carry c'x
 * @param unit the smallest objective that is judged relatively
 */
public record ColumnTally(
    double residual,
    double dualRayResidual,
    double dualRayExcess,
    double primalRayResidual,
    double effect,
    double linear,
    double quadratic,
    double typicalSize,
    double unit) {

  /**
   * Unscaled vectors with one entry a column.
   *
   * @param norms the largest magnitude in each column of A
   * @param quadraticNorms the same of P
   * @param aty the product A'y
   * @param terms |A|'|y| + |P||x|; any lower bound, such as zeros, only makes the rule stricter
   */
  public record Columns(
      double[] c,
      double[] norms,
      double[] quadraticNorms,
      double[] x,
      double[] px,
      double[] aty,
      double[] terms) {}

  /** Tallies all columns for a point of the embedding. */
  public static ColumnTally of(Columns columns, double tau) {
    return of(columns, tau, Alone.TEAM);
  }

  /** Collective: the same over a team's columns. */
  static ColumnTally of(Columns columns, double tau, Team team) {
    double largestCost = 0;
    for (int j = 0; j < columns.c().length; j++) {
      largestCost = Math.max(largestCost, Math.abs(columns.c()[j]));
      largestCost = Math.max(largestCost, columns.quadraticNorms()[j]);
    }
    double unit = RowTally.unit(team.max(largestCost));
    double residual = 0;
    double dualRay = 0;
    double dualRayExcess = 0;
    double primalRay = 0;
    double effect = 0;
    double linear = 0;
    double quadratic = 0;
    double weight = 0;
    double weightedSize = 0;
    for (int j = 0; j < columns.c().length; j++) {
      double c = columns.c()[j];
      double x = columns.x()[j];
      double px = columns.px()[j];
      double excess = Math.abs(px + columns.aty()[j] + tau * c);
      double floor = RowTally.SHARE * Math.max(columns.terms()[j], tau * unit);
      double scale = Math.max(floor, Math.max(tau * Math.abs(c), Math.abs(px)));
      residual = Math.max(residual, excess / scale);
      double ray = Math.abs(columns.aty()[j]);
      double columnUnit = RowTally.unit(columns.norms()[j]);
      dualRay = Math.max(dualRay, ray / columnUnit);
      dualRayExcess =
          Math.max(dualRayExcess, (ray - RowTally.ROUNDING * columns.terms()[j]) / columnUnit);
      primalRay = Math.max(primalRay, Math.abs(px) / RowTally.unit(columns.quadraticNorms()[j]));
      effect += Math.abs(x) * excess;
      linear += c * x;
      quadratic += x * px;
      weight += Math.abs(c * x);
      weightedSize += Math.abs(c * x * c);
    }
    double[] worst = {residual, dualRay, dualRayExcess, primalRay};
    team.merge(worst, 0, worst.length, Math::max);
    double[] sums = team.sums(effect, linear, quadratic, weight, weightedSize);
    double typicalSize = RowTally.typicalSize(sums[1], sums[3], sums[4]);
    return new ColumnTally(
        worst[0], worst[1], worst[2], worst[3], sums[0], sums[1], sums[2], typicalSize, unit);
  }
}
