package cleave.internal.conic.interior;

import cleave.internal.blas.Blas;
import cleave.internal.linear.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The entries ⟨Aᵢ, G Aⱼ G⟩ of a semidefinite block, where Aⱼ is column j as a symmetric matrix.
 * Following Fujisawa, Kojima and Nakata, columns are taken from the densest, and each is paired
 * with the sparser ones by the cheaper formula: entry by entry, or through the dense G Aⱼ G.
 */
final class SchurComplement {
  /** How many multiplications the BLAS does in the time of one indexed multiplication. */
  private static final double DENSE_SPEED = 20;

  private static final double CALL_COST = 200; // of a dense product, in indexed multiplications
  private static final double STORE_SPEED = 4; // its entries that are written in the time of one
  private static final int HEARTBEAT_COLUMNS = 64; // between heartbeats

  private final int order;
  private final int[] columns;
  private final int[] starts;
  private final int[] rowOf;
  private final int[] columnOf;

  /** A matrix is the sum of value × (eᵢeⱼ' + eⱼeᵢ') over its entries. */
  private final double[] values;

  private final int[][] supports;

  /** Takes the block's rows from {@code byRow}, which is A transposed. */
  SchurComplement(SparseMatrix byRow, int from, int order) {
    this.order = order;
    int first = byRow.starts()[from];
    int end = byRow.starts()[from + order * (order + 1) / 2];
    int[] used = Arrays.stream(byRow.indices(), first, end).sorted().toArray();
    Map<Integer, Integer> counts = new TreeMap<>();
    int run = 0;
    for (int k = 0; k < used.length; k++) {
      if (k + 1 == used.length || used[k + 1] != used[k]) {
        counts.put(used[k], k + 1 - run);
        run = k + 1;
      }
    }
    List<Map.Entry<Integer, Integer>> sorted =
        counts.entrySet().stream()
            .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
            .toList();
    columns = sorted.stream().mapToInt(Map.Entry::getKey).toArray();
    starts = new int[columns.length + 1];
    int[] ascending = Arrays.stream(columns).sorted().toArray();
    int[] next = new int[columns.length];
    for (int a = 0; a < columns.length; a++) {
      starts[a + 1] = starts[a] + sorted.get(a).getValue();
      next[Arrays.binarySearch(ascending, columns[a])] = starts[a];
    }
    rowOf = new int[end - first];
    columnOf = new int[end - first];
    values = new double[end - first];
    int row = from;
    for (int j = 0; j < order; j++) {
      for (int i = j; i < order; i++, row++) {
        for (int k = byRow.starts()[row]; k < byRow.starts()[row + 1]; k++) {
          int at = next[Arrays.binarySearch(ascending, byRow.indices()[k])]++;
          rowOf[at] = i;
          columnOf[at] = j;
          values[at] = byRow.values()[k] * (i == j ? 0.5 : Math.sqrt(0.5));
        }
      }
    }
    supports = new int[columns.length][];
    Arrays.setAll(supports, this::support);
  }

  /** The number of entries that {@link #entries} gives. */
  double size() {
    return columns.length * (columns.length + 1.0) / 2;
  }

  /** The cost of {@link #entries}, in dense operations. */
  double flops() {
    double cost = 0;
    for (int a = 0; a < columns.length; a++) {
      cost += Math.min(sparseCost(a), denseCost(a));
    }
    return 2 * DENSE_SPEED * cost;
  }

  /** {@code product} is scratch for a matrix. */
  void entries(
      double[] g, ConeBlock.Entries matrix, Blas blas, double[] product, Runnable heartbeat) {
    for (int a = 0; a < columns.length; a++) {
      if ((a + 1) % HEARTBEAT_COLUMNS == 0) {
        heartbeat.run();
      }
      boolean dense = denseCost(a) < sparseCost(a);
      if (dense) {
        sandwich(a, g, product, blas);
      }
      addColumn(a, dense, dense ? product : g, matrix);
    }
  }

  private void addColumn(int a, boolean dense, double[] source, ConeBlock.Entries matrix) {
    for (int b = a; b < columns.length; b++) {
      matrix.add(columns[a], columns[b], dense ? inner(b, source) : pair(a, b, source));
    }
  }

  private double pair(int a, int b, double[] g) {
    double sum = 0;
    for (int k = starts[a]; k < starts[a + 1]; k++) {
      int i = rowOf[k] * order;
      int j = columnOf[k] * order;
      double partial = 0;
      for (int l = starts[b]; l < starts[b + 1]; l++) {
        int p = rowOf[l];
        int q = columnOf[l];
        partial += values[l] * (g[i + p] * g[j + q] + g[i + q] * g[j + p]);
      }
      sum += values[k] * partial;
    }
    return 2 * sum;
  }

  private double inner(int b, double[] product) {
    double sum = 0;
    for (int l = starts[b]; l < starts[b + 1]; l++) {
      sum += values[l] * product[columnOf[l] * order + rowOf[l]];
    }
    return 2 * sum;
  }

  /** G A G, from only those columns of G that A touches. */
  private void sandwich(int a, double[] g, double[] product, Blas blas) {
    int[] support = supports[a];
    int rank = support.length;
    int[] local = new int[order];
    double[] slice = new double[order * rank];
    for (int r = 0; r < rank; r++) {
      local[support[r]] = r;
      System.arraycopy(g, support[r] * order, slice, r * order, order);
    }
    double[] compact = new double[rank * rank];
    for (int k = starts[a]; k < starts[a + 1]; k++) {
      compact[local[rowOf[k]] * rank + local[columnOf[k]]] += values[k];
      compact[local[columnOf[k]] * rank + local[rowOf[k]]] += values[k];
    }
    double[] half = new double[order * rank];
    blas.gemm(false, false, order, rank, rank, 1, slice, compact, 0, half);
    blas.gemm(false, true, order, order, rank, 1, half, slice, 0, product);
  }

  private double sparseCost(int a) {
    return 2.0 * (starts[a + 1] - starts[a]) * (values.length - starts[a]);
  }

  private double denseCost(int a) {
    double rank = supports[a].length;
    double products = order * rank * (order + rank) / DENSE_SPEED;
    return CALL_COST
        + products
        + order * (rank + order / STORE_SPEED)
        + (values.length - starts[a]);
  }

  private int[] support(int a) {
    BitSet touched = new BitSet();
    for (int k = starts[a]; k < starts[a + 1]; k++) {
      touched.set(rowOf[k]);
      touched.set(columnOf[k]);
    }
    return touched.stream().toArray();
  }
}
