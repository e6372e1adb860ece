package cleave.internal.graph.smooth;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The columns that a step holds at their kinks or bounds, and those that it may move. Fixed columns
 * are neither: a wide matrix may have many, and the model alone keeps them still.
 */
final class Face {
  private static final int[] NONE = {};

  private final boolean[] free;
  private final int[] movable;
  private final int[] buffer;
  private int[] held = NONE;
  private int[] newlyHeld = NONE;
  private boolean chosen;

  Face(KinkedTerms g, int n) {
    free = new boolean[n];
    movable = IntStream.range(0, n).filter(j -> !g.fixed(j)).toArray();
    buffer = new int[movable.length];
    Arrays.stream(movable).forEach(j -> free[j] = true);
  }

  /** Frees the columns that pass the test, and holds the others. */
  void choose(IntPredicate moves) {
    int count = 0;
    for (int j : movable) {
      buffer[count] = j;
      count += moves.test(j) ? 0 : 1;
    }
    int[] next = Arrays.copyOf(buffer, count);
    count = 0;
    for (int j : next) {
      buffer[count] = j;
      count += free[j] ? 1 : 0;
    }
    newlyHeld = Arrays.copyOf(buffer, count);
    for (int j : held) {
      free[j] = true;
    }
    held = next;
    chosen = true;
    for (int j : held) {
      free[j] = false;
    }
  }

  boolean chosen() {
    return chosen;
  }

  boolean free(int j) {
    return free[j];
  }

  int[] held() {
    return held;
  }

  /** Those that were free before the last choice. */
  int[] newlyHeld() {
    return newlyHeld;
  }

  /** Sets the held columns' entries to 0. */
  void mask(double[] vector) {
    for (int j : held) {
      vector[j] = 0;
    }
  }
}
