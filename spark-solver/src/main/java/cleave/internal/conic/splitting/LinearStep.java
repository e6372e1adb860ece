package cleave.internal.conic.splitting;

import cleave.core.InputException;
import cleave.core.Projection;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.engine.Engine;
import cleave.internal.linear.Shape;

/** Solves (W + P + A'RA)x = r + τA'Rb, where R is the blocks' weights. */
interface LinearStep {
  /** Takes in the blocks' R and a positive W; false if the factorisation fails. */
  boolean factor(Engine engine, double[] columnWeights);

  /** The W of the factor. */
  double[] columnWeights();

  /** Takes in the problem's b, with A'Rb in the first entries of {@code pull}. */
  void prepare(BlockProblem problem, double[] pull);

  /** An iterative solver stops once its residual is within the tolerance. */
  void solve(Engine engine, double[] r, double tau, double tolerance, double[] x);

  /** Solves for r = c and τ = −1, accurately. */
  void solveSlope(Engine engine, double[] c, double[] x);

  /** The cost of {@link #factor}, in iterations. */
  double factorCost();

  /** Whether solves are exact, so that R may spread over many orders of magnitude at no cost. */
  boolean direct();

  /** The solver that the setting asks for. */
  static LinearStep create(Projection wanted, BlockProblem problem, Runnable heartbeat) {
    Shape real = Shape.of(problem.blocks().blocks(), problem.columns());
    // P rules out factoring the m × m side, so the choice is made as if A were tall.
    Shape shape =
        new Shape(
            Math.max(real.rows(), real.columns()),
            real.columns(),
            real.entries(),
            real.passWork(),
            real.gramWork(),
            real.parallel());
    ConicData local = problem.local();
    if (wanted == Projection.LDL) {
      if (local == null) {
        throw new InputException(
            "the ldl projection needs the whole problem on the driver; use the local engine, or the"
                + " direct or cgls projection");
      }
      return SparseStep.analyse(local, shape, heartbeat).requireRoom();
    }
    double side = shape.columns();
    if (wanted == Projection.AUTO
        && local != null
        && side * side > SplittingTuning.CHEAP_GRAM * shape.passWork()) {
      SparseStep sparse = SparseStep.analyse(local, shape, heartbeat);
      if (sparse.worthwhile()) {
        return sparse;
      }
    }
    return new NormalStep(wanted, shape, problem.p());
  }
}
