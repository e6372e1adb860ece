package cleave.internal.linear;

import cleave.internal.team.Team;
import java.util.Arrays;
import java.util.Comparator;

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

  /** Collective: the quantile of the team's quantiles, each weighted by its number of entries. */
  public static double quantile(Team team, double[] values, double share) {
    Magnitudes own = new Magnitudes(values);
    return pooled(team, own.quantile(share), own.count, share);
  }

  /** Collective: the same for the median. */
  public static double median(Team team, double[] values) {
    Magnitudes own = new Magnitudes(values);
    return pooled(team, own.median(), own.count, 0.5);
  }

  private static double pooled(Team team, double size, int count, double share) {
    return team.decide(
        new double[] {size, count},
        all -> {
          double left = share * all.stream().mapToDouble(each -> each[1]).sum();
          Comparator<double[]> bySize = Comparator.comparingDouble(each -> each[0]);
          for (double[] each : all.stream().sorted(bySize).toList()) {
            left -= each[1];
            if (left < 0) {
              return each[0];
            }
          }
          return 0.0;
        });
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
