package cleave.internal.device;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Gets the SIMD kernels compiled while Spark plans and reads. Until the optimising compiler reaches
 * them they are some fifty times slower than plain loops. The drills run on numbers of their own,
 * and a kernel gives the same bits compiled or not, so no result depends on how far they have come.
 */
public final class KernelWarmUp {
  /** Calls of each drill between two rests, in which the compiler gets the core. */
  private static final int CALLS = 24;

  private static final long REST_NANOS = 1_000_000;

  /** After this many rounds the kernels are queued, and calls only keep them from being dropped. */
  private static final int BUSY_ROUNDS = 100;

  private static final long WAIT_NANOS = 15_000_000;

  /** The drills end after this many rounds, compiled or not. */
  private static final int MAX_ROUNDS = 600;

  /** An uncompiled kernel makes objects of its vectors, far more than this in a round. */
  private static final long FEW_BYTES = 1024;

  /** The longest vector, and the order of the Gram matrix, in registers. */
  private static final int REGISTERS = 12;

  private static final int GRAM_REGISTERS = 4;

  private static final AtomicBoolean STARTED = new AtomicBoolean();
  private static final AtomicBoolean FLOATS_STARTED = new AtomicBoolean();

  /** The thread of the drills, while they run. */
  private static volatile @Nullable Thread running;

  private static volatile boolean awaited;

  private KernelWarmUp() {}

  /** Starts the drills on a thread of their own, once in a JVM. */
  public static void start() {
    if (!STARTED.getAndSet(true)) {
      launch(KernelWarmUp::drills);
    }
  }

  /** The same for the products in single precision, which few solves need. */
  public static void startFloats() {
    if (!FLOATS_STARTED.getAndSet(true)) {
      await();
      launch(KernelWarmUp::floatDrills);
    }
  }

  private static void launch(Function<Kernels, List<IntConsumer>> drills) {
    Thread thread = new Thread(null, () -> run(drills), "cleave-warm-up", 0, false);
    thread.setDaemon(true);
    thread.start();
    running = thread;
  }

  /**
   * Waits for the drills, if they run. Much work on uncompiled kernels would get nowhere, while it
   * took cores from the compiler and filled the heap with vectors.
   */
  public static void await() {
    Thread thread = running;
    if (thread != null) {
      awaited = true;
      try {
        thread.join();
        running = null;
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static void run(Function<Kernels, List<IntConsumer>> drills) {
    Kernels kernels = Kernels.best();
    if (kernels.lanes() == 1
        || !(ManagementFactory.getThreadMXBean() instanceof com.sun.management.ThreadMXBean threads)
        || !threads.isThreadAllocatedMemorySupported()) {
      return;
    }
    List<IntConsumer> pending = new ArrayList<>(drills.apply(kernels));
    for (int round = 0; round < MAX_ROUNDS && !pending.isEmpty(); round++) {
      for (Iterator<IntConsumer> each = pending.iterator(); each.hasNext(); ) {
        IntConsumer drill = each.next();
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int call = 0; call < CALLS; call++) {
          // Lengths vary, since compiled code that meets a case it has not seen is thrown away.
          drill.accept((round * CALLS + call) * 37 % (REGISTERS * kernels.lanes() + 1));
        }
        if (threads.getCurrentThreadAllocatedBytes() - before < FEW_BYTES) {
          each.remove();
        }
      }
      LockSupport.parkNanos(round < BUSY_ROUNDS || awaited ? REST_NANOS : WAIT_NANOS);
    }
  }

  private static List<IntConsumer> drills(Kernels kernels) {
    int lanes = kernels.lanes();
    double[] in = new double[4 * (REGISTERS + 1) * lanes];
    double[] out = new double[in.length];
    List<IntConsumer> drills =
        new ArrayList<>(
            List.of(
                length -> kernels.multiplyRows(in, 0, 4, lanes + length, in, out, 0),
                length -> kernels.addRows(in, 0, 4, lanes + length, in, 0, out),
                length -> kernels.sum(in, 0, length),
                length -> kernels.dot(in, 0, in, 0, length),
                length -> kernels.squaredNorm(in, 0, in, 0, length),
                length -> kernels.axpy(1, in, 0, out, 0, length),
                length -> kernels.addSquares(1, in, 0, out, length)));
    if (kernels.hasOwnGram()) {
      GramSum gram = kernels.gramSum(GRAM_REGISTERS * lanes, Double.POSITIVE_INFINITY);
      drills.add(
          length -> {
            gram.add(1, in, 0);
            if (length % 5 == 0) {
              gram.finish();
            }
          });
    }
    return drills;
  }

  private static List<IntConsumer> floatDrills(Kernels kernels) {
    FloatKernels floats = kernels.floats();
    int lanes = kernels.lanes();
    float[] rows = new float[4 * (REGISTERS + 1) * lanes];
    double[] in = new double[rows.length];
    double[] out = new double[rows.length];
    return List.of(
        length -> floats.multiplyRows(rows, 0, 4, lanes + length, in, out, 0),
        length -> floats.addRows(rows, 0, 4, lanes + length, in, 0, out));
  }
}
