package cleave.internal.device;

/** A vector in a device's memory. */
public interface DeviceVector extends AutoCloseable {
  int length();

  /** Copies from the host. Never part of an iteration. */
  void write(double[] values);

  /** Copies to the host. Never part of an iteration. */
  double[] read();

  /** The entries, to be looked at before the vector next changes; a CPU makes no copy. */
  default double[] view() {
    return read();
  }

  @Override
  void close();
}
