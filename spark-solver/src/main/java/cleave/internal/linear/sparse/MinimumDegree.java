package cleave.internal.linear.sparse;

import java.util.Arrays;

/**
 * The approximate minimum degree ordering of Amestoy, Davis and Duff.
 *
 * <p>An eliminated node becomes an element: the clique of its neighbours, stored as a list and not
 * as edges. A variable's degree is bounded by summing its elements' sizes outside the newest one.
 * Variables with the same neighbours merge, and very dense ones are set aside and ordered last.
 *
 * <p>An element of late variables alone changes no degree that matters yet, so their lists are left
 * stale until their turn comes. A long row is then not read again for each of its columns.
 */
final class MinimumDegree {
  private static final int[] NONE = new int[0];
  private static final double DENSE = 10; // a dense node's neighbours, over the root of all nodes
  private static final int LEAST_DENSE = 40; // no node with fewer is dense
  private static final int HEARTBEAT_STEPS = 256; // of elimination, between heartbeats

  private final int size;

  /** Variables that wait, outside the degree lists, until no others are left. */
  private final boolean[] late;

  /** A variable's elements and then its variables; an element's variables. */
  private final int[][] lists;

  private final int[] lengths;
  private final int[] elementCounts;

  /** How many nodes a variable stands for; 0 once it is merged, eliminated or set aside. */
  private final int[] weights;

  /** A variable's approximate external degree; an element's total weight. */
  private final int[] degrees;

  private final boolean[] liveElement;
  private final boolean[] stale;
  private final int[] outside;
  private final int[] outsideOf;
  private final int[] memberOf;
  private final long[] seen;
  private final int[] hashes;
  private final int[] hashHeads;
  private final int[] hashNext;
  private final Buckets byDegree;
  private final int[] mergedNext;
  private final int[] mergedLast;
  private final int[] clique;
  private final int[] order;
  private int cliqueSize;
  private int ordered;
  private int remaining;

  private long stamp;

  private MinimumDegree(boolean[] late) {
    this.late = late;
    size = late.length;
    lists = new int[size][];
    lengths = new int[size];
    elementCounts = new int[size];
    weights = new int[size];
    degrees = new int[size];
    liveElement = new boolean[size];
    stale = new boolean[size];
    outside = new int[size];
    outsideOf = unset(size);
    memberOf = unset(size);
    seen = new long[size];
    hashes = new int[size];
    hashHeads = unset(size);
    hashNext = new int[size];
    byDegree = new Buckets(size);
    mergedNext = unset(size);
    mergedLast = new int[size];
    clique = new int[size];
    order = new int[size];
  }

  /** The nodes of a symmetric graph without loops, in the order of their elimination. */
  static int[] order(int[][] neighbours, boolean[] late, Runnable heartbeat) {
    MinimumDegree state = new MinimumDegree(late.clone());
    state.load(neighbours);
    for (int step = 1; state.remaining > 0; step++) {
      state.eliminate(state.takeLowest());
      if (step % HEARTBEAT_STEPS == 0) {
        heartbeat.run();
      }
    }
    return state.order;
  }

  private void load(int[][] neighbours) {
    double dense = Math.max(LEAST_DENSE, DENSE * Math.sqrt(size));
    int back = size;
    for (int i = size - 1; i >= 0; i--) {
      if (neighbours[i].length > dense) {
        order[--back] = i;
      } else {
        weights[i] = 1;
        remaining++;
      }
    }
    for (int i = size - 1; i >= 0; i--) {
      mergedLast[i] = i;
      lists[i] = NONE;
      if (weights[i] > 0) {
        lists[i] = new int[neighbours[i].length];
        for (int j : neighbours[i]) {
          if (weights[j] > 0) {
            lists[i][lengths[i]++] = j;
          }
        }
        degrees[i] = lengths[i];
        link(i);
      }
    }
  }

  private int takeLowest() {
    if (byDegree.size() == 0) {
      admitLate();
    }
    int pivot = byDegree.first();
    unlink(pivot);
    return pivot;
  }

  private void admitLate() {
    refreshStale();
    for (int i = size - 1; i >= 0; i--) {
      late[i] = false;
      if (weights[i] > 0) {
        link(i);
      }
    }
  }

  /** Gives each stale variable its elements and its exact degree. */
  private void refreshStale() {
    int[] elements = new int[size];
    for (int element = 0; element < size; element++) {
      for (int i : liveElement[element] ? lists[element] : NONE) {
        elements[i]++;
      }
    }
    for (int i = 0; i < size; i++) {
      if (stale[i]) {
        makeRoom(i, elements[i]);
      }
    }
    for (int element = 0; element < size; element++) {
      for (int i : liveElement[element] ? lists[element] : NONE) {
        if (stale[i]) {
          lists[i][--elements[i]] = element;
        }
      }
    }
    for (int i = 0; i < size; i++) {
      if (stale[i]) {
        degrees[i] = exactDegree(i);
        stale[i] = false;
      }
    }
  }

  /** Keeps the variables of a list, behind room for this many elements. */
  private void makeRoom(int i, int elements) {
    int[] old = lists[i];
    int variables = 0;
    for (int at = elementCounts[i]; at < lengths[i]; at++) {
      if (weights[old[at]] > 0) {
        old[variables++] = old[at];
      }
    }
    lengths[i] = elements + variables;
    elementCounts[i] = elements;
    lists[i] = old.length < lengths[i] ? new int[lengths[i]] : old;
    System.arraycopy(old, 0, lists[i], elements, variables);
  }

  private int exactDegree(int i) {
    seen[i] = ++stamp;
    int degree = unseen(lists[i], elementCounts[i], lengths[i]);
    for (int at = 0; at < elementCounts[i] && degree < remaining - weights[i]; at++) {
      int[] members = lists[lists[i][at]];
      degree += unseen(members, 0, members.length);
    }
    return degree;
  }

  /** Marks these variables, and returns the weight of those that were not marked. */
  private int unseen(int[] variables, int from, int to) {
    int weight = 0;
    for (int at = from; at < to; at++) {
      weight += seen[variables[at]] == stamp ? 0 : weights[variables[at]];
      seen[variables[at]] = stamp;
    }
    return weight;
  }

  private void eliminate(int pivot) {
    emit(pivot);
    gatherClique(pivot);
    if (!postponed()) {
      measureElements(pivot);
      pruneClique(pivot);
      mergeTwins();
    }
    store(pivot);
  }

  /** Whether all of the clique is late. If so it becomes stale. */
  private boolean postponed() {
    for (int k = 0; k < cliqueSize; k++) {
      if (!late[clique[k]]) {
        return false;
      }
    }
    for (int k = 0; k < cliqueSize; k++) {
      stale[clique[k]] = true;
    }
    return true;
  }

  private void pruneClique(int pivot) {
    for (int k = 0; k < cliqueSize; k++) {
      prune(clique[k], pivot);
    }
  }

  /** Makes the pivot an element, and lists its variables by their new degrees. */
  private void store(int pivot) {
    int count = 0;
    int total = 0;
    for (int k = 0; k < cliqueSize; k++) {
      if (weights[clique[k]] > 0) {
        total += weights[clique[k]];
        clique[count++] = clique[k];
      }
    }
    for (int k = 0; k < count; k++) {
      int i = clique[k];
      degrees[i] = Math.min(degrees[i] + total, remaining) - weights[i];
      link(i);
    }
    lists[pivot] = Arrays.copyOf(clique, count);
    lengths[pivot] = count;
    degrees[pivot] = total;
    liveElement[pivot] = true;
  }

  private void emit(int variable) {
    for (int i = variable; i >= 0; i = mergedNext[i]) {
      order[ordered++] = i;
    }
    remaining -= weights[variable];
    weights[variable] = 0;
  }

  /** The new element is the union of the pivot's variables and elements, which it absorbs. */
  private void gatherClique(int pivot) {
    cliqueSize = 0;
    int[] list = lists[pivot];
    for (int k = 0; k < lengths[pivot]; k++) {
      int node = list[k];
      if (k >= elementCounts[pivot]) {
        join(node, pivot);
      } else if (liveElement[node]) {
        for (int variable : lists[node]) {
          join(variable, pivot);
        }
        absorb(node);
      }
    }
  }

  private void join(int variable, int pivot) {
    if (weights[variable] > 0 && memberOf[variable] != pivot) {
      memberOf[variable] = pivot;
      clique[cliqueSize++] = variable;
      unlink(variable);
    }
  }

  private void absorb(int element) {
    liveElement[element] = false;
    lists[element] = NONE;
  }

  /** Finds the weight outside the clique of each element that meets it. */
  private void measureElements(int pivot) {
    for (int k = 0; k < cliqueSize; k++) {
      int i = clique[k];
      int[] list = lists[i];
      for (int at = 0; at < elementCounts[i]; at++) {
        int element = list[at];
        if (outsideOf[element] != pivot) {
          outsideOf[element] = pivot;
          outside[element] = degrees[element];
        }
        outside[element] -= weights[i];
      }
    }
  }

  /** Drops what the new element covers from a variable's list, and bounds its degree outside. */
  private void prune(int i, int pivot) {
    int[] list = lists[i];
    int kept = 0;
    long degree = 0;
    int hash = 0;
    for (int at = 0; at < elementCounts[i]; at++) {
      int element = list[at];
      if (liveElement[element] && outside[element] > 0) {
        degree += outside[element];
        hash += element;
        list[kept++] = element;
      } else {
        absorb(element);
      }
    }
    int elements = kept;
    for (int at = elementCounts[i]; at < lengths[i]; at++) {
      int variable = list[at];
      if (weights[variable] > 0 && memberOf[variable] != pivot) {
        degree += weights[variable];
        hash += variable;
        list[kept++] = variable;
      }
    }
    if (kept == 0 && !stale[i]) {
      emit(i);
      return;
    }
    // There is room: the list has lost the pivot, or one of the pivot's elements.
    list[kept] = list[elements];
    list[elements] = pivot;
    elementCounts[i] = elements + 1;
    lengths[i] = kept + 1;
    degrees[i] = (int) Math.min(degrees[i], degree);
    hashes[i] = Math.floorMod(hash, size);
    hashNext[i] = hashHeads[hashes[i]];
    hashHeads[hashes[i]] = i;
  }

  private void mergeTwins() {
    for (int k = 0; k < cliqueSize; k++) {
      if (weights[clique[k]] == 0) {
        continue;
      }
      int hash = hashes[clique[k]];
      for (int i = hashHeads[hash]; i >= 0 && hashNext[i] >= 0; i = hashNext[i]) {
        if (weights[i] > 0) {
          mergeTwinsOf(i);
        }
      }
      hashHeads[hash] = -1;
    }
  }

  private void mergeTwinsOf(int i) {
    stamp++;
    for (int at = 0; at < lengths[i]; at++) {
      seen[lists[i][at]] = stamp;
    }
    for (int j = hashNext[i]; j >= 0; j = hashNext[j]) {
      boolean same =
          weights[j] > 0
              && !stale[i]
              && !stale[j]
              && lengths[j] == lengths[i]
              && late[j] == late[i];
      for (int at = 0; same && at < lengths[j]; at++) {
        same = seen[lists[j][at]] == stamp;
      }
      if (same) {
        weights[i] += weights[j];
        weights[j] = 0;
        lists[j] = NONE;
        mergedNext[mergedLast[i]] = j;
        mergedLast[i] = mergedLast[j];
      }
    }
  }

  private void link(int i) {
    if (!late[i]) {
      byDegree.add(i, degrees[i]);
    }
  }

  private void unlink(int i) {
    if (!late[i]) {
      byDegree.remove(i);
    }
  }

  private static int[] unset(int length) {
    int[] array = new int[length];
    Arrays.fill(array, -1);
    return array;
  }
}
