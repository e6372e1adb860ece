package cleave.internal.graph.check;

import cleave.core.Method;
import cleave.core.Projection;
import cleave.core.Status;
import cleave.internal.graph.finish.NewtonFinish;
import cleave.internal.graph.problem.Design;
import org.jspecify.annotations.Nullable;

/**
 * What a method returns.
 *
 * @param x the point; for an unbounded problem, the direction
 * @param dual μ ∈ ∂g(x); for an infeasible problem, the certificate's part on the columns
 * @param method the one that ended the solve; {@code AUTO} until it has signed with {@link #by}
 * @param projection how linear systems were solved; {@code AUTO} if the method has none
 * @param finish what the exact finish found, if the point is its
 * @param vetted whether the point is the finish's, or was searched for doubts and left none
 * @param basis if nearly dependent columns stopped the method, one in which to solve again
 */
public record Outcome(
    Status status,
    double[] x,
    double[] dual,
    Verdict verdict,
    Method method,
    Projection projection,
    NewtonFinish.@Nullable Solution finish,
    boolean vetted,
    @Nullable ColumnBasis basis) {
  /** The outcome of a method's own steps. */
  public Outcome(Status status, double[] x, double[] dual, Verdict verdict, Projection projection) {
    this(status, x, dual, verdict, Method.AUTO, projection, null, false, null);
  }

  static Outcome proof(Status status, double[] x, double[] dual, Projection projection) {
    double objective =
        status == Status.INFEASIBLE ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    return new Outcome(status, x, dual, Verdict.unknown(objective), projection);
  }

  public Outcome by(Method ender) {
    return new Outcome(status, x, dual, verdict, ender, projection, finish, vetted, basis);
  }

  /** The same end with other figures, for which no finish or search vouches. */
  public Outcome at(double[] otherX, double[] otherDual, Verdict figures) {
    return new Outcome(status, otherX, otherDual, figures, method, projection, null, false, null);
  }

  public Outcome withStatus(Status other) {
    return new Outcome(other, x, dual, verdict, method, projection, finish, vetted, basis);
  }

  Outcome stoppedFor(ColumnBasis better, Status limit) {
    return new Outcome(limit, x, dual, verdict, method, projection, null, false, better);
  }

  Outcome asVetted() {
    return new Outcome(status, x, dual, verdict, method, projection, finish, true, basis);
  }

  /** The same with a constant added to the objective. */
  public Outcome plus(double constant) {
    Verdict moved =
        new Verdict(
            verdict.objective() + constant,
            verdict.primalResidual(),
            verdict.dualResidual(),
            verdict.gap(),
            verdict.absoluteGap());
    return new Outcome(status, x, dual, moved, method, projection, finish, vetted, basis);
  }

  /** The user's intercept. A finish knows it without the centring, which may have cost digits. */
  public double intercept(Design design) {
    return finish == null ? design.intercept(x) : design.intercept(x, finish.uncentred());
  }

  /** Whether x is a point with its figures, rather than a proof or the remains of a failure. */
  public boolean hasPoint() {
    return status == Status.OPTIMAL
        || status == Status.ITERATION_LIMIT
        || status == Status.TIME_LIMIT;
  }
}
