package cleave.internal.device.sliced;

import java.util.Arrays;

/**
 * A tile with one value for each row, as with one-hot features, or words that occur once in a
 * document of unit length. Its loops read only the slots.
 */
final class UniformTile extends Tile {
  private final double[] scales;

  UniformTile(LanePlan plan, char[] slots, double[] scales) {
    super(plan, slots);
    this.scales = scales;
  }

  @Override
  double value(int lane, int k) {
    return scales[lane];
  }

  @Override
  void multiply(int slice, double[] x, double[] y, int first) {
    int mask = x.length - 1;
    double y0 = 0;
    double y1 = 0;
    double y2 = 0;
    double y3 = 0;
    double y4 = 0;
    double y5 = 0;
    double y6 = 0;
    double y7 = 0;
    for (int step = steps[slice], end = steps[slice + 1]; step < end; step++) {
      int k = LANES * step;
      y0 += x[slots[k] & mask];
      y1 += x[slots[k + 1] & mask];
      y2 += x[slots[k + 2] & mask];
      y3 += x[slots[k + 3] & mask];
      y4 += x[slots[k + 4] & mask];
      y5 += x[slots[k + 5] & mask];
      y6 += x[slots[k + 6] & mask];
      y7 += x[slots[k + 7] & mask];
    }
    int lane = LANES * slice;
    y[first + rows[lane]] += scales[lane] * y0;
    y[first + rows[lane + 1]] += scales[lane + 1] * y1;
    y[first + rows[lane + 2]] += scales[lane + 2] * y2;
    y[first + rows[lane + 3]] += scales[lane + 3] * y3;
    y[first + rows[lane + 4]] += scales[lane + 4] * y4;
    y[first + rows[lane + 5]] += scales[lane + 5] * y5;
    y[first + rows[lane + 6]] += scales[lane + 6] * y6;
    y[first + rows[lane + 7]] += scales[lane + 7] * y7;
  }

  @Override
  void addTransposed(int slice, double[] r, int first, double[] sums) {
    scatter(slice, scales, r, first, sums);
  }

  @Override
  void addSquares(double[] weights, int first, double[] sums) {
    double[] squares = new double[scales.length];
    Arrays.setAll(squares, lane -> scales[lane] * scales[lane]);
    for (int slice = 0; slice < steps.length - 1; slice++) {
      scatter(slice, squares, weights, first, sums);
    }
  }

  private void scatter(int slice, double[] values, double[] r, int first, double[] sums) {
    int mask = sums.length - 1;
    int lane = LANES * slice;
    double r0 = values[lane] * r[first + rows[lane]];
    double r1 = values[lane + 1] * r[first + rows[lane + 1]];
    double r2 = values[lane + 2] * r[first + rows[lane + 2]];
    double r3 = values[lane + 3] * r[first + rows[lane + 3]];
    double r4 = values[lane + 4] * r[first + rows[lane + 4]];
    double r5 = values[lane + 5] * r[first + rows[lane + 5]];
    double r6 = values[lane + 6] * r[first + rows[lane + 6]];
    double r7 = values[lane + 7] * r[first + rows[lane + 7]];
    for (int step = steps[slice], end = steps[slice + 1]; step < end; step++) {
      int k = LANES * step;
      sums[slots[k] & mask] += r0;
      sums[slots[k + 1] & mask] += r1;
      sums[slots[k + 2] & mask] += r2;
      sums[slots[k + 3] & mask] += r3;
      sums[slots[k + 4] & mask] += r4;
      sums[slots[k + 5] & mask] += r5;
      sums[slots[k + 6] & mask] += r6;
      sums[slots[k + 7] & mask] += r7;
    }
  }
}
