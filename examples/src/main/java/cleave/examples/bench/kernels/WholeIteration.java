package cleave.examples.bench.kernels;

import cleave.GraphProblem;
import cleave.core.Iteration;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.engine.BlockPool;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;

/**
 * One iteration of a real logistic solve on one block. The solve runs in a thread that waits after
 * each iteration.
 */
public abstract class WholeIteration extends Workload {
  private final Semaphore permits = new Semaphore(0);
  private final BlockingQueue<Object> events = new LinkedBlockingQueue<>();

  protected WholeIteration() {}

  /** Solves over and over, and returns after the first iteration. */
  final Iteration start(Settings method) throws InterruptedException {
    GraphProblem problem = data().logistic();
    Settings settings =
        method
            .withDevice(kind)
            .withBlocks(1)
            .withMaxIterations(Integer.MAX_VALUE)
            .withListener(this::pause);
    Thread solver =
        new Thread(
            () -> {
              Status status;
              do {
                status = problem.solve(settings).status();
              } while (status == Status.OPTIMAL);
              events.add(status);
            });
    solver.setUncaughtExceptionHandler((thread, failure) -> events.add(failure));
    solver.setDaemon(true);
    solver.start();
    return await();
  }

  final Iteration next() throws InterruptedException {
    permits.release();
    return await();
  }

  private void pause(Iteration done) {
    events.add(done);
    try {
      permits.acquire();
    } catch (InterruptedException e) {
      throw BlockPool.interrupted();
    }
  }

  private Iteration await() throws InterruptedException {
    Object event = events.take();
    if (event instanceof Iteration iteration) {
      return iteration;
    }
    throw new IllegalStateException("the solve ended: " + event);
  }
}
