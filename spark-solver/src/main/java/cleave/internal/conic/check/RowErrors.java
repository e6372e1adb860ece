package cleave.internal.conic.check;

import cleave.cone.Cone;
import cleave.core.Status;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.problem.RowSenses;
import cleave.internal.linear.sparse.CompensatedSums;
import cleave.internal.team.Team;
import java.io.Serializable;
import java.util.List;

/**
 * The rows' share of a {@link StrictCheck}. Blocks measure their own, and the driver adds them up.
 *
 * @param residual the worst violation, relative to its row's terms or else to its coefficients
 * @param backward the worst violation, relative to its row's terms alone
 * @param loose the same of a slack that stands beside a dual
 * @param effect Σ|y·slack|: what the rows' errors are worth in the objective
 * @param gain −b'y
 * @param weight Σ|b·y|
 */
public record RowErrors(
    WorstRow worst,
    double residual,
    double backward,
    double loose,
    double effect,
    double gain,
    double weight)
    implements Serializable {
  /**
   * Measures rows of b − Ax ∈ K.
   *
   * @param slacks scale·b − Ax, where the scale is 0 for a certificate
   * @param norms the largest magnitude in each row of A
   * @param first the number of the first row in the whole problem
   */
  public static RowErrors of(
      List<Cone> cones,
      double[] b,
      CompensatedSums slacks,
      double[] norms,
      double[] y,
      long first,
      double tolerance) {
    RowSenses senses = RowSenses.of(cones, b);
    CompensatedSums gain = new CompensatedSums(1);
    WorstRow worst = WorstRow.NONE;

    double residual = 0;
    double backward = 0;
    double loose = 0;
    double effect = 0;
    for (int i = senses.curved().nextClearBit(0);
        i < b.length;
        i = senses.curved().nextClearBit(i + 1)) {
      double slack = slacks.value(i);
      double terms = slacks.terms(i);
      double violation =
          Double.isFinite((slack < 0 ? senses.upper() : senses.lower())[i]) || Double.isNaN(slack)
              ? Math.abs(slack)
              : 0;
      boolean allowed =
          y[i] == 0 || Double.isFinite((y[i] > 0 ? senses.upper() : senses.lower())[i]);
      double own = violation / StrictCheck.allowance(tolerance, RowTally.unit(norms[i]), terms);
      worst = worst.or(new WorstRow(first + i, own, Math.abs(y[i]) * terms));
      residual =
          Math.max(residual, violation / Math.max(terms, RowTally.SHARE * RowTally.unit(norms[i])));
      backward = Math.max(backward, StrictCheck.ratio(violation, terms));
      loose = Math.max(loose, y[i] == 0 ? 0 : StrictCheck.ratio(Math.abs(slack), terms));
      effect += allowed ? Math.abs(y[i] * slack) : Double.POSITIVE_INFINITY;
      gain.add(0, -b[i], y[i]);
    }
    return new RowErrors(worst, residual, backward, loose, effect, gain.value(0), gain.terms(0));
  }

  /**
   * Collective: measures a problem's linear rows. Their numbers start with the rank, in the high
   * half.
   */
  public static RowErrors of(ConicData data, Status claim, ConicPoint point, double tolerance) {
    CompensatedSums slacks =
        new CompensatedSums(data.rows())
            .add(claim == Status.OPTIMAL ? 1 : 0, data.b())
            .addProduct(-1, data.a(), point.x());
    Team team = data.team();
    slacks.gather(team, 0, data.border().rows(), false);
    double[] norms = data.border().givenRowNorms(data.a());
    long first = (long) team.rank() << Integer.SIZE;
    return team.merge(
        of(data.cones(), data.b(), slacks, norms, point.y(), first, tolerance), RowErrors::plus);
  }

  /** Whether each row is within what it may be off by. */
  public boolean hold() {
    return worst.excess() <= 1;
  }

  public RowErrors plus(RowErrors other) {
    return new RowErrors(
        worst.or(other.worst),
        Math.max(residual, other.residual),
        Math.max(backward, other.backward),
        Math.max(loose, other.loose),
        effect + other.effect,
        gain + other.gain,
        weight + other.weight);
  }
}
