package cleave.internal.device.sliced;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Guesses which hot columns imply another, as a town implies its region. A column's parent is the
 * rarest of the more frequent columns that occur in its first few rows. A wrong guess costs only
 * time: see {@link ChainPacker}.
 */
final class ParentSearch {
  /** A parent must share this many rows. By chance, one in half of all rows does so once in 256. */
  private static final int WITNESSES = 8;

  /** The saving is estimated on this many rows before all columns are searched. */
  private static final int TRIAL_ROWS = 16;

  /** The estimate knows only the columns that are frequent in this many first rows. */
  private static final int EARLY_ROWS = 4096;

  /** The least share of the entries that parents must save. */
  private static final double WORTHWHILE = 0.25;

  private final RowSample sample;
  private final char[] slotOf;
  private final int[] counts;
  private final int[] witnesses;
  private final byte[] found;

  /** Searches among {@code slots} slots, given how many rows of the sample have each column. */
  ParentSearch(RowSample sample, char[] slotOf, int[] counts, int slots) {
    this.sample = sample;
    this.slotOf = slotOf;
    this.counts = counts;
    this.witnesses = new int[WITNESSES * slots];
    this.found = new byte[slots];
    found[0] = WITNESSES;
  }

  /** Each slot's parent, which is a lower slot, or 0. Empty if parents would save little. */
  char[] parents() {
    int early = Math.min(sample.size(), EARLY_ROWS);
    for (int row = 0; row < early; row++) {
      note(row);
    }
    if (!worthwhile()) {
      return new char[0];
    }
    for (int row = early; row < sample.size(); row++) {
      note(row);
    }
    char[] parents = new char[found.length];
    for (int slot = Tile.LANES; slot < parents.length; slot++) {
      parents[slot] = parent(slot);
    }
    return parents;
  }

  private void note(int row) {
    int[] columns = sample.indices[row];
    for (int k = sample.starts[row], end = sample.ends[row]; k < end; k++) {
      int slot = slotOf[columns[k]];
      if (found[slot] < WITNESSES) {
        witnesses[WITNESSES * slot + found[slot]++] = row;
      }
    }
  }

  private boolean worthwhile() {
    long entries = 0;
    long saved = 0;
    for (int i = sample.size() - 1; i >= 0; i -= sample.size() / TRIAL_ROWS + 1) {
      BitSet implied = new BitSet();
      for (int k = sample.starts[i]; k < sample.ends[i]; k++) {
        implied.set(parent(slotOf[sample.indices[i][k]]));
      }
      implied.clear(0);
      entries += sample.ends[i] - sample.starts[i];
      saved += implied.cardinality();
    }
    return saved > WORTHWHILE * entries;
  }

  private char parent(int slot) {
    if (slot == 0 || found[slot] < WITNESSES) {
      return 0;
    }
    int row = witnesses[WITNESSES * slot];
    int[] columns = sample.indices[row];
    char best = 0;
    for (int k = sample.starts[row]; k < sample.ends[row]; k++) {
      char other = slotOf[columns[k]];
      // A column in most rows would be everyone's parent, and only one in a row can have it.
      if (other > best && other < slot && 2 * counts[columns[k]] <= sample.size()) {
        best = inOtherWitnesses(slot, columns[k]) ? other : best;
      }
    }
    return best;
  }

  private boolean inOtherWitnesses(int slot, int column) {
    for (int w = 1; w < WITNESSES; w++) {
      int row = witnesses[WITNESSES * slot + w];
      if (Arrays.binarySearch(sample.indices[row], sample.starts[row], sample.ends[row], column)
          < 0) {
        return false;
      }
    }
    return true;
  }
}
