package cleave.internal.device.sliced;

import cleave.internal.matrix.HostMatrix;
import java.util.Arrays;

/**
 * Gives a matrix's most frequent columns 16-bit slots, in order of frequency, and holds their
 * entries of x and of A'r in two short arrays, which stay in cache.
 *
 * <p>If the columns are nested categories, a slot stands for the sum of its column and that
 * column's ancestors, and a second slot for the column alone.
 */
public final class HotColumns {
  /** Both arrays together fill half of a second-level cache. Twice this many fit 16 bits. */
  private static final int MAX_SLOTS = 32_768;

  /** Each column's slot, or 0. The first slots, one for each lane, are for padding. */
  final char[] slots;

  /** Each slot's parent, or 0. Empty unless the columns are nested. */
  final char[] parents;

  /** Added to a slot, gives the slot of its column alone. */
  final int alone;

  /** The lengths are powers of 2: a masked index then needs no range check. */
  final double[] x;

  final double[] sums;
  private final int[] columns;

  /** Ranks the columns of the sparse panels. */
  public HotColumns(HostMatrix matrix) {
    RowSample sample = new RowSample(matrix);
    int[] counts = sample.counts(matrix.columns());
    this.columns = mostFrequent(counts, sample.size());
    this.slots = new char[counts.length];
    for (int rank = 0; rank < columns.length; rank++) {
      slots[columns[rank]] = (char) (Tile.LANES + rank);
    }
    int used = Tile.LANES + columns.length;
    this.parents = new ParentSearch(sample, slots, counts, used).parents();
    this.alone = parents.length;
    this.x = new double[2 * Integer.highestOneBit(alone + used - 1)];
    this.sums = new double[x.length];
  }

  /** Takes the vector that the next products multiply. */
  public void load(double[] whole) {
    for (int rank = 0; rank < columns.length; rank++) {
      x[alone + Tile.LANES + rank] = whole[columns[rank]];
    }
    for (int slot = Tile.LANES; slot < parents.length; slot++) {
      x[slot] = x[alone + slot] + x[parents[slot]];
    }
  }

  public void clearSums() {
    Arrays.fill(sums, 0);
  }

  /** Adds what the transposed products have gathered since the sums were cleared. Call it once. */
  public void addSumsTo(double[] whole) {
    for (int slot = parents.length - 1; slot >= Tile.LANES; slot--) {
      sums[parents[slot]] += sums[slot];
      sums[alone + slot] += sums[slot];
    }
    for (int rank = 0; rank < columns.length; rank++) {
      whole[columns[rank]] += sums[alone + Tile.LANES + rank];
    }
  }

  /** A counting sort, which leaves equally frequent columns in their order. */
  private static int[] mostFrequent(int[] counts, int most) {
    int[] next = new int[most + 2];
    for (int count : counts) {
      next[most - count + 1]++;
    }
    for (int rarity = 0; rarity < most; rarity++) {
      next[rarity + 1] += next[rarity];
    }
    int[] columns = new int[Math.min(next[most], MAX_SLOTS - Tile.LANES)];
    for (int j = 0; j < counts.length; j++) {
      int rank = next[most - counts[j]]++;
      if (rank < columns.length) {
        columns[rank] = j;
      }
    }
    return columns;
  }
}
