package cleave.examples.bench.kernels;

import cleave.core.DeviceKind;
import cleave.core.Precision;
import cleave.internal.device.CpuDevice;
import cleave.internal.device.Device;
import cleave.internal.device.Kernels;
import cleave.internal.device.cuda.CudaDevice;
import cleave.internal.device.cuda.Gpus;
import cleave.internal.launch.Logging;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The parameters that every benchmark has. */
@State(Scope.Benchmark)
public abstract class Workload {
  @Param("DENSE")
  public RowShape shape = RowShape.DENSE;

  @Param("100000")
  public int rows;

  @Param("512")
  public int columns;

  @Param("CPU")
  public DeviceKind kind = DeviceKind.CPU;

  protected Workload() {
    Logging.quieten(); // JMH starts this JVM without the launcher
  }

  Data data() {
    return new Data(shape, rows, columns);
  }

  Device open(Precision precision) {
    return kind == DeviceKind.GPU
        ? new CudaDevice(Gpus.at("0"), precision)
        : new CpuDevice(Kernels.best(), precision);
  }
}
