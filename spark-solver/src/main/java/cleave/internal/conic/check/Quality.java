package cleave.internal.conic.check;

import cleave.core.Status;
import java.io.Serializable;
import java.util.Optional;

/**
 * How near a point is to a solution or to a certificate, and the rules that give it a status. The
 * figures are relative and come from the unscaled problem; one that is undefined is infinite.
 *
 * @param objective at x, with the constant
 * @param primalResidual the worst row of Ax + s − b, each at its own scale
 * @param dualResidual the worst column of Px + A'y + c, each at its own scale
 * @param gap the largest of the duality gap and the two residuals' effects on the objective
 * @param infeasibility the error of y as a certificate of infeasibility
 * @param unboundedness the error of x and s as a ray of unbounded descent
 * @param dualRayGain −b'y
 * @param primalRayGain −c'x
 */
public record Quality(
    double objective,
    double primalResidual,
    double dualResidual,
    double gap,
    double infeasibility,
    double unboundedness,
    double dualRayGain,
    double primalRayGain)
    implements Serializable {

  /**
   * A certificate with error ε rules out solutions of up to 1/ε times the data's size. Real
   * problems have solutions that large for looser ε, so this does not follow the tolerance.
   */
  public static final double CERTIFICATE_TOLERANCE = 1e-8;

  /** For a point that was not judged. */
  public static final Quality UNKNOWN =
      new Quality(Double.NaN, Double.POSITIVE_INFINITY, 0, 0, 0, 0, 1, 1).ofRowsAlone(Double.NaN);

  /** Judges the point (x, y, s)/τ, and (x, y, s) as a ray. It must lie in the cones. */
  public static Quality of(RowTally rows, ColumnTally columns, double tau, double constant) {
    double quadratic = columns.quadratic() / tau / tau;
    double primal = quadratic / 2 + columns.linear() / tau;
    double dual = -quadratic / 2 - rows.linear() / tau;
    double size =
        Math.min(
            Math.min(Math.abs(primal), Math.abs(dual)),
            Math.min(Math.abs(primal + constant), Math.abs(dual + constant)));
    double effect = Math.max(rows.effect(), columns.effect()) / tau / tau;
    return new Quality(
        primal + constant,
        defined(rows.residual()),
        defined(columns.residual()),
        defined(Math.max(Math.abs(primal - dual), effect) / (columns.unit() + size)),
        rayError(
            columns.dualRayResidual(),
            columns.dualRayExcess() * rows.typicalSize(),
            -rows.linear()),
        rayError(
            rows.rayResidual(),
            Math.max(rows.rayExcess(), columns.primalRayResidual()) * columns.typicalSize(),
            -columns.linear()),
        -rows.linear(),
        -columns.linear());
  }

  /** The smallest tolerance at which the point is optimal. */
  public double error() {
    return Math.max(gap, Math.max(primalResidual, dualResidual));
  }

  /** The status that the point has earned, if any. */
  public Optional<Status> verdict(double tolerance) {
    if (error() <= tolerance) {
      return Optional.of(Status.OPTIMAL);
    }
    if (infeasibility <= CERTIFICATE_TOLERANCE) {
      return Optional.of(Status.INFEASIBLE);
    }
    return unboundedness <= CERTIFICATE_TOLERANCE
        ? Optional.of(Status.UNBOUNDED)
        : Optional.empty();
  }

  /** What normalises x and s for this status; NaN if they mean nothing. */
  public double primalFactor(Status status, double tau) {
    return status == Status.INFEASIBLE
        ? Double.NaN
        : 1 / (status == Status.UNBOUNDED ? primalRayGain : tau);
  }

  /** The same for y. */
  public double dualFactor(Status status, double tau) {
    return status == Status.UNBOUNDED
        ? Double.NaN
        : 1 / (status == Status.INFEASIBLE ? dualRayGain : tau);
  }

  /** The figures of a point that was found without the objective: only its rows were judged. */
  public Quality ofRowsAlone(double trueObjective) {
    double unknown = Double.POSITIVE_INFINITY;
    return new Quality(trueObjective, primalResidual, unknown, unknown, unknown, unknown, 0, 0);
  }

  /** Rounding alone may leave a residual, but no more than a hundred times the tolerance. */
  private static double rayError(double residual, double scaledExcess, double gain) {
    double error = Math.max(residual / 100, scaledExcess) / gain;
    return gain > 0 && Double.isFinite(gain) ? defined(error) : Double.POSITIVE_INFINITY;
  }

  private static double defined(double figure) {
    return Double.isNaN(figure) ? Double.POSITIVE_INFINITY : figure;
  }
}
