package cleave.internal.conic.splitting;

import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.Objective;
import cleave.internal.engine.BlockSet;
import cleave.internal.linear.sparse.SparseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Minimise the objective subject to b − Ax ∈ K, with A, b and K in blocks of rows.
 *
 * @param polyhedral whether this is an LP or a QP
 * @param local the same problem, if the driver holds all of it; only then is there a sparse LDL
 */
public record BlockProblem(
    BlockSet blocks,
    ConicRows rows,
    Objective objective,
    boolean polyhedral,
    @Nullable ConicData local) {
  public int columns() {
    return c().length;
  }

  SparseMatrix p() {
    return objective.p();
  }

  double[] c() {
    return objective.c();
  }

  /** The same constraints with nothing to minimise. */
  public BlockProblem withoutObjective() {
    return new BlockProblem(
        blocks,
        rows,
        Objective.none(columns()),
        polyhedral,
        local == null ? null : local.withoutObjective());
  }

  /** The diagonal of P. */
  double[] curvature() {
    double[] diagonal = new double[columns()];
    for (int j = 0; j < columns(); j++) {
      int at = p().position(j, j);
      diagonal[j] = at < 0 ? 0 : p().values()[at];
    }
    return diagonal;
  }
}
