package cleave.internal.device.sliced;

/** A tile with values in double precision. */
final class DoubleTile extends Tile {
  private final double[] values;

  DoubleTile(LanePlan plan, char[] slots, double[] values) {
    super(plan, slots);
    this.values = values;
  }

  @Override
  double value(int lane, int k) {
    return values[k];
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
      y0 += values[k] * x[slots[k] & mask];
      y1 += values[k + 1] * x[slots[k + 1] & mask];
      y2 += values[k + 2] * x[slots[k + 2] & mask];
      y3 += values[k + 3] * x[slots[k + 3] & mask];
      y4 += values[k + 4] * x[slots[k + 4] & mask];
      y5 += values[k + 5] * x[slots[k + 5] & mask];
      y6 += values[k + 6] * x[slots[k + 6] & mask];
      y7 += values[k + 7] * x[slots[k + 7] & mask];
    }
    int lane = LANES * slice;
    y[first + rows[lane]] += y0;
    y[first + rows[lane + 1]] += y1;
    y[first + rows[lane + 2]] += y2;
    y[first + rows[lane + 3]] += y3;
    y[first + rows[lane + 4]] += y4;
    y[first + rows[lane + 5]] += y5;
    y[first + rows[lane + 6]] += y6;
    y[first + rows[lane + 7]] += y7;
  }

  @Override
  void addTransposed(int slice, double[] r, int first, double[] sums) {
    int mask = sums.length - 1;
    int lane = LANES * slice;
    double r0 = r[first + rows[lane]];
    double r1 = r[first + rows[lane + 1]];
    double r2 = r[first + rows[lane + 2]];
    double r3 = r[first + rows[lane + 3]];
    double r4 = r[first + rows[lane + 4]];
    double r5 = r[first + rows[lane + 5]];
    double r6 = r[first + rows[lane + 6]];
    double r7 = r[first + rows[lane + 7]];
    for (int step = steps[slice], end = steps[slice + 1]; step < end; step++) {
      int k = LANES * step;
      sums[slots[k] & mask] += values[k] * r0;
      sums[slots[k + 1] & mask] += values[k + 1] * r1;
      sums[slots[k + 2] & mask] += values[k + 2] * r2;
      sums[slots[k + 3] & mask] += values[k + 3] * r3;
      sums[slots[k + 4] & mask] += values[k + 4] * r4;
      sums[slots[k + 5] & mask] += values[k + 5] * r5;
      sums[slots[k + 6] & mask] += values[k + 6] * r6;
      sums[slots[k + 7] & mask] += values[k + 7] * r7;
    }
  }
}
