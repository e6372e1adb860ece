package cleave.internal.conic.splitting;

import cleave.core.Projection;
import cleave.internal.device.Kernels;
import cleave.internal.engine.Engine;
import cleave.internal.linear.NormalSolver;
import cleave.internal.linear.NormalSolvers;
import cleave.internal.linear.Shape;
import cleave.internal.linear.sparse.SparseMatrix;

/** The linear step by the summed Gram matrix or by conjugate gradients. */
final class NormalStep implements LinearStep {
  private static final double FIRST_ACCURACY = 1e-3; // of a solve with no step before it
  private static final double ITERATIVE_COST = 5; // of new weights without a factor, in iterations

  /** The relative residual of an iterative solve for the slope. */
  private static final double SLOPE_ACCURACY = 1e-7;

  private final NormalSolver solver;

  /** An iterative solver starts from its last solution, so the slope has one of its own. */
  private final NormalSolver slopeSolver;

  private final double[] right;
  private final double[] residual;
  private double[] weights = {};
  private double[] pull = {};

  NormalStep(Projection wanted, Shape shape, SparseMatrix p) {
    solver = NormalSolvers.create(wanted, shape, null);
    slopeSolver = direct() ? solver : NormalSolvers.create(Projection.CGLS, shape, null);
    solver.include(p);
    slopeSolver.include(p);
    right = new double[shape.columns()];
    residual = new double[shape.columns()];
  }

  @Override
  public boolean factor(Engine engine, double[] columnWeights) {
    weights = columnWeights;
    solver.refresh(engine);
    if (!direct()) {
      slopeSolver.refresh(engine);
      slopeSolver.factor(engine, weights);
    }
    return solver.factor(engine, weights);
  }

  @Override
  public double[] columnWeights() {
    return weights;
  }

  @Override
  public void prepare(BlockProblem problem, double[] newPull) {
    pull = newPull;
  }

  @Override
  public void solve(Engine engine, double[] r, double tau, double tolerance, double[] x) {
    Kernels.best().combine(1, r, tau, pull, right, 0, right.length);
    solver.solve(
        engine,
        right,
        Double.isFinite(tolerance) ? tolerance : FIRST_ACCURACY * norm(right),
        x,
        residual);
  }

  @Override
  public void solveSlope(Engine engine, double[] c, double[] x) {
    Kernels.best().combine(1, c, -1, pull, right, 0, right.length);
    slopeSolver.solve(engine, right, SLOPE_ACCURACY * norm(right), x, residual);
  }

  /** The norm in which the solvers measure residuals. */
  private double norm(double[] v) {
    double[] diagonal = solver.diagonal();
    double square = 0;
    for (int j = 0; j < v.length; j++) {
      square += v[j] * v[j] / (diagonal[j] + weights[j]);
    }
    return Math.sqrt(square);
  }

  @Override
  public double factorCost() {
    return direct() ? solver.refreshCost() : ITERATIVE_COST;
  }

  @Override
  public boolean direct() {
    return solver.kind() == Projection.DIRECT;
  }
}
