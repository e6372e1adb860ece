package cleave.examples.bench.kernels;

import cleave.core.DeviceKind;
import cleave.core.Precision;
import cleave.internal.device.Device;
import cleave.internal.device.DeviceVector;
import cleave.internal.device.Kernels;
import cleave.internal.device.VectorOps;
import cleave.internal.matrix.HostMatrix;
import cleave.internal.matrix.Panel;
import cleave.internal.matrix.SparsePanel;
import java.util.function.DoubleSupplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** Reads each of the matrix's arrays once, which no iteration can beat. */
public class PlainRead extends Workload {
  private DoubleSupplier read = () -> 0;

  @Setup
  public void prepare() {
    HostMatrix matrix = data().matrix();
    if (kind == DeviceKind.GPU) {
      int words =
          Math.toIntExact(data().sparse() ? matrix.entries() * 3 / 2 + rows : matrix.entries());
      Device device = open(Precision.DOUBLE);
      DeviceVector sameBytes = device.vector(words);
      VectorOps ops = device.over(words);
      read = () -> ops.sum(sameBytes);
    } else {
      read = () -> matrix.panels().stream().mapToDouble(PlainRead::read).sum();
    }
  }

  @Benchmark
  public double run() {
    return read.getAsDouble();
  }

  private static double read(Panel panel) {
    double sum = Kernels.best().dot(panel.values(), 0, panel.values(), 0, panel.entries());
    if (panel instanceof SparsePanel sparse) {
      sum += read(sparse.indices(), sparse.entries()) + read(sparse.starts(), sparse.rows());
    }
    return sum;
  }

  /** One entry from each half of a cache line fetches all of it, at no cost in arithmetic. */
  private static int read(int[] values, int length) {
    int sum = 0;
    for (int i = 0; i < length; i += 8) {
      sum += values[i];
    }
    return sum;
  }
}
