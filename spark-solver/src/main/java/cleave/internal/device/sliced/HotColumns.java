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
  /** As many as 16 bits count. Both arrays together then fit a second-level cache. */
  private static final int MAX_SLOTS = 65_536;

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
    int[] ranked = mostFrequent(counts, sample.size());
    this.slots = new char[counts.length];
    int paired = Math.min(ranked.length, MAX_SLOTS / 2 - Tile.LANES);
    assignSlots(ranked, 0, paired);
    this.parents = new ParentSearch(sample, slots, counts, Tile.LANES + paired).parents();
    this.alone = parents.length;
    this.columns = alone == 0 ? ranked : Arrays.copyOf(ranked, paired);
    assignSlots(ranked, paired, columns.length);
    this.x = new double[2 * Integer.highestOneBit(alone + Tile.LANES + columns.length - 1)];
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

  private void assignSlots(int[] ranked, int from, int to) {
    for (int rank = from; rank < to; rank++) {
      slots[ranked[rank]] = (char) (Tile.LANES + rank);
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
