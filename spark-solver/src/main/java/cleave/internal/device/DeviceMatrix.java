package cleave.internal.device;

import java.util.function.Consumer;

/** A block's rows. Vectors of length n are host arrays; row-length vectors stay on the device. */
public interface DeviceMatrix extends AutoCloseable {
  int rows();

  int columns();

  /** y = Ax. */
  void multiply(double[] x, DeviceVector y);

  /** sum += A'r. */
  void addTransposed(DeviceVector r, double[] sum);

  /**
   * y = Ax, then the stage, then sum += A'r, in one read of A: the stage runs on each tile of rows
   * in order, while that tile is in cache. A tile may hold any number of rows, or all.
   */
  void sweep(double[] x, DeviceVector y, Consumer<VectorOps> stage, DeviceVector r, double[] sum);

  /** outᵢ = Σⱼ Aᵢⱼ² weightsⱼ. */
  void rowSquares(double[] weights, DeviceVector out);

  /** sumⱼ += Σᵢ Aᵢⱼ² weightsᵢ. */
  void addColumnSquares(DeviceVector weights, double[] sum);

  /** A' diag(weights) A for weights ≥ 0, in the lower triangle of a column-major n × n array. */
  double[] gram(DeviceVector weights);

  /** The same, and sum += A'weights, in one read if the device can. */
  default double[] gram(DeviceVector weights, double[] sum) {
    addTransposed(weights, sum);
    return gram(weights);
  }

  /** How often the methods above have gone through the entries. */
  long reads();

  @Override
  void close();
}
