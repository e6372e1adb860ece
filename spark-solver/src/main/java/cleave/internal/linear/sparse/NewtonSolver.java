package cleave.internal.linear.sparse;

import cleave.internal.team.Team;
import org.jspecify.annotations.Nullable;

/**
 * Solves K x = r for a quasi-definite K whose pattern stays and whose values change. Its cost is
 * known before the factor is allocated. In a team K and r are the sums of what the copies hold,
 * each gets its own entries of x, and {@link #factor} and {@link #solve} are collective.
 */
public interface NewtonSolver {
  /**
   * The pattern of a matrix.
   *
   * @param triangle has each pair of entries in one triangle or the other, and the whole diagonal
   * @param positive the nodes of the positive definite block
   * @param late nodes that had better follow their neighbours; or null
   * @param shared the nodes that every copy in the team has, in an order that they agree on
   */
  record Pattern(
      SparseMatrix triangle, boolean[] positive, boolean @Nullable [] late, int[] shared) {
    Elimination order(double factorisations, Runnable heartbeat) {
      return late == null
          ? Elimination.of(triangle, heartbeat)
          : Elimination.preferring(triangle, late, factorisations, heartbeat);
    }
  }

  /** Analyses a pattern for about this many factorisations. The heartbeat may throw to stop it. */
  static NewtonSolver of(Pattern pattern, Team team, double factorisations, Runnable heartbeat) {
    return team.alone()
        ? new WholeLdl(pattern, factorisations, heartbeat)
        : new BorderedLdl(pattern, team, factorisations, heartbeat);
  }

  /** This copy's operations in one factorisation. */
  double flops();

  /** The entries of its factor; infinite if no array can hold them. */
  double entries();

  /** As {@link SparseLdl#factor}. */
  boolean factor(double[] values, double tiny, double repair);

  /** How many pivots the last factorisation replaced. */
  int repairedPivots();

  /** Overwrites r with K⁻¹ r. */
  void solve(double[] r);
}
