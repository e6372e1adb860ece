package cleave.internal.device;

/** A running sum of vv' over vectors of length n. */
public interface GramSum extends AutoCloseable {
  /** Adds vv', where v is {@code factor} times the vector that starts at {@code at}. */
  void add(double factor, double[] vectors, int at);

  /** The sum, n × n, in its lower triangle. */
  double[] finish();

  @Override
  void close();
}
