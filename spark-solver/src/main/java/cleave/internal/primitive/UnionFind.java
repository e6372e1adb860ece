package cleave.internal.primitive;

import java.util.Arrays;

/** Disjoint sets of the numbers from 0, which are there as soon as they are named. */
public final class UnionFind {
  /** One more than the parent, so that 0 marks a root. */
  private int[] parents = {};

  public int find(int element) {
    int node = element;
    while (node < parents.length && parents[node] > 0) {
      int parent = parents[node] - 1;
      if (parent < parents.length && parents[parent] > 0) {
        parents[node] = parents[parent];
      }
      node = parents[node] - 1;
    }
    return node;
  }

  /** Puts one root's set under another root. */
  public void attach(int root, int parent) {
    if (root >= parents.length) {
      parents = Arrays.copyOf(parents, 2 * root + 1);
    }
    parents[root] = root == parent ? 0 : parent + 1;
  }

  /** Joins two sets under the smaller root. */
  public void unite(int first, int second) {
    int left = find(first);
    int right = find(second);
    attach(Math.max(left, right), Math.min(left, right));
  }
}
