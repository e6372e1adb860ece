package cleave.internal.graph.smooth;

import cleave.internal.device.CpuDevice;
import cleave.internal.device.CpuVector;
import cleave.internal.device.DeviceMatrix;
import cleave.internal.device.InterceptMatrix;
import cleave.internal.device.KernelWarmUp;
import cleave.internal.device.RoundedPart;
import cleave.internal.device.VectorOps;
import cleave.internal.engine.Block;
import cleave.internal.graph.problem.RowPair;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A block's copy Ã of the part of A that matters near a point x₀: some rows and columns, perhaps in
 * floats. It is applied only to changes,
 *
 * <pre>Ax ≈ Ax₀ + Ã(x − x₀),   A'ν ≈ A'ν₀ + Ã'(ν − ν₀),</pre>
 *
 * <p>so whatever it leaves out or rounds is exact at x₀. Only a CPU makes one.
 */
final class WorkingCopy {
  /** The most of the heap that old objects and a new copy may fill together. */
  private static final double FULL_HEAP = 0.7;

  /** The bytes of an entry in compressed rows and in slices. */
  private static final int SPARSE_BYTES = 22;

  /**
   * What to copy.
   *
   * @param columns the stored ones, in ascending order
   * @param centre the layout's, for those columns; or null
   * @param share of a row's entries that they hold
   * @param rounded whether dense rows may be held in floats
   * @param blocks how many are copied
   */
  record Order(
      long id, int[] columns, double @Nullable [] centre, double share, boolean rounded, int blocks)
      implements Serializable {}

  private final long id;
  private final int[] rows;
  private final DeviceMatrix matrix;

  /** One read of the copy, in reads of the block. */
  private final double read;

  /** Ax₀ and ν₀, for all rows. */
  private final CpuVector product;

  private final CpuVector dual;

  /** The change of either, for the copy's rows. */
  private final CpuVector change;

  private WorkingCopy(Block block, Order order, int[] rows, DeviceMatrix part) {
    double[] centre = order.centre();
    this.id = order.id();
    this.rows = rows;
    this.matrix = centre == null ? part : new InterceptMatrix(block.device(), part, centre);
    this.read = order.share() * rows.length / Math.max(1, block.rows());
    this.product = new CpuVector(new double[block.rows()]);
    this.dual = new CpuVector(new double[block.rows()]);
    this.change = new CpuVector(new double[rows.length]);
  }

  /** Puts a copy of these rows on the block, in place of any other. False if it cannot. */
  static boolean make(Block block, Order order, int[] rows) {
    block.remove(WorkingCopy.class);
    if (!(block.device() instanceof CpuDevice cpu) || !fits(block, order, rows.length)) {
      return false;
    }
    Optional<DeviceMatrix> part =
        order.rounded()
            ? RoundedPart.of(block.uncounted(), rows, order.columns(), cpu.kernels())
            : Optional.empty();
    part.ifPresent(made -> KernelWarmUp.await());
    block.addReads(part.isPresent() ? rows.length / (double) Math.max(1, block.rows()) : 0);
    if (order.rounded() && part.isEmpty()) {
      return false;
    }
    block.put(
        WorkingCopy.class,
        new WorkingCopy(
            block,
            order,
            rows,
            part.orElseGet(() -> cpu.matrix(block.stored(rows, order.columns())))));
    return true;
  }

  /** The pools that can have a threshold are those of old objects, so little of it is garbage. */
  private static boolean fits(Block block, Order order, int rows) {
    double used =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
            .mapToDouble(pool -> (double) pool.getUsage().getUsed())
            .sum();
    int bytes = block.info().sparse() ? SPARSE_BYTES : order.rounded() ? Float.BYTES : Double.BYTES;
    double entries = order.share() * block.info().entries() * rows / Math.max(1, block.rows());
    // Other threads may be copying their blocks too.
    int threads = Math.min(order.blocks(), Runtime.getRuntime().availableProcessors());
    return used + threads * bytes * entries < FULL_HEAP * Runtime.getRuntime().maxMemory();
  }

  /** Whether the block has the copy of this number, with all of these rows. */
  static boolean covers(Block block, long id, Supplier<int[]> needed) {
    return block
        .find(WorkingCopy.class)
        .filter(copy -> copy.id == id)
        .filter(
            copy ->
                copy.rows.length == block.rows()
                    || Arrays.stream(needed.get())
                        .allMatch(i -> Arrays.binarySearch(copy.rows, i) >= 0))
        .isPresent();
  }

  /** Makes x₀ the point of the last pass, which read all of A. */
  void anchor(Block block) {
    block.ops().copy(RowPair.of(block).product, product);
    block.ops().copy(RowPair.of(block).dual, dual);
  }

  /**
   * Sets the pair's product, runs a stage that sets its dual, and adds Ã'(ν − ν₀) to the sum.
   * Returns ν₀·Ã(x − x₀).
   *
   * @param move x − x₀ on the copy's columns
   */
  double sweep(Block block, double[] move, Consumer<VectorOps> stage, double[] sum) {
    RowPair pair = RowPair.of(block);
    long before = matrix.reads();
    double[] linear = {0};
    if (rows.length == block.rows()) {
      matrix.sweep(
          move,
          pair.product,
          tile -> {
            linear[0] += tile.dot(dual, pair.product);
            tile.combine(1, pair.product, 1, product, pair.product);
            stage.accept(tile);
            tile.combine(1, pair.dual, -1, dual, change);
          },
          change,
          sum);
    } else {
      matrix.multiply(move, change);
      block.ops().copy(product, pair.product);
      linear[0] = spread(pair.product.view());
      stage.accept(block.ops());
      collect(pair.dual.view());
      matrix.addTransposed(change, sum);
    }
    block.addReads(read * (matrix.reads() - before));
    return linear[0];
  }

  private double spread(double[] wholeProduct) {
    double linear = 0;
    for (int k = 0; k < rows.length; k++) {
      wholeProduct[rows[k]] += change.values()[k];
      linear += dual.values()[rows[k]] * change.values()[k];
    }
    return linear;
  }

  private void collect(double[] wholeDual) {
    for (int k = 0; k < rows.length; k++) {
      change.values()[k] = wholeDual[rows[k]] - dual.values()[rows[k]];
    }
  }
}
