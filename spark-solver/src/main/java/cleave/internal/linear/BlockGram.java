package cleave.internal.linear;

import cleave.internal.device.DeviceMatrix;
import cleave.internal.device.DeviceVector;
import cleave.internal.device.Kernels;
import cleave.internal.device.VectorOps;
import cleave.internal.engine.Block;
import java.util.Arrays;

/**
 * A block's A'RA, packed by columns. It remembers its first, A'R₀A. With c the least ratio of R to
 * R₀, a later one is c·A'R₀A + A'(R − cR₀)A: a sum of positive parts, so nothing cancels. Rows on a
 * linear piece of their function all sink at the same rate and drop out of the second part, which
 * for a hinge or an LP leaves little but the active rows.
 */
final class BlockGram {
  /** A weight within this share of cR₀ counts as equal to it. */
  private static final double ROUNDING = 1e-14;

  /** The first matrix is kept if the block's entries are this many times its own. */
  private static final int ROOM = 8;

  private final DeviceMatrix matrix;
  private final double[] first;
  private final DeviceVector firstWeights;
  private final DeviceVector excess;

  private BlockGram(Block block, double[] first) {
    this.matrix = block.matrix();
    this.first = first;
    this.firstWeights = block.vector();
    this.excess = block.vector();
    block.ops().copy(RowWeights.of(block).weights(), firstWeights);
  }

  /**
   * Writes the matrix for the block's {@link RowWeights}, and after it the number of rows that took
   * work. A first matrix is kept only if asked to {@code remember} it.
   */
  static void write(Block block, boolean remember, double[] out) {
    int length = Dense.triangle(block.matrix().columns());
    BlockGram known =
        block.find(BlockGram.class).filter(memo -> memo.matrix.equals(block.matrix())).orElse(null);
    if (known != null) {
      out[length] = known.update(block, out);
      return;
    }
    pack(block, RowWeights.of(block).weights(), out);
    out[length] = block.rows();
    if (remember && block.info().entries() >= (long) ROOM * length) {
      block.put(BlockGram.class, new BlockGram(block, Arrays.copyOf(out, length)));
    }
  }

  private double update(Block block, double[] out) {
    VectorOps ops = block.ops();
    DeviceVector weights = RowWeights.of(block).weights();
    ops.divide(firstWeights, weights, excess);
    double least = 1 / ops.maxAbs(excess);
    if (!(least > 0 && Double.isFinite(least))) {
      pack(block, weights, out);
      return block.rows();
    }
    ops.combine(1 - ROUNDING, weights, -least, firstWeights, excess);
    ops.clamp(excess, 0, Double.MAX_VALUE, excess);
    pack(block, excess, out);
    Kernels.best().axpy(least, first, 0, out, 0, first.length);
    ops.divide(excess, weights, excess);
    ops.affine(1e30, excess, 0, excess);
    ops.clamp(excess, 0, 1, excess);
    return ops.sum(excess);
  }

  private static void pack(Block block, DeviceVector weights, double[] out) {
    addPacked(block.matrix().gram(weights), block.matrix().columns(), out);
  }

  /** Adds the lower triangle of an n × n array. */
  static void addPacked(double[] gram, int n, double[] out) {
    int at = 0;
    for (int j = 0; j < n; j++) {
      Kernels.best().axpy(1, gram, j * n + j, out, at, n - j);
      at += n - j;
    }
  }
}
