package cleave.internal.engine;

import java.io.Serializable;
import java.util.List;

/** A value from each block that outlives its worker and its engine. */
public interface Kept<T extends Serializable> extends AutoCloseable {
  /** Brings all values to the driver, in block order. */
  List<T> collect();

  @Override
  default void close() {}

  /** Hands a block the value that it gave. */
  @FunctionalInterface
  interface Receiver<T> extends Serializable {
    void accept(Block block, T value);
  }
}
