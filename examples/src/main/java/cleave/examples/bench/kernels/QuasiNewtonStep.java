package cleave.examples.bench.kernels;

import cleave.core.Iteration;
import cleave.core.Method;
import cleave.core.Settings;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Setup;

/**
 * An iteration of the quasi-Newton method: the driver's direction, and a pass for the loss and its
 * gradient. Solves soon end, so their ends and starts are skipped. A few iterations renew the
 * model, so the figure to take is the median of single calls.
 */
public class QuasiNewtonStep extends WholeIteration {
  private static final double TOLERANCE = 1e-8;

  /** An iteration this near the tolerance may be followed by the check. */
  private static final double NEAR_THE_END = 100 * TOLERANCE;

  private boolean skips;

  @Setup
  public void start() throws InterruptedException {
    note(start(Settings.defaults().withMethod(Method.QUASI_NEWTON).withTolerance(TOLERANCE)));
  }

  @Setup(Level.Invocation)
  public void skip() throws InterruptedException {
    while (skips) {
      note(next());
    }
  }

  @Benchmark
  public Iteration run() throws InterruptedException {
    return note(next());
  }

  private Iteration note(Iteration done) {
    skips = done.number() == 1 || Math.max(done.dualResidual(), done.gap()) < NEAR_THE_END;
    return done;
  }
}
