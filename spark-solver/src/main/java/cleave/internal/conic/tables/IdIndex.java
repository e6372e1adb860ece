package cleave.internal.conic.tables;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Numbers ids from 0 as they come. An id is a long and, where two must never be mixed up, an int.
 */
final class IdIndex implements Serializable {
  private static final long serialVersionUID = 1L;

  private long[] ids = new long[8];
  private int[] checks = new int[8];

  /** Open addressing; a slot holds a number plus one. */
  private int[] slots = new int[16];

  private int size;

  int size() {
    return size;
  }

  long id(int number) {
    return ids[number];
  }

  /** The id's number, or −1. */
  int find(long id, int check) {
    return slots[slot(id, check)] - 1;
  }

  /** The id's number, which is {@link #size} less one if it is new. */
  int add(long id, int check) {
    int slot = slot(id, check);
    if (slots[slot] == 0) {
      if (size == ids.length) {
        grow();
        slot = slot(id, check);
      }
      ids[size] = id;
      checks[size++] = check;
      slots[slot] = size;
    }
    return slots[slot] - 1;
  }

  private int slot(long id, int check) {
    int mask = slots.length - 1;
    int slot = (int) ((id * 0x9e3779b97f4a7c15L) >>> Integer.SIZE) & mask;
    while (slots[slot] != 0 && (ids[slots[slot] - 1] != id || checks[slots[slot] - 1] != check)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    ids = Arrays.copyOf(ids, 2 * size);
    checks = Arrays.copyOf(checks, 2 * size);
    slots = new int[4 * size];
    for (int number = 0; number < size; number++) {
      slots[slot(ids[number], checks[number])] = number + 1;
    }
  }
}
