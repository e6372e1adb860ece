package cleave.internal.device;

import cleave.internal.blas.Blas;
import java.util.function.Consumer;

/** The operations of {@link DeviceMatrix} on one panel. Row-length arrays span the whole block. */
interface CpuPanel {
  void multiply(double[] x, double[] y);

  void addTransposed(double[] r, double[] sum);

  void sweep(
      double[] x, double[] y, Consumer<VectorOps> stage, CpuOps tile, double[] r, double[] sum);

  void rowSquares(double[] weights, double[] out);

  void addColumnSquares(double[] weights, double[] sum);

  /** A dense panel's share of the Gram matrix, staged through the buffer. */
  default void addDenseGram(double[] weights, double[] buffer, Blas.OuterSum sum) {}

  /** A sparse panel's share of the Gram matrix. */
  default void addSparseGram(double[] weights, int n, double[] gram) {}

  /** Drops what the panel can make again. */
  default void release() {}
}
