package cleave.internal.conic.presolve;

import cleave.internal.linear.sparse.CompensatedSums;

/** How far the columns' bounds let a row go one way: up for the sign 1, down for −1. */
final class Activity {
  /** A row misses its bound beyond doubt if it does so by this share of its terms. */
  private static final double CONFLICT = 1e-11;

  final SparseLine line;
  private final Reducible problem;
  private final int row;
  private final double sign;
  private double finite;
  private double terms;
  private int infinite;

  Activity(Reducible problem, int row, double sign) {
    this.problem = problem;
    this.row = row;
    this.sign = sign;
    line = problem.line(row);
    terms = problem.shifted[row];
    for (int k = 0; k < line.size(); k++) {
      double term = term(k);
      if (Double.isInfinite(term)) {
        infinite++;
      } else {
        finite += term;
        terms += Math.abs(term);
      }
    }
  }

  /** The bound of entry k's column that takes the row this way. */
  double extreme(int k) {
    return problem.bound(line.at()[k], sign * line.values()[k]);
  }

  private double term(int k) {
    return line.values()[k] * extreme(k);
  }

  /** How far the row gets past this value; 0 if that is only rounding. */
  double past(double value) {
    double past = infinite > 0 ? Double.POSITIVE_INFINITY : sign * (finite - value);
    return Math.abs(past) <= Reducible.ROUNDING * terms ? 0 : past;
  }

  /** Whether the row cannot reach its other bound. */
  boolean fallsShort() {
    return past(problem.bound(row, -sign)) < -CONFLICT * terms;
  }

  /**
   * The bound on entry k's column that the row's other bound implies, when all other columns go
   * this way. It lies on the {@link #impliedSide}, and may be infinite.
   */
  double implied(int k) {
    boolean own = Double.isInfinite(term(k));
    if (infinite > (own ? 1 : 0)) {
      return impliedSide(k) * Double.POSITIVE_INFINITY;
    }
    double rest = finite - (own ? 0 : term(k));
    return Reducible.difference(problem.bound(row, -sign), rest) / line.values()[k];
  }

  /** The same, summed anew, so that the column's own bound costs no digits. */
  double impliedByOthers(int k) {
    CompensatedSums others = new CompensatedSums(1);
    for (int other = 0; other < line.size(); other++) {
      others.add(0, 1, other == k ? 0 : term(other));
    }
    double rest = others.value(0);
    double bound = Reducible.difference(problem.bound(row, -sign), rest) / line.values()[k];
    return Double.isFinite(bound) ? bound : impliedSide(k) * Double.POSITIVE_INFINITY;
  }

  double impliedSide(int k) {
    return -sign * Math.signum(line.values()[k]);
  }

  /** What rounding may have done to {@link #implied}. */
  double doubt(int k) {
    return Reducible.ROUNDING * terms / Math.abs(line.values()[k]);
  }
}
