package cleave.internal.team;

import cleave.internal.storage.Journal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;

/**
 * The copies of a program that work on one problem: the leader on the driver, and a member on each
 * block. All must call the same collective methods in the same order. They do if each branch around
 * such a call rests on collective results alone, since those have the same bits everywhere.
 */
public interface Team {
  /** 0 for the leader, and from 1 for the members. */
  int rank();

  /** The share of its JVM's heap that this copy may count on. */
  double heapShare();

  /**
   * Collective: the leader turns all values, its own first, into the answer that all get. Nobody
   * may change another's value, or the answer.
   */
  <T extends Serializable, R extends Serializable> R decide(T own, Function<List<T>, R> leader);

  /** Collective: each adds its share to a long vector, and the leader answers from the total. */
  <R extends Serializable> R total(
      int length, Consumer<double[]> share, Function<double[], R> leader);

  /** The place where all copies save a stage's vectors. Its methods are collective. */
  Optional<Journal> journal(String stage);

  /** The bytes of its {@link #heapShare}. */
  default double heapBytes() {
    return heapShare() * Runtime.getRuntime().maxMemory();
  }

  default boolean leads() {
    return rank() == 0;
  }

  default boolean alone() {
    return false;
  }

  /** Collective: all values merged, in the order of the ranks. */
  default <T extends Serializable> T merge(T own, BinaryOperator<T> merger) {
    return decide(own, all -> all.stream().reduce(merger).orElseThrow());
  }

  /** Collective: the leader's value. */
  default <T extends Serializable> T leaders(T own) {
    return merge(own, (first, later) -> first);
  }

  default double sum(double own) {
    return merge(own, Double::sum);
  }

  default double max(double own) {
    return merge(own, Math::max);
  }

  default double min(double own) {
    return merge(own, Math::min);
  }

  default boolean any(boolean own) {
    return merge(own, Boolean::logicalOr);
  }

  default boolean all(boolean own) {
    return !any(!own);
  }

  /** Collective: the sums of several figures. */
  default double[] sums(double... own) {
    merge(own, 0, own.length, Double::sum);
    return own;
  }

  /** Collective: merges a run of entries across the team, in place. */
  default void merge(double[] v, int from, int count, DoubleBinaryOperator merger) {
    double[] merged =
        merge(
            Arrays.copyOfRange(v, from, from + count),
            (sum, next) -> {
              Arrays.setAll(sum, k -> merger.applyAsDouble(sum[k], next[k]));
              return sum;
            });
    System.arraycopy(merged, 0, v, from, count);
  }

  /** Collective: moves the members' shares of these entries to the leader, and leaves them 0. */
  default void gather(double[] v, int[] places) {
    double[] share = new double[places.length];
    for (int k = 0; k < places.length; k++) {
      share[k] = v[places[k]];
      v[places[k]] = 0;
    }
    decide(
        share,
        shares -> {
          for (double[] each : shares) {
            for (int k = 0; k < places.length; k++) {
              v[places[k]] += each[k];
            }
          }
          return true;
        });
  }
}
