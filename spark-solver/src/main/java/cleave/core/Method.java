package cleave.core;

import java.util.Locale;

/** The algorithm that solves a problem. */
public enum Method {
  /** Chooses from the problem's shape and functions. */
  AUTO,
  /**
   * A primal-dual interior-point method for conic problems: on the driver, or on the executors if
   * the problem has a small border.
   */
  INTERIOR,
  /** For conic problems: the homogeneous embedding with a weight per cone and Anderson steps. */
  EMBEDDING,
  /** For conic problems: the homogeneous embedding under SuperMann's line search. */
  SUPERSCS,
  /** For conic problems: Douglas-Rachford splitting with adaptive conditioning. */
  ADAPTIVE,
  /** For conic problems: ADMM on A = UV, with no factor and no inner solve. */
  MATRIX_FREE,
  /** Graph projection splitting with one projection shared by all blocks. */
  GRAPH,
  /** Graph projection splitting with a projection for each block, and no shared factor. */
  CONSENSUS,
  /** Projective splitting, which does not wait for a slow worker. */
  PROJECTIVE,
  /** For a loss with penalties and bounds on single coefficients: preconditioned L-BFGS. */
  QUASI_NEWTON;

  /** The name used in JSON and on the command line. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
