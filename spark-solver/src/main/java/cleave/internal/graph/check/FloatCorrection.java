package cleave.internal.graph.check;

import static cleave.internal.graph.check.Optimality.ratio;

import cleave.core.Status;
import cleave.internal.device.CpuDevice;
import cleave.internal.device.CpuVector;
import cleave.internal.device.DeviceMatrix;
import cleave.internal.device.DeviceVector;
import cleave.internal.device.VectorOps;
import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.graph.problem.RowPair;
import java.util.Arrays;

/**
 * Carries an outcome from the matrix Ã of floats over to the user's A, in one pass over A. With δ =
 * (A − Ã)x and Δ = (A − Ã)'ν, the objective is taken at Ax, δ and Δ are added to the residuals, and
 * Σ|Δⱼxⱼ|, which bounds |ν·δ|, to the gap.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
public final class FloatCorrection {
  /** A solve in floats aims at this share of the tolerance, to leave room for what is added. */
  public static final double MARGIN = 0.8;

  private static final int VALUE_CHANGE = 0;
  private static final int PRODUCT_ERROR = 1;
  private static final int POINT_SQUARE = 2;
  private static final int DUAL_SQUARE = 3;
  private static final int FIGURES = 4;

  private FloatCorrection() {}

  /** The outcome with its figures on A. It leaves Ax in each block's {@link RowPair#product}. */
  public static Outcome correct(Engine engine, Outcome rounded) {
    if (!rounded.hasPoint() || rounded.finish() != null) { // a finish reads the doubles
      return rounded;
    }
    double[] x = rounded.x();
    int n = x.length;
    double[] sums = new double[2 * n + FIGURES];
    engine.sum(FloatCorrection::measure, x, sums);
    double[] figures = Arrays.copyOfRange(sums, 2 * n, sums.length);
    double effect = 0;
    double dualError = 0;
    for (int j = 0; j < n; j++) {
      effect += Math.abs(sums[j] * x[j]);
      dualError += ratio(sums[j] * sums[j], sums[n + j]);
    }
    Verdict before = rounded.verdict();
    double objective = before.objective() + figures[VALUE_CHANGE];
    Verdict after =
        new Verdict(
            objective,
            before.primalResidual()
                + Math.sqrt(ratio(figures[PRODUCT_ERROR], figures[POINT_SQUARE])),
            before.dualResidual() + Math.sqrt(ratio(dualError, figures[DUAL_SQUARE])),
            before.gap()
                + ratio(Math.max(effect, Math.abs(figures[VALUE_CHANGE])), Math.abs(objective)),
            before.absoluteGap() + effect);
    return rounded.at(x, rounded.dual(), after);
  }

  /** Whether a corrected outcome's status holds for A. A certificate for Ã proves nothing of A. */
  public static boolean stands(Outcome corrected, double tolerance) {
    return corrected.status() == Status.OPTIMAL
        ? corrected.verdict().worst() <= tolerance
        : corrected.hasPoint();
  }

  /** Adds Δ, the columns' squares in the base metric, and the figures. */
  private static void measure(Block block, double[] x, double[] sums) {
    int n = x.length;
    RowPair pair = RowPair.of(block);
    VectorOps ops = block.ops();
    DeviceMatrix exact = block.matrixOn(CpuDevice.best());
    CpuVector product = new CpuVector(new double[block.rows()]);
    block.matrix().addColumnSquares(pair.base, sums);
    System.arraycopy(sums, 0, sums, n, n);
    Arrays.fill(sums, 0, n, 0);
    try (DeviceVector rounded = block.vector()) {
      ops.affine(-1, pair.dual, 0, pair.scratch);
      block.matrix().sweep(x, rounded, tile -> {}, pair.scratch, sums);
      exact.sweep(x, product, tile -> {}, new CpuVector(pair.dual.read()), sums);
      pair.product.write(product.values());
      sums[2 * n + VALUE_CHANGE] =
          ops.valueWhereFinite(pair.terms(), pair.product, pair.point, pair.scratch)
              - ops.valueWhereFinite(pair.terms(), rounded, pair.point, pair.scratch);
      ops.combine(1, pair.product, -1, rounded, rounded);
      sums[2 * n + PRODUCT_ERROR] = ops.squaredNorm(rounded, pair.base);
    }
    sums[2 * n + POINT_SQUARE] = ops.squaredNorm(pair.point, pair.base);
    sums[2 * n + DUAL_SQUARE] = ops.squaredNorm(pair.dual, pair.inverseBase);
  }
}
