package cleave.internal.team;

import cleave.internal.storage.Journal;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;

/** The team of a problem that one thread holds whole. */
public enum Alone implements Team {
  TEAM;

  @Override
  public int rank() {
    return 0;
  }

  @Override
  public double heapShare() {
    return 1;
  }

  @Override
  public boolean alone() {
    return true;
  }

  @Override
  public <T extends Serializable, R extends Serializable> R decide(
      T own, Function<List<T>, R> leader) {
    return leader.apply(List.of(own));
  }

  @Override
  public <R extends Serializable> R total(
      int length, Consumer<double[]> share, Function<double[], R> leader) {
    double[] total = new double[length];
    share.accept(total);
    return leader.apply(total);
  }

  @Override
  public Optional<Journal> journal(String stage) {
    return Optional.empty();
  }

  // The rest spares small problems the general way.

  @Override
  public <T extends Serializable> T merge(T own, BinaryOperator<T> merger) {
    return own;
  }

  @Override
  public void merge(double[] v, int from, int count, DoubleBinaryOperator merger) {}

  @Override
  public void gather(double[] v, int[] places) {}
}
