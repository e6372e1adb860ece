package cleave.internal.linear;

import java.util.Arrays;

/** The magnitudes of a vector's entries that are finite and not zero, to be picked by rank. */
public final class Magnitudes {
  private final double[] sizes;
  private final int count;

  public Magnitudes(double[] values) {
    sizes = new double[values.length];
    int kept = 0;
    for (double value : values) {
      if (value != 0 && Double.isFinite(value)) {
        sizes[kept++] = Math.abs(value);
      }
    }
    count = kept;
  }

  /** The upper median; 0 if there is none. */
  public double median() {
    return ranked(count / 2);
  }

  /** The last that lies within this share of the way from the least to the largest; or 0. */
  public double quantile(double share) {
    return ranked((int) ((count - 1) * share));
  }

  /** Hoare's selection. It sorts what is left after too many poor splits. */
  private double ranked(int rank) {
    int low = 0;
    int high = count - 1;
    for (int splits = 0; low < high && splits < Long.SIZE; splits++) {
      int last = split(low, high);
      low = rank <= last ? low : last + 1;
      high = rank <= last ? last : high;
    }
    if (low < high) {
      Arrays.sort(sizes, low, high + 1);
    }
    return count == 0 ? 0 : sizes[rank];
  }

  /** Returns the last place of a first part, with no entry larger than one of the second. */
  private int split(int low, int high) {
    double pivot = sizes[(low + high) >>> 1];
    int left = low;
    int right = high;
    while (true) {
      while (sizes[left] < pivot) {
        left++;
      }
      while (sizes[right] > pivot) {
        right--;
      }
      if (left >= right) {
        return right;
      }
      double moved = sizes[left];
      sizes[left++] = sizes[right];
      sizes[right--] = moved;
    }
  }
}
