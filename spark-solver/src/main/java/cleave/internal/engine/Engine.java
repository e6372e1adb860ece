package cleave.internal.engine;

import java.io.Serializable;
import java.util.List;

/**
 * The blocks of one matrix, held ready. Any call may throw {@link StateLostException}; the engine
 * is then still usable, and the next call finds new workers for the blocks that need one.
 */
public interface Engine extends Rounds, AutoCloseable {
  /** Sets how blocks present their columns. It outlives the loss of a worker. */
  void configure(Layout layout);

  default void each(Action action) {
    all(
        block -> {
          action.run(block);
          return true;
        });
  }

  /**
   * Sets {@code out} to the sum of the replies. Its bits do not depend on where the blocks are,
   * unless they are on executors and their replies together exceed about a million entries.
   */
  @Override
  void sum(SumStep step, double[] x, double[] out);

  /**
   * How often the matrix was read since the engine opened; a block counts by its share of the work.
   * A worker that is lost takes along only the reads of the step that it did not answer.
   */
  double passes();

  /** The worker that holds a block. Numbers start at 0 and hold until state is lost. */
  int workerOf(int block);

  /**
   * Starts a step on a block whose worker has none running. Every reply must be taken before the
   * next synchronous call.
   */
  void submit(int block, Step<?> step);

  /** Waits for the next reply to a submitted step. */
  Reply take();

  /** Keeps row-length columns from every block, with the rows' keys, past the engine's life. */
  Published publish(Step<double[][]> columns);

  /** Keeps a value from every block. On a cluster a second executor holds a copy. */
  default <T extends Serializable> Kept<T> keep(Step<T> step) {
    List<T> values = all(step);
    return () -> values;
  }

  /** Hands back what this engine has kept; false if some of it is lost. */
  default <T extends Serializable> boolean restore(Kept<T> kept, Kept.Receiver<T> receiver) {
    List<T> values = kept.collect();
    each(block -> receiver.accept(block, values.get(block.info().index())));
    return true;
  }

  /** Throws {@link CancellationException} if the job was cancelled; for loops that run no step. */
  default void checkCancelled() {}

  /** Frees the workers and all device memory. */
  @Override
  void close();

  /** The answer of a block to a submitted step. */
  record Reply(int block, Object value) implements Serializable {}
}
