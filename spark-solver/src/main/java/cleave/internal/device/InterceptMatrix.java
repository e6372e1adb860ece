package cleave.internal.device;

import java.util.Arrays;
import java.util.function.Consumer;

/** [A − 1·centre', 1]: A with an intercept as its last column, centred without touching A. */
public final class InterceptMatrix implements DeviceMatrix {
  private final Device device;
  private final DeviceMatrix inner;
  private final double[] centre;
  private final int n;
  private final VectorOps rows;
  private final double[] gathered;
  private final double[] products;
  private double total;

  public InterceptMatrix(Device device, DeviceMatrix inner, double[] centre) {
    this.device = device;
    this.inner = inner;
    this.centre = centre;
    this.n = inner.columns();
    this.rows = device.over(inner.rows());
    this.gathered = new double[n];
    this.products = new double[n];
  }

  @Override
  public int rows() {
    return inner.rows();
  }

  @Override
  public int columns() {
    return n + 1;
  }

  @Override
  public void multiply(double[] x, DeviceVector y) {
    double offset = split(x);
    if (Arrays.stream(gathered).allMatch(value -> value == 0)) {
      rows.fill(offset, y); // the usual start, which need not read A
    } else {
      inner.multiply(gathered, y);
      rows.affine(1, y, offset, y);
    }
  }

  @Override
  public void addTransposed(DeviceVector r, double[] sum) {
    addCentred(weightedSums(r), sum);
  }

  @Override
  public void sweep(
      double[] x, DeviceVector y, Consumer<VectorOps> stage, DeviceVector r, double[] sum) {
    double offset = split(x);
    Arrays.fill(products, 0);
    total = 0;
    inner.sweep(
        gathered,
        y,
        tile -> {
          tile.affine(1, y, offset, y);
          stage.accept(tile);
          total += tile.sum(r);
        },
        r,
        products);
    addCentred(total, sum);
  }

  @Override
  public void rowSquares(double[] weights, DeviceVector out) {
    double constant = weights[n];
    for (int j = 0; j < n; j++) {
      gathered[j] = weights[j] * centre[j];
      constant += gathered[j] * centre[j];
    }
    try (DeviceVector cross = device.vector(rows())) {
      inner.multiply(gathered, cross);
      System.arraycopy(weights, 0, gathered, 0, n);
      inner.rowSquares(gathered, out);
      rows.combine(1, out, -2, cross, out);
    }
    rows.affine(1, out, constant, out);
    rows.clamp(out, weights[n], Double.POSITIVE_INFINITY, out);
  }

  @Override
  public void addColumnSquares(DeviceVector weights, double[] sum) {
    double weight = weightedSums(weights);
    Arrays.fill(gathered, 0);
    inner.addColumnSquares(weights, gathered);
    for (int j = 0; j < n; j++) {
      sum[j] += Math.max(0, gathered[j] + centre[j] * (centre[j] * weight - 2 * products[j]));
    }
    sum[n] += weight;
  }

  /** {@link #addColumnSquares}, and in the same reads A' times the weights, from {@code at}. */
  public void addColumnMoments(DeviceVector weights, double[] sum, int at) {
    addColumnSquares(weights, sum);
    double weight = rows.sum(weights);
    for (int j = 0; j < n; j++) {
      sum[at + j] += products[j] - centre[j] * weight;
    }
    sum[at + n] += weight;
  }

  @Override
  public double[] gram(DeviceVector weights) {
    Arrays.fill(products, 0);
    double[] raw = inner.gram(weights, products);
    double weight = rows.sum(weights);
    double[] gram = new double[(n + 1) * (n + 1)];
    for (int j = 0; j < n; j++) {
      double centredSum = products[j] - centre[j] * weight;
      for (int i = j; i < n; i++) {
        gram[j * (n + 1) + i] = raw[j * n + i] - centre[j] * products[i] - centre[i] * centredSum;
      }
      gram[j * (n + 1) + n] = centredSum;
    }
    gram[gram.length - 1] = weight;
    return gram;
  }

  @Override
  public long reads() {
    return inner.reads();
  }

  @Override
  public void close() {
    inner.close();
  }

  /** Copies x's coefficients, and returns what the intercept and the centre add to every row. */
  private double split(double[] x) {
    System.arraycopy(x, 0, gathered, 0, n);
    return x[n] - Kernels.best().dot(centre, 0, x, 0, n);
  }

  private double weightedSums(DeviceVector weights) {
    Arrays.fill(products, 0);
    inner.addTransposed(weights, products);
    return rows.sum(weights);
  }

  private void addCentred(double rowSum, double[] sum) {
    for (int j = 0; j < n; j++) {
      sum[j] += products[j] - centre[j] * rowSum;
    }
    sum[n] += rowSum;
  }
}
