package cleave.internal.conic.splitting;

import cleave.core.InputException;
import cleave.core.Projection;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.device.Kernels;
import cleave.internal.engine.Engine;
import cleave.internal.linear.NormalSolvers;
import cleave.internal.linear.Shape;
import cleave.internal.linear.sparse.Elimination;
import cleave.internal.linear.sparse.SparseLdl;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.linear.sparse.Triplets;
import cleave.internal.run.Progress;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The linear step by a sparse factor of [W + P, A'; A, −1/R], for a problem on the driver. */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class SparseStep implements LinearStep {
  private static final double DENSE_SHARE = 0.25; // of n² entries, where a dense factor is quicker
  private static final double SPREAD_FLOPS =
      2000; // of a factor, that add an entry to each iteration
  private static final double INNER_PASSES = 50; // that conjugate gradients take for an iteration
  private static final int FACTORISATIONS = 30; // to expect in a solve
  private static final double SOLVE_WORK = 4; // for an entry of the factor, in an iteration
  private static final double FLOPS_PER_WORK = 4; // at the speed of dense panels
  private static final double ENTRY_WORK = 20; // for an entry, in a factorisation
  private static final double ROW_WORK = 100; // and for a row
  private static final double ACCURACY = 1e-11; // with no pivoting, solves are refined to this
  private static final int MAX_REFINEMENTS = 3; // of one solve
  private static final int SOLVES_PER_CHECK = 20; // after one that needed no refinement

  private final int n;
  private final SparseMatrix triangle;
  private final double[] diagonal;
  private final Elimination elimination;
  private final Shape shape;
  private final double[] right;
  private final double[] solution;
  private final double[] residual;
  private @Nullable SparseLdl factor;
  private double[] weights = {};
  private double[] b = {};
  private int unchecked;

  private SparseStep(SparseMatrix triangle, int n, Shape shape, Runnable heartbeat) {
    this.n = n;
    this.triangle = triangle;
    this.shape = shape;
    elimination = Elimination.of(triangle, heartbeat);
    diagonal = new double[n];
    Arrays.setAll(diagonal, j -> triangle.values()[triangle.starts()[j]]);
    right = new double[triangle.rows()];
    solution = new double[right.length];
    residual = new double[right.length];
  }

  /** Orders the lower triangle, in which each column starts with its diagonal entry. */
  static SparseStep analyse(ConicData data, Shape shape, Runnable heartbeat) {
    int n = data.columns();
    int size = n + data.rows();
    Triplets entries = new Triplets();
    SparseMatrix p = data.p();
    for (int j = 0; j < size; j++) {
      entries.add(j, j, 0);
    }
    for (int j = 0; j < n; j++) {
      for (int k = p.starts()[j]; k < p.starts()[j + 1]; k++) {
        if (p.indices()[k] >= j) {
          entries.add(p.indices()[k], j, p.values()[k]);
        }
      }
    }
    entries.add(n, 0, data.a());
    return new SparseStep(entries.toPattern(size, size), n, shape, heartbeat);
  }

  /** Whether the factor fits, is cheaper to apply than a dense one, and beats inner iterations. */
  boolean worthwhile() {
    double entries = (double) elimination.entries();
    return elimination.fits()
        && (entries < DENSE_SHARE * n * n || NormalSolvers.choose(shape) != Projection.DIRECT)
        && entries + elimination.flops() / SPREAD_FLOPS <= INNER_PASSES * shape.pass();
  }

  SparseStep requireRoom() {
    if (!elimination.fits()) {
      throw new InputException(
          "the sparse factor would have "
              + elimination.entries()
              + " entries, too many for the driver's memory; use the cgls projection");
    }
    return this;
  }

  @Override
  public boolean factor(Engine engine, double[] columnWeights) {
    weights = columnWeights;
    double[] values = triangle.values();
    for (int j = 0; j < n; j++) {
      values[triangle.starts()[j]] = diagonal[j] + weights[j];
    }
    int row = n;
    for (double[] inverses : engine.all(block -> BlockRows.of(block).inverse.read())) {
      for (double inverse : inverses) {
        values[triangle.starts()[row++]] = -inverse;
      }
    }
    if (factor == null) {
      boolean[] positive = new boolean[right.length];
      Arrays.fill(positive, 0, n, true);
      factor = new SparseLdl(elimination, positive, FACTORISATIONS, Progress::checkInterrupt);
    }
    unchecked = 0;
    return factor.factor(values, 0, 1) && factor.repairedPivots() == 0;
  }

  @Override
  public double[] columnWeights() {
    return weights;
  }

  @Override
  public void prepare(BlockProblem problem, double[] pull) {
    b = Objects.requireNonNull(problem.local()).b();
  }

  @Override
  public void solve(Engine engine, double[] r, double tau, double tolerance, double[] x) {
    SparseLdl ldl = Objects.requireNonNull(factor);
    System.arraycopy(r, 0, right, 0, n);
    Kernels.best().scale(tau, b, 0, right, n, b.length);
    System.arraycopy(right, 0, solution, 0, right.length);
    ldl.solve(solution);
    if (unchecked > 0) {
      unchecked--;
    } else {
      int steps = 0;
      for (; steps < MAX_REFINEMENTS && inaccurate(); steps++) {
        ldl.solve(residual);
        Kernels.best().axpy(1, residual, 0, solution, 0, solution.length);
      }
      unchecked = steps == 0 ? SOLVES_PER_CHECK : 0;
    }
    System.arraycopy(solution, 0, x, 0, n);
  }

  /** Sets the residual, and compares it with the right-hand side, both scaled by the diagonal. */
  private boolean inaccurate() {
    System.arraycopy(right, 0, residual, 0, right.length);
    triangle.addSymmetricProduct(-1, solution, residual);
    double error = 0;
    double size = 0;
    for (int i = 0; i < right.length; i++) {
      double pivot = Math.abs(triangle.values()[triangle.starts()[i]]);
      error += residual[i] * residual[i] / pivot;
      size += right[i] * right[i] / pivot;
    }
    return error > ACCURACY * ACCURACY * size;
  }

  @Override
  public void solveSlope(Engine engine, double[] c, double[] x) {
    unchecked = 0;
    solve(engine, c, -1, 0, x);
  }

  @Override
  public double factorCost() {
    double iteration = shape.pass() + SOLVE_WORK * elimination.entries();
    return (elimination.flops() / FLOPS_PER_WORK
            + ENTRY_WORK * elimination.entries()
            + ROW_WORK * right.length)
        / iteration;
  }

  @Override
  public boolean direct() {
    return true;
  }
}
