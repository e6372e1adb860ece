package cleave.internal.primitive;

import java.io.Serializable;

/**
 * Numbers ids from 0 as they come. An id is a long and, where two must never be mixed up, an int.
 */
public final class IdIndex implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Words ids = new Words();

  /**
   * Open addressing. A slot is an id, and then its check above its number plus one; so one read.
   */
  private long[] slots;

  public IdIndex() {
    this(0);
  }

  /** With room for this many. */
  public IdIndex(int capacity) {
    slots = new long[8 * Integer.highestOneBit(Math.max(8, capacity - capacity / 4))];
  }

  public int size() {
    return ids.size();
  }

  public long id(int number) {
    return ids.get(number);
  }

  /** The id's number, or −1. */
  public int find(long id, int check) {
    return (int) slots[slot(id, check) + 1] - 1;
  }

  /** The id's number, which is {@link #size} less one if it is new. */
  public int add(long id, int check) {
    int slot = slot(id, check);
    if (slots[slot + 1] != 0) {
      return (int) slots[slot + 1] - 1;
    }
    ids.add(id);
    slots[slot] = id;
    slots[slot + 1] = (long) check << Integer.SIZE | size();
    if (3L * size() > slots.length) {
      grow();
    }
    return size() - 1;
  }

  private int slot(long id, int check) {
    int mask = slots.length - 2;
    // The leading bits, so that growing keeps the order and writes in one sweep.
    int slot = (int) ((id * 0x9e3779b97f4a7c15L) >>> Long.numberOfLeadingZeros(mask)) & mask;
    while (slots[slot + 1] != 0
        && (slots[slot] != id || slots[slot + 1] >> Integer.SIZE != check)) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private void grow() {
    long[] old = slots;
    slots = new long[2 * old.length];
    for (int k = 0; k < old.length; k += 2) {
      if (old[k + 1] != 0) {
        int slot = slot(old[k], (int) (old[k + 1] >> Integer.SIZE));
        slots[slot] = old[k];
        slots[slot + 1] = old[k + 1];
      }
    }
  }
}
