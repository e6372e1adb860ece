package cleave.internal.graph.smooth;

import cleave.internal.device.CpuVector;
import cleave.internal.engine.Block;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.linear.RowWeights;
import java.util.stream.IntStream;

/**
 * Finds the rows of a smoothed loss that may soon meet a kink. The others are linear for now, and
 * their multipliers stay. A row may go a few times as far as it and the typical row have lately
 * moved.
 */
final class NearRows {
  /** A change of ν by less than this share of what a kink would cause is rounding. */
  private static final double FLAT = 1e-6;

  private final double[] earlier;
  private final double[] reach;

  private NearRows(Block block) {
    earlier = new double[block.rows()];
    reach = new double[block.rows()];
  }

  static NearRows of(Block block) {
    return block.ensure(NearRows.class, NearRows::new);
  }

  /** Takes in the last pass's product. */
  void observe(Block block) {
    double[] product = RowPair.of(block).product.view();
    double squares = 0;
    for (int i = 0; i < reach.length; i++) {
      squares += (product[i] - earlier[i]) * (product[i] - earlier[i]);
    }
    double typical = Math.sqrt(squares / reach.length);
    for (int i = 0; i < reach.length; i++) {
      double least =
          Math.max(SmoothTuning.FADING * reach[i], SmoothTuning.LEAST_REACH * Math.abs(product[i]));
      reach[i] = Math.max(Math.abs(product[i] - earlier[i]) + typical, least);
      earlier[i] = product[i];
    }
  }

  /** The rows that bend within this multiple of their reach from the last pass's product. */
  int[] within(Block block, double multiple) {
    double[] bends = SmoothRows.dualChanges(block, multiple, new CpuVector(reach)).view();
    double[] weights = RowWeights.of(block).weights().view();
    return IntStream.range(0, reach.length)
        .filter(i -> !(bends[i] < FLAT * multiple * reach[i] * weights[i]))
        .toArray();
  }
}
