package cleave.internal.device;

/** A vector on the heap. The driver wraps its own arrays in it to share code with the blocks. */
public record CpuVector(double[] values) implements DeviceVector {
  static double[] of(DeviceVector vector) {
    return ((CpuVector) vector).values;
  }

  @Override
  public int length() {
    return values.length;
  }

  @Override
  public void write(double[] source) {
    System.arraycopy(source, 0, values, 0, values.length);
  }

  @Override
  public double[] read() {
    return values.clone();
  }

  @Override
  public double[] view() {
    return values;
  }

  @Override
  public void close() {}
}
