package cleave.internal.linear.sparse;

import cleave.internal.device.GramSum;
import cleave.internal.device.Kernels;
import cleave.internal.linear.Dense;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Sums ww'/d over the long rows w of a {@link SchurShare}, as a Gram matrix for each sign of d. */
final class DenseRows implements AutoCloseable {
  private final int order;
  private final double flops;
  private final double[] row;
  private final @Nullable GramSum[] grams = new GramSum[2];

  /** For about this many operations in all such sums. */
  DenseRows(int order, double flops) {
    this.order = order;
    this.flops = flops;
    row = new double[order];
  }

  void add(double pivot, int[] indices, int start, double[] values, int at, int length) {
    int side = pivot > 0 ? 0 : 1;
    GramSum gram = grams[side];
    if (gram == null) {
      gram = Kernels.best().gramSum(order, flops);
      grams[side] = gram;
    }
    double factor = 1 / Math.sqrt(Math.abs(pivot));
    if (length == order) {
      gram.add(factor, values, at);
      return;
    }
    Arrays.fill(row, 0);
    for (int k = 0; k < length; k++) {
      row[indices[start + k]] = values[at + k];
    }
    gram.add(factor, row, 0);
  }

  /** As {@link SchurShare#addTo}. */
  void subtractFrom(double[] sum) {
    for (int side = 0; side < 2; side++) {
      GramSum gram = grams[side];
      double[] lower = gram == null ? null : gram.finish();
      for (int i = 0; lower != null && i < order; i++) {
        int first = Dense.triangle(i);
        for (int j = 0; j <= i; j++) {
          sum[first + j] += (side == 0 ? -1 : 1) * lower[j * order + i];
        }
        sum[Dense.triangle(order) + i] += lower[i * order + i];
      }
    }
  }

  @Override
  public void close() {
    for (GramSum gram : grams) {
      if (gram != null) {
        gram.close();
      }
    }
  }
}
