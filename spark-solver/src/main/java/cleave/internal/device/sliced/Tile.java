package cleave.internal.device.sliced;

/**
 * The hot entries of some consecutive rows, in slices. A slice interleaves {@link #LANES} rows of
 * about one length, padded to the longest, so that a loop has eight independent sums and one exit
 * for all of them. A long row takes several lanes.
 */
abstract class Tile {
  static final int LANES = 8;

  /** Slice s holds the entries from {@code LANES * steps[s]} to {@code LANES * steps[s + 1]}. */
  final int[] steps;

  /** The row of each lane of each slice, counted from the band's first. */
  final char[] rows;

  /** Each entry's slot in {@link HotColumns}. */
  final char[] slots;

  Tile(LanePlan plan, char[] slots) {
    this.steps = plan.steps;
    this.rows = plan.rows;
    this.slots = slots;
  }

  /** Adds the slice's products with x to y, in which the band starts at {@code first}. */
  abstract void multiply(int slice, double[] x, double[] y, int first);

  /** Adds the slice's share of A'r. */
  abstract void addTransposed(int slice, double[] r, int first, double[] sums);

  /** The value of entry k, which is in this lane. */
  abstract double value(int lane, int k);

  final void multiply(double[] x, double[] y, int first) {
    for (int slice = 0; slice < steps.length - 1; slice++) {
      multiply(slice, x, y, first);
    }
  }

  final void addTransposed(double[] r, int first, double[] sums) {
    for (int slice = 0; slice < steps.length - 1; slice++) {
      addTransposed(slice, r, first, sums);
    }
  }

  void addSquares(double[] weights, int first, double[] sums) {
    for (int slice = 0; slice < steps.length - 1; slice++) {
      for (int k = LANES * steps[slice], end = LANES * steps[slice + 1]; k < end; k++) {
        int lane = LANES * slice + (k & (LANES - 1));
        double value = value(lane, k);
        sums[slots[k]] += weights[first + rows[lane]] * value * value;
      }
    }
  }
}
