package cleave.internal.linear.sparse;

import java.util.Arrays;

/** Items from 0 up to a size, in linked lists by a key of at most that size. The newest leads. */
final class Buckets {
  private final int[] heads;
  private final int[] next;
  private final int[] previous;
  private final int[] keys;
  private int lowest;
  private int size;

  Buckets(int capacity) {
    heads = new int[capacity + 1];
    Arrays.fill(heads, -1);
    next = new int[capacity];
    previous = new int[capacity];
    keys = new int[capacity];
  }

  int size() {
    return size;
  }

  /** Adds an item that is in no list. */
  void add(int item, int key) {
    int head = heads[key];
    next[item] = head;
    previous[item] = -1;
    if (head >= 0) {
      previous[head] = item;
    }
    heads[key] = item;
    keys[item] = key;
    lowest = Math.min(lowest, key);
    size++;
  }

  /** Removes an item that is in one. */
  void remove(int item) {
    if (next[item] >= 0) {
      previous[next[item]] = previous[item];
    }
    if (previous[item] >= 0) {
      next[previous[item]] = next[item];
    } else {
      heads[keys[item]] = next[item];
    }
    size--;
  }

  /** An item with the least key. There must be one. */
  int first() {
    while (heads[lowest] < 0) {
      lowest++;
    }
    return heads[lowest];
  }

  /** The item that follows, in the order of the keys. There must be one. */
  int after(int item) {
    int following = next[item];
    for (int key = keys[item] + 1; following < 0; key++) {
      following = heads[key];
    }
    return following;
  }
}
