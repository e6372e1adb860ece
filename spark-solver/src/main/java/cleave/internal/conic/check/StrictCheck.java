package cleave.internal.conic.check;

import cleave.core.Status;
import cleave.internal.conic.problem.Border;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.problem.Objective;
import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.CompensatedSums;
import cleave.internal.team.Team;
import java.util.stream.IntStream;

/**
 * Whether a claim about an LP or a QP holds, by compensated sums on the problem as it was given.
 *
 * @param holds whether it may be made
 * @param backward by what share the entries of the data must change for x and y to be feasible
 * @param loose and for each row with a dual to have no slack
 * @param margin for a certificate, its gain as a share of the terms that add up to that
 */
public record StrictCheck(
    boolean holds, double backward, double loose, double margin, Quality quality, WorstRow worst) {
  /** The share of a sum's terms that is put down to rounding, of the data and of x. */
  public static final double ROUNDING = 0x1p-48;

  /**
   * A claim with no larger backward error is exact: no tolerance, and no scaling, has helped it.
   */
  public static final double EXACT = 1e-12;

  private static final double FEASIBILITY = 1e-7; // a row's allowance, as in simplex codes
  private static final double LOOSE_SHARE = 1e-3; // of a loose tolerance, if that is more
  private static final double CANCELLED = 1e-9; // of its terms, what a dual equation may leave

  /** What a row with these terms may be off by; {@code unit} is at most 1. */
  static double allowance(double tolerance, double unit, double terms) {
    double absolute = Math.max(LOOSE_SHARE * tolerance, Math.min(FEASIBILITY, tolerance));
    return Math.max(absolute * unit, ROUNDING * terms);
  }

  static double ratio(double error, double size) {
    return error == 0 ? 0 : error / size;
  }

  /** Collective: checks a point, or a certificate whose other part is 0. */
  public static StrictCheck of(ConicData data, Status claim, ConicPoint point, double tolerance) {
    RowErrors rows = RowErrors.of(data, claim, point, tolerance);
    CompensatedSums columns =
        new CompensatedSums(data.columns()).addTransposed(data.a(), point.y());
    return of(data.objective(), data.border(), claim, point.x(), rows, columns, tolerance);
  }

  /** The same from the rows' errors and A'y, to which the objective's gradient is added. */
  public static StrictCheck of(
      Objective objective,
      Status claim,
      double[] x,
      RowErrors rows,
      CompensatedSums columns,
      double tolerance) {
    return of(objective, Border.NONE, claim, x, rows, columns, tolerance);
  }

  private static StrictCheck of(
      Objective objective,
      Border border,
      Status claim,
      double[] x,
      RowErrors rows,
      CompensatedSums columns,
      double tolerance) {
    Team team = border.team();
    double[] c = objective.c();
    columns
        .addTransposed(objective.p(), x)
        .add(claim == Status.OPTIMAL ? 1 : 0, c)
        .gather(team, 0, border.columns(), false);
    double[] px = new CompensatedSums(x.length).addTransposed(objective.p(), x).values();
    double unit =
        RowTally.unit(team.max(Math.max(Dense.largest(c), Dense.largest(objective.p().values()))));
    CompensatedSums value = new CompensatedSums(1);
    double backward = rows.backward();
    double excess = rows.worst().excess();
    double residual = 0;
    double effect = team.leads() ? rows.effect() : 0;
    for (int j = 0; j < x.length; j++) {
      double error = Math.abs(columns.value(j));
      double terms = columns.terms(j);
      backward = Math.max(backward, ratio(error, terms));
      excess =
          Math.max(excess, error / Math.max(allowance(tolerance, unit, terms), CANCELLED * terms));
      residual = Math.max(residual, error / Math.max(terms, RowTally.SHARE * unit));
      effect += Math.abs(x[j]) * Math.max(0, error - 2 * Math.ulp(terms));
      value.add(0, x[j], c[j]);
      value.add(0, x[j], claim == Status.OPTIMAL ? px[j] / 2 : 0);
    }
    backward = team.max(backward);
    excess = team.max(excess);
    residual = team.max(residual);
    effect = team.sum(effect);
    value.gather(team, 0, 1, true);
    double none = Double.POSITIVE_INFINITY;
    if (claim != Status.OPTIMAL) {
      boolean dual = claim == Status.INFEASIBLE;
      double gain = dual ? rows.gain() : -value.value(0);
      double margin = ratio(gain, dual ? rows.weight() : value.terms(0));
      boolean holds = backward <= CANCELLED && clears(margin, backward) && Double.isFinite(effect);
      Quality quality =
          new Quality(
              none, none, none, none, dual ? backward : none, dual ? none : backward, gain, gain);
      return new StrictCheck(holds, backward, 0, margin, quality, WorstRow.NONE);
    }
    double total = value.value(0) + team.sum(objective.constant());
    double size = unit + Math.min(Math.abs(value.value(0)), Math.abs(total));
    double gap = Math.max(0, effect - ROUNDING * value.terms(0)) / size;
    Quality quality = new Quality(total, rows.residual(), residual, gap, none, none, 0, 0);
    return new StrictCheck(
        excess <= 1 && quality.error() <= tolerance,
        backward,
        rows.loose(),
        0,
        quality,
        rows.worst());
  }

  /**
   * This check of a certificate, with a margin also against the rounding of its equations at the
   * size of a point that nearly solves the problem. Timestamps are large where b is not.
   */
  public StrictCheck near(ConicData data, ConicPoint certificate, ConicPoint point) {
    CompensatedSums terms =
        new CompensatedSums(data.columns()).addTransposed(data.a(), certificate.y());
    CompensatedSums rayTerms =
        new CompensatedSums(data.rows()).addProduct(1, data.a(), certificate.x());
    double weight =
        IntStream.range(0, data.columns())
                .mapToDouble(j -> terms.terms(j) * Math.abs(point.x()[j]))
                .sum()
            + IntStream.range(0, data.rows())
                .mapToDouble(i -> rayTerms.terms(i) * Math.abs(point.y()[i]))
                .sum();
    double least = Math.min(margin, quality.dualRayGain() / data.team().sum(weight));
    return new StrictCheck(
        holds && clears(least, backward), backward, loose, least, quality, worst);
  }

  private static boolean clears(double margin, double backward) {
    return margin > ROUNDING + 2 * backward;
  }

  public boolean exact() {
    return holds && inexactness() <= EXACT;
  }

  public double inexactness() {
    return Math.max(backward, loose);
  }
}
