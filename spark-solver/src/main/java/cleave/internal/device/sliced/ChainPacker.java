package cleave.internal.device.sliced;

/**
 * Shortens a row's list of slots. Where the row has a column and all its ancestors, the column's
 * slot stands for them all. Any other column is given by its slot for itself alone.
 */
final class ChainPacker {
  private final char[] parents;
  private final int alone;

  /** {@link #present} for a slot of the current row, or one more once it needs no entry. */
  private final int[] marks;

  /** Which slot of the current row has taken each parent. */
  private final char[] children;

  /** The slots whose parent is missing from the current row, or taken. */
  private final char[] orphans;

  private final char[] singles;
  private int present;

  ChainPacker(HotColumns hot) {
    this.parents = hot.parents;
    this.alone = hot.alone;
    this.marks = new int[parents.length];
    this.children = new char[parents.length];
    this.orphans = new char[parents.length];
    this.singles = new char[parents.length];
  }

  /** Rewrites the distinct slots from {@code from} to {@code to}, and returns their new end. */
  int pack(char[] slots, int from, int to) {
    if (parents.length == 0) {
      return to;
    }
    present += 2;
    for (int k = from; k < to; k++) {
      marks[slots[k]] = present;
    }
    int singleCount = undoChains(takeParents(slots, from, to));
    int end = from;
    for (int k = from; k < to; k++) {
      char slot = slots[k];
      slots[end] = slot;
      end += present + 1 - marks[slot];
    }
    System.arraycopy(singles, 0, slots, end, singleCount);
    return end + singleCount;
  }

  /** Returns the number of orphans. */
  private int takeParents(char[] slots, int from, int to) {
    int count = 0;
    for (int k = from; k < to; k++) {
      char parent = parents[slots[k]];
      // One rare branch for "has a parent, which is not to be had".
      if ((long) parent * (marks[parent] - present) != 0) {
        orphans[count++] = slots[k];
      } else {
        marks[parent] = present + 1;
        children[parent] = slots[k];
      }
    }
    return count;
  }

  /** An orphan and its descendants stand for themselves. Returns how many there are. */
  private int undoChains(int orphanCount) {
    int count = 0;
    for (int o = 0; o < orphanCount; o++) {
      char slot = orphans[o];
      singles[count++] = (char) (alone + slot);
      while (marks[slot] != present) {
        slot = children[slot];
        singles[count++] = (char) (alone + slot);
      }
      marks[slot] = present + 1;
    }
    return count;
  }
}
