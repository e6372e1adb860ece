package cleave.internal.graph.smooth;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** The columns that a step holds at their kinks or bounds, and those that it may move. */
final class Face {
  private static final int[] NONE = {};

  private final boolean[] free;
  private final int[] buffer;
  private int[] held = NONE;
  private int[] newlyHeld = NONE;
  private boolean chosen;

  Face(int n) {
    free = new boolean[n];
    buffer = new int[n];
    Arrays.fill(free, true);
  }

  /** Frees the columns that pass the test, and holds the others. */
  void choose(IntPredicate moves) {
    int count = 0;
    for (int j = 0; j < free.length; j++) {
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
    held = next;
    chosen = true;
    Arrays.fill(free, true);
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
