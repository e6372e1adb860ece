package cleave.internal.device.sliced;

import cleave.internal.matrix.SparsePanel;
import java.util.List;

/**
 * Makes a band's tiles one after another. Each entry goes one of three ways: to the cold entries,
 * to the uniform tile if it has its row's usual value, or else to a tile that stores values.
 */
final class Slicer {
  /** A row's usual value is sought among this many of its entries. */
  private static final int VOTERS = 9;

  /** It must lead the others by this many, or be the only one. */
  private static final int MARGIN = 3;

  private final SparsePanel panel;
  private final int firstRow;
  private final char[] slotOf;
  private final int alone;
  private final ChainPacker chains;
  private final boolean rounded;
  private final Entries varied = new Entries();
  private final Entries cold = new Entries();

  /** The slots of the current rows' entries. Those with the usual value move to the front. */
  private char[] slots = new char[0];

  /** The current row's other entries: position in the tile above, and slot in the low 16 bits. */
  private long[] others = new long[0];

  Slicer(SparsePanel panel, int firstRow, HotColumns columns, boolean rounded) {
    this.panel = panel;
    this.firstRow = firstRow;
    this.slotOf = columns.slots;
    this.alone = columns.alone;
    this.chains = new ChainPacker(columns);
    this.rounded = rounded;
  }

  /** The uniform and the varied tile of the band's rows {@code from} to {@code to}. */
  List<Tile> tiles(int from, int to) {
    int[] starts = panel.starts();
    int base = starts[firstRow + from];
    int entries = starts[firstRow + to] - base;
    lookUp(base, entries);
    varied.size = 0;
    varied.reserve(entries);
    cold.reserve(entries);
    int count = to - from;
    double[] usual = new double[count];
    int[] uniformStarts = new int[count + 1];
    int[] variedStarts = new int[count + 1];
    for (int i = 0; i < count; i++) {
      usual[i] = usualValue(starts[firstRow + from + i], starts[firstRow + from + i + 1]);
      int end = split(from + i, base, usual[i], uniformStarts[i]);
      uniformStarts[i + 1] = chains.pack(slots, uniformStarts[i], end);
      variedStarts[i + 1] = varied.size;
    }
    LanePlan same = new LanePlan(uniformStarts, from);
    LanePlan other = new LanePlan(variedStarts, from);
    return List.of(
        new UniformTile(same, same.interleave(slots), same.ofLanes(usual)),
        varied.allFloats()
            ? new FloatTile(other, other.interleave(variedSlots()), other.floats(varied.values))
            : new DoubleTile(other, other.interleave(variedSlots()), other.doubles(varied.values)));
  }

  /** What the tiles so far have left out. */
  ColdEntries rest() {
    return new ColdEntries(cold, slotOf.length);
  }

  /** A loop of its own, in which many cache misses overlap. */
  private void lookUp(int base, int entries) {
    if (slots.length < entries) {
      slots = new char[entries];
      others = new long[entries];
    }
    int[] indices = panel.indices();
    for (int k = 0; k < entries; k++) {
      slots[k] = slotOf[indices[base + k]];
    }
  }

  /** The winner of a majority vote among evenly spaced entries, or NaN, which equals none. */
  private double usualValue(int start, int end) {
    double candidate = Double.NaN;
    int lead = 0;
    int stride = Math.max(1, (end - start) / VOTERS);
    int voters = Math.min(VOTERS, end - start);
    for (int v = 0; v < voters; v++) {
      double value = value(start + v * stride);
      candidate = lead == 0 ? value : candidate;
      lead += value == candidate ? 1 : -1;
    }
    return lead >= Math.min(MARGIN, voters) ? candidate : Double.NaN;
  }

  /** Sorts a row's entries, and returns the new count of those with their row's usual value. */
  private int split(int row, int base, double usual, int uniform) {
    int next = uniform;
    int count = 0;
    long usualBits = Double.doubleToRawLongBits(usual);
    int end = panel.starts()[firstRow + row + 1] - base;
    // Each entry goes to both lists and advances one, since a branch would be unpredictable.
    for (int k = panel.starts()[firstRow + row] - base; k < end; k++) {
      char slot = slots[k];
      long difference = Double.doubleToRawLongBits(value(base + k)) ^ usualBits;
      int other = (int) ((difference | -difference | (slot - 1)) >>> 63);
      slots[next] = slot;
      others[count] = (long) k << Character.SIZE | slot;
      next += 1 - other;
      count += other;
    }
    setAside(row, base, count);
    return next;
  }

  private void setAside(int row, int base, int count) {
    for (int o = 0; o < count; o++) {
      int k = base + (int) (others[o] >> Character.SIZE);
      char slot = (char) others[o];
      if (slot == 0) {
        cold.add(row, panel.indices()[k], value(k));
      } else {
        varied.add(row, alone + slot, value(k));
      }
    }
  }

  private char[] variedSlots() {
    for (int k = 0; k < varied.size; k++) {
      slots[k] = (char) varied.places[k];
    }
    return slots;
  }

  private double value(int k) {
    return rounded ? (float) panel.values()[k] : panel.values()[k];
  }
}
