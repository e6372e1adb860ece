package cleave.internal.device;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The operations of {@link DeviceMatrix} on one panel. Row-length arrays span the whole block. */
interface CpuPanel {
  void multiply(double[] x, double[] y);

  void addTransposed(double[] r, double[] sum);

  void sweep(
      double[] x, double[] y, Consumer<VectorOps> stage, CpuOps tile, double[] r, double[] sum);

  void rowSquares(double[] weights, double[] out);

  void addColumnSquares(double[] weights, double[] sum);

  /** A dense panel's share of the Gram matrix, and of A'weights if that is wanted. */
  default void addDenseGram(double[] weights, GramSum gram, double @Nullable [] sum) {}

  /** A sparse panel's share of the Gram matrix. */
  default void addSparseGram(double[] weights, int n, double[] gram) {}

  /** Drops what the panel can make again. */
  default void release() {}
}
