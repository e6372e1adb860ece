package cleave.internal.linear.sparse;

import cleave.internal.linear.Dense;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * What a block takes from the Schur complement: C K⁻¹ C' = W' D⁻¹ W with W = L⁻¹ C'. A node's row
 * of W has the shared nodes that its subtree touches. The rows are made anew for each tree of the
 * elimination and dropped after it, so millions of small trees share one small buffer.
 */
final class SchurShare {
  /** A row goes through the dense kernel if it has this many entries, and this share of all. */
  private static final int DENSE_LENGTH = 16;

  private static final double DENSE_SHARE = 0.25;
  private static final double DENSE_SPEED = 10; // of that kernel, over indexed updates
  private static final int MOST_ENTRIES = 1 << 29; // of the patterns, and of a tree's rows

  private final SparseMatrix coupling;
  private final int order;
  private final double factorisations;

  /** The nodes whose rows are not empty, children first, and where each tree's end. */
  private final int[] visits;

  private final int[] treeEnds;

  /** For each node, where its row starts among the patterns and in the buffer, and its length. */
  private final int[] starts;

  private final int[] offsets;
  private final int[] lengths;

  /** A row with the same pattern as one of its children's shares it. */
  private int[] patterns;

  private int stored;
  private long largestTree;
  private double flops;
  private double denseFlops;
  private double[] rows = {};
  private int[] columns = {};

  SchurShare(Elimination elimination, SparseMatrix coupling, double factorisations) {
    this.coupling = coupling;
    this.factorisations = factorisations;
    order = coupling.rows();
    int size = elimination.order.length;
    starts = new int[size];
    offsets = new int[size];
    lengths = new int[size];
    patterns = Arrays.copyOf(coupling.indices(), 2 * coupling.entries() + order);
    stored = coupling.entries();
    IntStream.Builder visited = IntStream.builder();
    IntStream.Builder ends = IntStream.builder();
    analyse(elimination, visited, ends);
    visits = visited.build().toArray();
    treeEnds = ends.build().toArray();
  }

  private void analyse(Elimination elimination, IntConsumer visited, IntConsumer ends) {
    int[] seen = new int[order];
    // In postorder, a node's children are the last of the nodes that wait for their parents.
    int[] waiting = new int[elimination.order.length];
    int top = 0;
    int count = 0;
    long tree = 0;
    for (int k = 0; k < elimination.order.length && entries() < MOST_ENTRIES; k++) {
      int node = elimination.order[k];
      int children = top;
      while (top > 0 && elimination.parent[waiting[top - 1]] == k) {
        top--;
      }
      unite(node, elimination.order, waiting, top, children, seen);
      if (lengths[node] > 0) {
        visited.accept(node);
        count++;
        offsets[node] = (int) tree;
        tree += lengths[node];
        largestTree = Math.max(largestTree, tree);
        account(lengths[node], elimination.counts[k]);
        if (elimination.parent[k] >= 0) {
          waiting[top++] = k;
        } else {
          ends.accept(count);
          tree = 0;
        }
      }
    }
  }

  /** Gives a node the union of its own entries and the rows of the waiting nodes in this range. */
  private void unite(int node, int[] nodes, int[] waiting, int from, int to, int[] seen) {
    starts[node] = coupling.starts()[node];
    lengths[node] = coupling.starts()[node + 1] - starts[node];
    if (from == to) {
      return;
    }
    if (patterns.length < stored + order) {
      patterns = Arrays.copyOf(patterns, stored + stored / 2 + order);
    }
    int end = append(node, stored, seen, node + 1);
    int longest = node;
    for (int k = from; k < to; k++) {
      int child = nodes[waiting[k]];
      end = append(child, end, seen, node + 1);
      longest = lengths[child] > lengths[longest] ? child : longest;
    }
    if (end - stored == lengths[longest]) {
      starts[node] = starts[longest];
      lengths[node] = lengths[longest];
    } else {
      Arrays.sort(patterns, stored, end);
      starts[node] = stored;
      lengths[node] = end - stored;
      stored = end;
    }
  }

  private int append(int source, int at, int[] seen, int mark) {
    int end = at;
    for (int k = starts[source]; k < starts[source] + lengths[source]; k++) {
      if (seen[patterns[k]] != mark) {
        seen[patterns[k]] = mark;
        patterns[end++] = patterns[k];
      }
    }
    return end;
  }

  private void account(int length, int columnCount) {
    denseFlops += dense(length) ? (double) order * order : 0;
    flops += DENSE_SPEED * length * (columnCount + (dense(length) ? 0 : length / 2.0));
  }

  private boolean dense(int length) {
    return length >= DENSE_LENGTH && length >= DENSE_SHARE * order;
  }

  /** In operations at the speed of the BLAS. */
  double flops() {
    return flops + denseFlops;
  }

  /** The numbers that it holds; infinite if no array can. */
  double entries() {
    double entries = stored + (double) largestTree;
    return entries < MOST_ENTRIES ? entries : Double.POSITIVE_INFINITY;
  }

  /**
   * Subtracts the share from a packed triangle, and adds to the entries after it the magnitudes of
   * what that takes from each diagonal entry.
   */
  void addTo(SparseLdl factor, double[] sum) {
    if (columns.length < starts.length) {
      columns = factor.columns();
      rows = new double[(int) largestTree];
    }
    try (DenseRows dense = new DenseRows(order, factorisations * denseFlops)) {
      SparseLdl.Multipliers eliminate = this::eliminate;
      int from = 0;
      for (int to : treeEnds) {
        load(from, to);
        for (int k = from; k < to; k++) {
          int node = visits[k];
          factor.forEachBelow(columns[node], node, eliminate);
          double pivot = factor.pivot(columns[node]);
          if (dense(lengths[node])) {
            dense.add(pivot, patterns, starts[node], rows, offsets[node], lengths[node]);
          } else {
            subtract(node, pivot, sum);
          }
        }
        from = to;
      }
      dense.subtractFrom(sum);
    }
  }

  /** Starts a tree's rows from those of C'. */
  private void load(int from, int to) {
    int last = visits[to - 1];
    Arrays.fill(rows, 0, offsets[last] + lengths[last], 0);
    for (int k = from; k < to; k++) {
      int node = visits[k];
      int first = coupling.starts()[node];
      add(node, 1, first, coupling.values(), first, coupling.starts()[node + 1] - first);
    }
  }

  /** A panel's padding has zeros in rows whose patterns may lack the source's. */
  private void eliminate(int source, int target, double multiplier) {
    if (multiplier != 0) {
      add(target, -multiplier, starts[source], rows, offsets[source], lengths[source]);
    }
  }

  /** Adds a multiple of some values, whose pattern is part of the node's, to its row. */
  private void add(int node, double factor, int pattern, double[] values, int at, int length) {
    int offset = offsets[node];
    if (length == lengths[node]) {
      for (int k = 0; k < length; k++) {
        rows[offset + k] += factor * values[at + k];
      }
      return;
    }
    int start = starts[node];
    int end = start + lengths[node];
    boolean search = DENSE_LENGTH * length < lengths[node];
    int place = start;
    for (int k = 0; k < length; k++) {
      int wanted = patterns[pattern + k];
      place = search ? SparseMatrix.find(patterns, place, end, wanted) : place;
      while (patterns[place] != wanted) {
        place++;
      }
      rows[offset + place - start] += factor * values[at + k];
    }
  }

  private void subtract(int node, double pivot, double[] sum) {
    int start = starts[node];
    int offset = offsets[node];
    int magnitudes = Dense.triangle(order);
    for (int a = 0; a < lengths[node]; a++) {
      double multiplier = rows[offset + a] / pivot;
      int row = Dense.triangle(patterns[start + a]);
      for (int b = 0; b <= a; b++) {
        sum[row + patterns[start + b]] -= multiplier * rows[offset + b];
      }
      sum[magnitudes + patterns[start + a]] += Math.abs(multiplier * rows[offset + a]);
    }
  }
}
