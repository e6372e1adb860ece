package cleave.internal.conic.interior;

import cleave.internal.conic.problem.ConicPoint;

/**
 * All that the method knows before an iteration, in the rows of the {@link StandardForm}.
 *
 * @param warm whether the run began at a warm start, so that a cold one follows if it stalls
 * @param descending whether a run has been on its way to a ray of descent
 * @param at the scaled iterate
 */
record Snapshot(
    RunKind kind,
    boolean warm,
    boolean descending,
    Iterate at,
    PredictorCorrector.Memory steps,
    Stall.Memory stall,
    Visit best,
    Visit bestRay) {

  /**
   * An unscaled point that a run has met.
   *
   * @param ray whether it belongs to the problem over the rays, where b is 0
   */
  record Visit(ConicPoint point, double tau, boolean ray) {
    static Visit origin(int rows, int columns) {
      return new Visit(ConicPoint.zero(rows, columns), 1, false);
    }
  }
}
