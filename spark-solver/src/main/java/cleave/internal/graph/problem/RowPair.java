package cleave.internal.graph.problem;

import cleave.internal.device.DeviceTerms;
import cleave.internal.device.DeviceVector;
import cleave.internal.device.VectorOps;
import cleave.internal.engine.Block;
import cleave.internal.term.Terms;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A block's share of f, and a point h with a dual ν ∈ ∂f(h), which the method keeps up to date. */
public final class RowPair {
  /** The number of sums that {@link #addFigures} adds. */
  public static final int FIGURES = 4;

  private final Block block;
  private DeviceTerms terms;

  /** y = Ax at the last x that the block saw. */
  public final DeviceVector product;

  /** h. */
  public final DeviceVector point;

  /** ν. */
  public final DeviceVector dual;

  /** The weights that make rows comparable in the residuals' norms, and their inverses. */
  public final DeviceVector base;

  public final DeviceVector inverseBase;

  /** Free for any one step. */
  public final DeviceVector scratch;

  private RowPair(Block block, Terms first) {
    this.block = block;
    this.terms = block.device().terms(first);
    this.product = block.vector();
    this.point = block.vector();
    this.dual = block.vector();
    this.base = block.vector();
    this.inverseBase = block.vector();
    this.scratch = block.vector();
  }

  public static RowPair of(Block block) {
    return block.get(RowPair.class);
  }

  /** Gives the block its share of f, in place of any that it had. */
  public static void bind(Block block, Terms terms) {
    Optional<RowPair> existing = block.find(RowPair.class);
    if (existing.isPresent()) {
      existing.get().terms.close();
      existing.get().terms = block.device().terms(terms);
    } else {
      block.put(RowPair.class, new RowPair(block, terms));
    }
  }

  public DeviceTerms terms() {
    return terms;
  }

  /** Adds, from {@code at}: f(h), then ‖mismatch‖², ‖h‖² and ‖ν‖² in the base metric. */
  public void addFigures(VectorOps tile, DeviceVector mismatch, double[] sums, int at) {
    sums[at] += tile.value(terms, point);
    sums[at + 1] += tile.squaredNorm(mismatch, base);
    sums[at + 2] += tile.squaredNorm(point, base);
    sums[at + 3] += tile.squaredNorm(dual, inverseBase);
  }

  /** y = Ax, the stage, then sum += A'r: in one read, unless a vector function spans tiles. */
  public void sweep(
      double[] x, DeviceVector y, Consumer<VectorOps> stage, DeviceVector r, double[] sum) {
    if (terms.host().pieces().isEmpty()) {
      block.matrix().sweep(x, y, stage, r, sum);
    } else {
      block.matrix().multiply(x, y);
      stage.accept(block.ops());
      block.matrix().addTransposed(r, sum);
    }
  }

  /** Sets the base weights to a multiple of these, which may be the base itself. */
  public void setBase(double factor, DeviceVector weights) {
    block.ops().affine(factor, weights, 0, base);
    block.ops().fill(1, inverseBase);
    block.ops().divide(inverseBase, base, inverseBase);
  }

  /**
   * Sets h = Ax, and ν to f's gradient there, or to a nearby subgradient, for a start from x alone.
   */
  public void startFrom(double[] x, DeviceVector weights) {
    VectorOps ops = block.ops();
    block.matrix().multiply(x, product);
    Terms host = terms.host();
    if (host.pieces().isEmpty()
        && IntStream.range(0, host.representatives()).allMatch(host::smooth)
        && !host.steepAt(product::read)) {
      ops.copy(product, point);
      ops.gradient(terms, product, dual);
      if (Double.isFinite(ops.maxAbs(dual))) {
        return;
      }
    }
    ops.proxPair(terms, product, weights, point, dual);
    ops.copy(product, point);
  }
}
