package cleave.internal.linear.sparse;

import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The sparse factor of a matrix that one thread holds. It is allocated when first needed. */
final class WholeLdl implements NewtonSolver {
  private final double flops;
  private final double entries;

  /** Dropped once the factor is made, and the ordering's lists with it. */
  private @Nullable Supplier<SparseLdl> plan;

  private @Nullable SparseLdl factor;

  WholeLdl(Pattern pattern, double factorisations, Runnable heartbeat) {
    this(pattern.order(factorisations, heartbeat), pattern.positive(), factorisations, heartbeat);
  }

  WholeLdl(Elimination order, boolean[] positive, double factorisations, Runnable heartbeat) {
    flops = order.flops();
    entries = order.indexable() ? order.entries() : Double.POSITIVE_INFINITY;
    plan = () -> new SparseLdl(order, positive, factorisations, heartbeat);
  }

  SparseLdl ldl() {
    if (factor == null) {
      factor = Objects.requireNonNull(plan).get();
      plan = null;
    }
    return factor;
  }

  @Override
  public double flops() {
    return flops;
  }

  @Override
  public double entries() {
    return entries;
  }

  @Override
  public boolean factor(double[] values, double tiny, double repair) {
    return ldl().factor(values, tiny, repair);
  }

  @Override
  public int repairedPivots() {
    return factor == null ? 0 : factor.repairedPivots();
  }

  @Override
  public void solve(double[] r) {
    ldl().solve(r);
  }
}
