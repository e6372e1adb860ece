package cleave.internal.graph.smooth;

import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.linear.Shape;
import cleave.internal.matrix.Panel;
import cleave.internal.matrix.SparsePanel;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Which columns get a Gram block, and from what share of the rows. Work is in {@link Shape}'s unit.
 *
 * @param columns in ascending order; none if no block pays
 * @param whole whether they are all that can move
 * @param work what the block costs to sum and to factor
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
record BlockPlan(int[] columns, boolean whole, double share, double work) {
  static final BlockPlan NONE = new BlockPlan(new int[0], false, 1, 0);

  /** How many entries each of the first n columns has. */
  static double[] counts(Engine engine, int n) {
    return engine.sum(n, (block, none, out) -> addCounts(block, out));
  }

  private static void addCounts(Block block, double[] out) {
    int denseRows = 0;
    for (Panel panel : block.uncounted().panels()) {
      if (panel instanceof SparsePanel sparse) {
        int[] indices = sparse.indices();
        for (int k = sparse.entries() - 1; k >= 0; k--) {
          out[indices[k]]++;
        }
      } else {
        denseRows += panel.rows();
      }
    }
    block.addReads(denseRows < block.rows() ? 1 : 0);
    for (int j = 0; j < out.length; j++) {
      out[j] += denseRows;
    }
  }

  /**
   * The largest block that the budget buys: of all columns that can move, or else of the most
   * frequent among those that do.
   */
  static BlockPlan within(
      double budget, Shape shape, double[] counts, int[] movable, IntPredicate moving, int most) {
    if (movable.length <= most) {
      BlockPlan all = of(movable, true, budget, shape, counts);
      if (all.work <= budget) {
        return all;
      }
    }
    long[] ranked =
        Arrays.stream(movable)
            .filter(moving)
            .filter(j -> counts[j] >= SmoothTuning.LEAST_COUNT)
            .mapToLong(j -> -((long) Float.floatToIntBits((float) counts[j]) << 32) + j)
            .sorted()
            .toArray();
    for (int size = Math.min(most, ranked.length); size > 1; size = (int) (0.8 * size)) {
      int[] columns = Arrays.stream(ranked, 0, size).mapToInt(key -> (int) key).sorted().toArray();
      double held = entries(columns, counts);
      double leftOut = size < ranked.length ? counts[(int) ranked[size]] : 0;
      if (held < SmoothTuning.CONTRAST * leftOut * size) {
        break;
      }
      BlockPlan plan = of(columns, false, budget, shape, counts);
      if (plan.work <= budget) {
        return plan;
      }
    }
    return NONE;
  }

  /** The same columns, from all rows. */
  BlockPlan unsampled() {
    return new BlockPlan(columns, whole, 1, work / share);
  }

  private static BlockPlan of(
      int[] columns, boolean whole, double budget, Shape shape, double[] counts) {
    double size = columns.length;
    double rows = (double) Math.max(1, shape.rows());
    double fixed = Shape.cholesky(size) + SmoothTuning.ENTRY_WORK * size * size;
    double full = shape.gramOfCopy(columns.length, entries(columns, counts));
    double rarest = Arrays.stream(columns).mapToDouble(j -> counts[j]).min().orElse(rows);
    double least =
        Math.max(
            SmoothTuning.ROWS_A_COLUMN * size / rows,
            whole ? 0 : SmoothTuning.LEAST_COUNT / rarest);
    double wanted = Math.max(SmoothTuning.AMPLE * least, SmoothTuning.FREE * shape.pass() / full);
    double share = Math.min(1, Math.max(least, Math.min(wanted, (budget - fixed - 1) / full)));
    share = full <= SmoothTuning.NEGLIGIBLE ? 1 : share;
    return new BlockPlan(columns, whole, share, fixed + share * full);
  }

  private static double entries(int[] columns, double[] counts) {
    return Arrays.stream(columns).mapToDouble(j -> counts[j]).sum();
  }
}
