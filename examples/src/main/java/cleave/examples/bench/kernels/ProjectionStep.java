package cleave.examples.bench.kernels;

import cleave.core.Iteration;
import cleave.core.Method;
import cleave.core.Projection;
import cleave.core.Settings;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/**
 * An iteration of graph projection: the driver's triangular solves, Ax, the prox, acceleration, the
 * residuals and A'r. Its tolerance cannot be met and its weights are fixed, so no Gram matrix or
 * check falls between.
 */
public class ProjectionStep extends WholeIteration {
  @Setup
  public void start() throws InterruptedException {
    start(
        Settings.defaults()
            .withMethod(Method.GRAPH)
            .withProjection(Projection.DIRECT)
            .withAdaptive(false)
            .withTolerance(Double.MIN_NORMAL));
  }

  @Benchmark
  public Iteration run() throws InterruptedException {
    return next();
  }
}
