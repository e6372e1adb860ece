package cleave.internal.linear.sparse;

import java.util.Arrays;

/**
 * A fill-reducing order for a symmetric pattern, with its elimination tree and the size of its
 * factor. It takes memory in proportion to the matrix, so the cost of a factor is known before
 * anything of that size is allocated.
 */
public final class Elimination {
  /** Operations below which a sparser order is not worth the search. */
  private static final double SMALL_FACTOR = 2e6;

  /** What that search costs for each entry of the matrix, in the operations of a factor. */
  private static final double SEARCH_WORK = 4000;

  /** A preferred order may take this many times the operations of the sparsest. */
  private static final double PREFERENCE = 2;

  /** A factor's value and its share of the indices and the padding. */
  public static final int BYTES_PER_ENTRY = 12;

  /** Of the heap, that a factor may take. */
  private static final double MEMORY_SHARE = 0.5;

  final SparseMatrix triangle;
  final int[][] neighbours;

  /** The node eliminated at each step. A node comes after its subtree. */
  final int[] order;

  /** The step of each node. */
  final int[] step;

  final int[] parent;

  /** The entries in each column of the factor, with its diagonal. */
  final int[] counts;

  private Elimination(
      SparseMatrix triangle, int[][] neighbours, boolean[] late, Runnable heartbeat) {
    this.triangle = triangle;
    this.neighbours = neighbours;
    int[] byDegree = MinimumDegree.order(neighbours, late, heartbeat);
    int[] parents = tree(byDegree, inverse(byDegree));
    int[] visits = postorder(parents);
    order = picked(byDegree, visits);
    step = inverse(order);
    parent = renumbered(parents, visits);
    counts = columnCounts();
  }

  /** The same factor, with its columns taken in this order, which keeps children before parents. */
  Elimination(Elimination other, int[] visits) {
    triangle = other.triangle;
    neighbours = other.neighbours;
    order = picked(other.order, visits);
    step = inverse(order);
    parent = renumbered(other.parent, visits);
    counts = picked(other.counts, visits);
  }

  /**
   * Orders the symmetric matrix that has each pair of entries in one triangle or the other. The
   * heartbeat is called now and then, and may throw to stop the work.
   */
  public static Elimination of(SparseMatrix triangle, Runnable heartbeat) {
    return of(triangle, new boolean[triangle.columns()], heartbeat);
  }

  /** The same, but the late nodes follow their neighbours, other than very dense ones. */
  public static Elimination of(SparseMatrix triangle, boolean[] late, Runnable heartbeat) {
    return new Elimination(triangle, neighbours(triangle), late, heartbeat);
  }

  /**
   * The order with late nodes, unless that takes over twice the work of the sparsest, and so many
   * factorisations repay looking for that.
   */
  public static Elimination preferring(
      SparseMatrix triangle, boolean[] late, double factorisations, Runnable heartbeat) {
    Elimination preferred = of(triangle, late, heartbeat);
    if (preferred.flops()
        <= Math.max(SMALL_FACTOR, SEARCH_WORK * triangle.entries() / factorisations)) {
      return preferred;
    }
    Elimination sparsest =
        new Elimination(triangle, preferred.neighbours, new boolean[late.length], heartbeat);
    return preferred.flops() <= PREFERENCE * sparsest.flops() ? preferred : sparsest;
  }

  /** Whether the factor takes at most half of the memory. */
  public boolean fits() {
    return indexable() && fits((double) entries(), (double) Runtime.getRuntime().maxMemory());
  }

  /** The same for a factor with this many entries, and so many bytes of memory. */
  public static boolean fits(double entries, double heapBytes) {
    return BYTES_PER_ENTRY * entries <= MEMORY_SHARE * heapBytes;
  }

  /** Whether one array can hold the factor. */
  public boolean indexable() {
    return Supernodes.mostCells(counts) < Integer.MAX_VALUE;
  }

  /** The entries of the factor. */
  public long entries() {
    long entries = 0;
    for (int count : counts) {
      entries += count;
    }
    return entries;
  }

  /** The floating-point operations of one factorisation. */
  public double flops() {
    double flops = 0;
    for (int count : counts) {
      flops += (double) count * count;
    }
    return flops;
  }

  private static int[][] neighbours(SparseMatrix triangle) {
    int size = triangle.columns();
    int[] starts = triangle.starts();
    int[] indices = triangle.indices();
    int[] degrees = new int[size];
    for (int j = 0; j < size; j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        if (indices[k] != j) {
          degrees[j]++;
          degrees[indices[k]]++;
        }
      }
    }
    int[][] lists = new int[size][];
    Arrays.setAll(lists, j -> new int[degrees[j]]);
    for (int j = 0; j < size; j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        int i = indices[k];
        if (i != j) {
          lists[j][--degrees[j]] = i;
          lists[i][--degrees[i]] = j;
        }
      }
    }
    return lists;
  }

  /** Liu's algorithm, with path compression. */
  private int[] tree(int[] nodes, int[] steps) {
    int[] parents = new int[nodes.length];
    int[] ancestors = new int[nodes.length];
    for (int k = 0; k < nodes.length; k++) {
      parents[k] = -1;
      ancestors[k] = -1;
      for (int neighbour : neighbours[nodes[k]]) {
        int i = steps[neighbour];
        while (i >= 0 && i < k) {
          int above = ancestors[i];
          ancestors[i] = k;
          if (above < 0) {
            parents[i] = k;
          }
          i = above;
        }
      }
    }
    return parents;
  }

  /** Children keep their order, so the last one eliminated stays next to its parent. */
  private static int[] postorder(int[] parents) {
    int size = parents.length;
    int[] subtree = new int[size];
    for (int k = 0; k < size; k++) {
      subtree[k]++;
      if (parents[k] >= 0) {
        subtree[parents[k]] += subtree[k];
      }
    }
    int[] visits = new int[size];
    int[] free = new int[size];
    int freeAtRoot = size;
    for (int k = size - 1; k >= 0; k--) {
      int end = parents[k] < 0 ? freeAtRoot : free[parents[k]];
      if (parents[k] < 0) {
        freeAtRoot -= subtree[k];
      } else {
        free[parents[k]] -= subtree[k];
      }
      visits[end - 1] = k;
      free[k] = end - 1;
    }
    return visits;
  }

  /**
   * Row i of the factor is the union of the paths from its entries up to i. Each entry adds one at
   * its column and takes one off where its path meets the previous entry's; sums over subtrees then
   * count the rows that pass through each column (Gilbert, Ng and Peyton).
   */
  private int[] columnCounts() {
    int size = order.length;
    int[] sums = new int[size];
    int[] lastEntry = new int[size];
    int[] sets = new int[size];
    Arrays.fill(lastEntry, -1);
    Arrays.setAll(sets, k -> k);
    for (int j = 0; j < size; j++) {
      if (lastEntry[j] < 0) {
        sums[j]++;
      }
      for (int neighbour : neighbours[order[j]]) {
        int i = step[neighbour];
        if (i > j) {
          sums[j]++;
          if (lastEntry[i] >= 0) {
            sums[find(sets, lastEntry[i])]--;
          }
          lastEntry[i] = j;
        }
      }
      if (parent[j] >= 0) {
        sums[parent[j]]--;
        sets[j] = parent[j];
      }
    }
    for (int j = 0; j < size; j++) {
      if (parent[j] >= 0) {
        sums[parent[j]] += sums[j];
      }
    }
    return sums;
  }

  private static int find(int[] sets, int start) {
    int node = start;
    while (sets[node] != node) {
      sets[node] = sets[sets[node]];
      node = sets[node];
    }
    return node;
  }

  static int[] inverse(int[] permutation) {
    int[] inverse = new int[permutation.length];
    for (int k = 0; k < permutation.length; k++) {
      inverse[permutation[k]] = k;
    }
    return inverse;
  }

  private static int[] picked(int[] values, int[] visits) {
    int[] picked = new int[visits.length];
    for (int k = 0; k < visits.length; k++) {
      picked[k] = values[visits[k]];
    }
    return picked;
  }

  private static int[] renumbered(int[] parents, int[] visits) {
    int[] places = inverse(visits);
    int[] renumbered = picked(parents, visits);
    for (int k = 0; k < visits.length; k++) {
      renumbered[k] = renumbered[k] < 0 ? -1 : places[renumbered[k]];
    }
    return renumbered;
  }
}
