package cleave.internal.conic.splitting;

import cleave.internal.device.DeviceVector;
import cleave.internal.device.VectorOps;
import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.linear.RowWeights;
import cleave.internal.linear.sparse.SparseMatrix;
import java.util.Arrays;

/**
 * ADMM on the dual problem with A' split as UV, where V copies each row's dual to the row's entries
 * and U holds their values. UU' and V'V are diagonal, so nothing is solved.
 *
 * <p>After one step the multipliers of the copies are U'x, and the copies are Vy plus U' times the
 * change of x. So no vector with an entry per nonzero is stored, and with N the rows' entry counts
 * a step is
 *
 * <pre>
 * x⁺ = x − (Px + A'y + c) / (W + diag(A'RA) + L),     z = Π(q) on the dual cones,
 * y⁺ = (Ny + 2z − q + R(A(2x⁺ − x) − b)) / (N + 1),   q⁺ = y⁺ + q − z.
 * </pre>
 *
 * P enters by its gradient, with a diagonal L ⪰ P. The driver's part of a state is (x, A'y).
 */
final class MatrixFree implements Operator {
  private static final double QUADRATIC_RELAXATION = 1.5; // a forward step on P allows no more

  private final Engine engine;
  private final BlockProblem problem;
  private final ColumnMetric metric;
  private final Candidate candidate;
  private final int n;
  private final double[] bound;
  private final double[] diagonal;
  private final double[] reflected;

  MatrixFree(Engine engine, BlockProblem problem, ColumnMetric metric, Candidate candidate) {
    this.engine = engine;
    this.problem = problem;
    this.metric = metric;
    this.candidate = candidate;
    n = problem.columns();
    bound = diagonalBound(problem.p(), problem.curvature());
    diagonal = new double[n];
    reflected = new double[n];
  }

  /** Gershgorin's bound for P scaled to a unit diagonal. */
  private static double[] diagonalBound(SparseMatrix p, double[] curvature) {
    double[] sums = new double[curvature.length];
    for (int j = 0; j < sums.length; j++) {
      for (int k = p.starts()[j]; k < p.starts()[j + 1]; k++) {
        double other = curvature[p.indices()[k]];
        sums[j] +=
            Math.abs(p.values()[k])
                * (other > 0 && curvature[j] > 0 ? Math.sqrt(curvature[j] / other) : 1);
      }
    }
    return sums;
  }

  @Override
  public int length() {
    return 2 * n;
  }

  @Override
  public int measured() {
    return 2 * n;
  }

  /** With the blocks' parts this gives ‖Vy − U'x‖² + ‖q‖² + ‖x‖², each under its weights. */
  @Override
  public void weigh(double[] state, double[] out) {
    for (int j = 0; j < n; j++) {
      out[j] = diagonal[j] * state[j] - state[n + j];
      out[n + j] = -state[j];
    }
  }

  @Override
  public double maxRelaxation() {
    return problem.p().entries() > 0 ? QUADRATIC_RELAXATION : 2;
  }

  @Override
  public boolean homogeneous() {
    return false;
  }

  @Override
  public RowMap rowMap() {
    return new Averaging();
  }

  @Override
  public boolean factor() {
    return true;
  }

  @Override
  public double factorCost() {
    return 1;
  }

  @Override
  public void prepare() {
    double[] squares = RowWeights.columnSquares(engine, n);
    double[] weights = metric.columnWeights(1);
    Arrays.setAll(diagonal, j -> weights[j] + squares[j] + bound[j]);
  }

  @Override
  public void load(double[] sums, double[] state) {
    System.arraycopy(candidate.x, 0, state, 0, n);
    System.arraycopy(sums, 0, state, n, n);
  }

  @Override
  public double[] begin(double[] state, double residual) {
    System.arraycopy(problem.c(), 0, reflected, 0, n);
    if (problem.p().entries() > 0) {
      problem.p().addProduct(1, state, reflected);
    }
    for (int j = 0; j < n; j++) {
      candidate.x[j] = state[j] - (reflected[j] + state[n + j]) / diagonal[j];
      reflected[j] = 2 * candidate.x[j] - state[j];
    }
    return reflected;
  }

  @Override
  public void finish(double[] state, double[] sums, double[] step) {
    for (int j = 0; j < n; j++) {
      step[j] = candidate.x[j] - state[j];
      step[n + j] = sums[j] - state[n + j];
    }
  }

  /** N, 1/(N + 1) and N/R on a block. */
  private record Counts(DeviceVector entries, DeviceVector share, DeviceVector metric) {
    static Counts count(Block block) {
      double[] counts = new double[block.rows()];
      block
          .stored()
          .forEachRow(
              (row, panel, local) ->
                  panel.visitRow(local, (column, value) -> counts[row] += value != 0 ? 1 : 0));
      double[] shares = Arrays.stream(counts).map(count -> 1 / (count + 1)).toArray();
      return new Counts(
          block.device().vector(counts), block.device().vector(shares), block.vector());
    }
  }

  private record Averaging() implements RowMap {
    @Override
    public int parts() {
      return 2;
    }

    @Override
    public DeviceVector metric(BlockRows rows, int part) {
      return part == 0 ? rows.block.get(Counts.class).metric() : rows.inverse;
    }

    @Override
    public void load(BlockRows rows, DeviceVector[] state) {
      VectorOps ops = rows.block.ops();
      Counts counts = rows.block.ensure(Counts.class, Counts::count);
      ops.multiply(counts.entries(), rows.inverse, counts.metric());
      ops.copy(rows.y, state[0]);
      ops.combine(1, rows.y, -1, rows.push, state[1]);
      ops.copy(rows.y, rows.first);
    }

    @Override
    public void step(VectorOps tile, BlockRows rows, DeviceVector[] state, DeviceVector[] step) {
      tile.affine(-1, state[1], 0, step[1]);
      rows.split(tile, step[1]);
      tile.combine(1, rows.ax, -1, rows.b, step[0]);
      tile.multiply(step[0], rows.weights, step[0]);
      tile.combine(1, step[0], 1, rows.push, step[0]);
      tile.combine(1, rows.y, -1, state[0], step[1]);
      tile.combine(1, step[0], 1, step[1], step[0]);
      tile.multiply(step[0], rows.block.get(Counts.class).share(), step[0]);
      tile.combine(1, state[0], 1, step[0], rows.first);
      tile.combine(1, step[0], -1, step[1], step[1]);
    }
  }
}
