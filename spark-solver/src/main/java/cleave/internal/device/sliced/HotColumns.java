package cleave.internal.device.sliced;

import cleave.internal.matrix.HostMatrix;
import cleave.internal.matrix.Panel;
import cleave.internal.matrix.SparsePanel;
import java.util.Arrays;

/**
 * Gives a matrix's most frequent columns 16-bit slots, in order of frequency, and holds their
 * entries of x and of A'r side by side in two short arrays, which stay in cache.
 */
public final class HotColumns {
  /** Both arrays together fill half of a second-level cache. */
  private static final int MAX_SLOTS = 32_768;

  /** Frequencies are counted on evenly spaced rows with up to about this many entries. */
  private static final int SAMPLE_ENTRIES = 4_000_000;

  /** Columns more frequent than this are few, and need no order among themselves. */
  private static final int MAX_COUNT = 2047;

  /** Each column's slot, or 0. The first slots, one for each lane, are for padding. */
  final char[] slots;

  /** The lengths are powers of 2: a masked index then needs no range check. */
  final double[] x;

  final double[] sums;
  private final int[] columns;

  /** Ranks the columns of the sparse panels. */
  public HotColumns(HostMatrix matrix) {
    int[] counts = new int[matrix.columns()];
    int stride = (int) (matrix.entries() / SAMPLE_ENTRIES) | 1;
    for (Panel panel : matrix.panels()) {
      if (panel instanceof SparsePanel sparse) {
        for (long row = 0; row < sparse.rows(); row += stride) {
          count(sparse, (int) row, counts);
        }
      }
    }
    this.columns = mostFrequent(counts);
    this.slots = new char[counts.length];
    for (int rank = 0; rank < columns.length; rank++) {
      slots[columns[rank]] = (char) (Tile.LANES + rank);
    }
    this.x = new double[2 * Integer.highestOneBit(Tile.LANES + columns.length - 1)];
    this.sums = new double[x.length];
  }

  /** Takes the vector that the next products multiply. */
  public void load(double[] whole) {
    for (int rank = 0; rank < columns.length; rank++) {
      x[Tile.LANES + rank] = whole[columns[rank]];
    }
  }

  public void clearSums() {
    Arrays.fill(sums, 0);
  }

  /** Adds what the transposed products have gathered here. */
  public void addSumsTo(double[] whole) {
    for (int rank = 0; rank < columns.length; rank++) {
      whole[columns[rank]] += sums[Tile.LANES + rank];
    }
  }

  private static void count(SparsePanel panel, int row, int[] counts) {
    int[] indices = panel.indices();
    for (int k = panel.starts()[row], end = panel.starts()[row + 1]; k < end; k++) {
      counts[indices[k]] = Math.min(counts[indices[k]] + 1, MAX_COUNT);
    }
  }

  /** A counting sort, which leaves equally frequent columns in their order. */
  private static int[] mostFrequent(int[] counts) {
    int[] next = new int[MAX_COUNT + 2];
    for (int count : counts) {
      next[MAX_COUNT - count + 1]++;
    }
    for (int rarity = 0; rarity < MAX_COUNT; rarity++) {
      next[rarity + 1] += next[rarity];
    }
    int[] columns = new int[Math.min(next[MAX_COUNT], MAX_SLOTS - Tile.LANES)];
    for (int j = 0; j < counts.length; j++) {
      int rank = next[MAX_COUNT - counts[j]]++;
      if (rank < columns.length) {
        columns[rank] = j;
      }
    }
    return columns;
  }
}
