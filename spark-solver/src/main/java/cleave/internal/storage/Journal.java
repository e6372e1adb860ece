package cleave.internal.storage;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Where a method saves its vectors, and finds them again after a fault. */
public interface Journal {
  /** The vectors that were found. */
  Optional<List<double[]>> resumed();

  /** Saves the state after this many iterations if that is due. */
  void offer(int iterations, Supplier<List<double[]>> state);

  /** Whether what is saved outlasts the solve, so that its last state is worth saving. */
  boolean lasts();

  /** Saves the state now. */
  void save(int iterations, Supplier<List<double[]>> state);
}
