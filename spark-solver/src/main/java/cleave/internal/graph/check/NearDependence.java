package cleave.internal.graph.check;

import cleave.internal.device.Kernels;
import cleave.internal.engine.Block;
import cleave.internal.graph.problem.ColumnPair;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.linear.SampledGram;
import cleave.internal.term.Terms;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds the columns of a fit that nearly depend on others, where no penalty covers them, and a
 * {@link ColumnBasis} in which they do not. It is Gram-Schmidt by Gram matrices: each round takes
 * from such a column what the others explain, and the next round measures what is left on the rows.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class NearDependence {
  private final Kernels kernels = Kernels.best();
  private final GraphTask task;
  private final int[] order;
  private final int[] support;

  /** The support without the intercept. */
  private final int[] stored;

  /**
   * The places in the support of a Gram matrix's columns, ascending. The intercept follows them.
   */
  private final int[] shown;

  /** Over the support: the norm, g's curvature, A'ν, and the residual A'ν + μ. */
  private final double[] norms;

  private final double[] ridges;
  private final double[] pulls;
  private final double[] residuals;

  /** By column, the combinations over the support that stand for some. */
  private final TreeMap<Integer, double[]> combinations = new TreeMap<>();

  /** By column, the square of what the others leave of those that nearly depend on them. */
  private final TreeMap<Integer, Double> remainders = new TreeMap<>();

  private final BitSet exact = new BitSet();
  private final double noise;

  private NearDependence(GraphTask task, Suspects suspects, ColumnPair pair, RowFigures rows) {
    this.task = task;
    this.order = suspects.order();
    this.support =
        IntStream.concat(IntStream.of(order), IntStream.of(suspects.constant()))
            .distinct()
            .sorted()
            .toArray();
    int width = task.columns() - (task.centre() == null ? 0 : 1);
    this.stored = IntStream.of(support).filter(j -> j < width).toArray();
    this.shown = IntStream.of(order).filter(j -> j < width).map(this::place).sorted().toArray();
    this.norms = over(j -> Math.sqrt(pair.squares()[j]));
    this.ridges = over(j -> task.g().secondDerivative(j, pair.x()[j]));
    this.pulls = over(j -> rows.transposedDual()[j]);
    this.residuals = over(j -> rows.transposedDual()[j] + pair.dual()[j]);
    this.noise = rows.pullNoise();
    int[] constant = suspects.constant();
    if (constant.length > 0) {
      combinations.put(constant[0], over(j -> Arrays.binarySearch(constant, j) < 0 ? 0 : 1));
    }
  }

  /**
   * A better basis, if there is one along which a Newton step gains at least half of {@code
   * enough}. With at most one uncovered column it reads no rows.
   */
  static Optional<ColumnBasis> find(
      GraphTask task, ColumnPair pair, RowFigures rows, double enough) {
    int[] uncovered = Coverage.uncovered(task, pair, rows);
    if (uncovered.length < 2) {
      return Optional.empty();
    }
    Suspects suspects = Suspects.among(task, uncovered);
    return suspects.order().length < 2
        ? Optional.empty()
        : new NearDependence(task, suspects, pair, rows).search(enough);
  }

  private double[] over(IntToDoubleFunction figure) {
    return IntStream.of(support).mapToDouble(figure).toArray();
  }

  private Optional<ColumnBasis> search(double enough) {
    // Columns that are independent on some rows are so on all.
    double wanted = CheckTuning.SAMPLE_ROWS + CheckTuning.SAMPLE_ROWS_A_COLUMN * order.length;
    double share = wanted / task.shape().rows();
    if (share < CheckTuning.MOST_SAMPLED && silent(gram(share))) {
      return Optional.empty();
    }
    double[][] gram = gram(1);
    if (silent(gram)) {
      return Optional.empty();
    }
    for (int round = 0; round < CheckTuning.BASIS_ROUNDS; round++) {
      dropExact(gram);
      addRidges(gram);
      Map<Integer, double[]> flat = eliminate(gram);
      for (int k = 0; k < order.length; k++) {
        if (flat.containsKey(order[k]) || remainders.containsKey(order[k])) {
          remainders.put(order[k], gram[k][k]);
        }
      }
      if (flat.isEmpty()) {
        break;
      }
      combinations.putAll(flat);
      gram = gram(1);
    }
    combinations.keySet().retainAll(remainders.keySet());
    return Optional.of(basis(support))
        .filter(basis -> basis.replaced().length > 0)
        .filter(basis -> basis.gain(j -> dot(combination(j), residuals)) >= enough);
  }

  /** Whether the rows pull along no flat direction, as when all dependence is exact. */
  private boolean silent(double[][] gram) {
    return eliminate(gram).values().stream()
        .allMatch(t -> Math.abs(dot(t, pulls)) <= noise * size(t));
  }

  /** Leaves as they were the columns of which only rounding is left. */
  private void dropExact(double[][] gram) {
    for (int k = 0; k < order.length; k++) {
      int j = order[k];
      if (remainders.containsKey(j)
          && !(gram[k][k] > Math.pow(CheckTuning.DEPENDS * size(combination(j)), 2))) {
        exact.set(j);
        remainders.remove(j);
        combinations.remove(j);
      }
    }
  }

  private void addRidges(double[][] gram) {
    double[] weighted = new double[support.length];
    for (int k = 0; k < order.length; k++) {
      kernels.multiply(combination(order[k]), ridges, weighted, 0, weighted.length);
      for (int i = 0; i <= k; i++) {
        double[] other = combinations.get(order[i]);
        gram[k][i] += other == null ? weighted[place(order[i])] : dot(other, weighted);
      }
    }
  }

  /**
   * A Cholesky factorisation that passes over the columns with small pivots. For each of those it
   * returns the combination that the columns before it leave.
   */
  private Map<Integer, double[]> eliminate(double[][] gram) {
    Map<Integer, double[]> flat = new TreeMap<>();
    int[] kept = new int[order.length];
    double[][] lower = new double[order.length][];
    int rank = 0;
    for (int k = 0; k < order.length; k++) {
      if (exact.get(order[k])) {
        continue;
      }
      double[] row = new double[rank + 1];
      for (int i = 0; i < rank; i++) {
        row[i] = (gram[k][kept[i]] - kernels.dot(lower[i], 0, row, 0, i)) / lower[i][i];
      }
      double pivot = gram[k][k] - kernels.dot(row, 0, row, 0, rank);
      if (pivot > CheckTuning.NEARLY_DEPENDS * gram[k][k]) {
        row[rank] = Math.sqrt(pivot);
        kept[rank] = k;
        lower[rank++] = row;
        continue;
      }
      double[] rest = combination(order[k]).clone();
      for (int i = rank - 1; i >= 0; i--) {
        double share = row[i] / lower[i][i];
        kernels.axpy(-share, lower[i], 0, row, 0, i);
        double[] other = combinations.get(order[kept[i]]);
        if (other == null) {
          rest[place(order[kept[i]])] -= share;
        } else {
          kernels.axpy(-share, other, 0, rest, 0, rest.length);
        }
      }
      flat.put(order[k], rest);
    }
    return flat;
  }

  private double[] combination(int j) {
    double[] known = combinations.get(j);
    return known != null ? known : over(other -> other == j ? 1 : 0);
  }

  private int place(int j) {
    return Arrays.binarySearch(support, j);
  }

  private double dot(double[] one, double[] other) {
    return kernels.dot(one, 0, other, 0, one.length);
  }

  /** The norm that a combination would have if nothing cancelled, at most. */
  private double size(double[] t) {
    return IntStream.range(0, t.length).mapToDouble(k -> Math.abs(t[k]) * norms[k]).sum();
  }

  /** The present basis, with these numbers for the columns of the support. */
  private ColumnBasis basis(int[] numbers) {
    double[][] shares = new double[support.length][];
    Arrays.setAll(shares, k -> combinations.values().stream().mapToDouble(t -> t[k]).toArray());
    Set<Integer> replaced = combinations.keySet();
    return new ColumnBasis(
        numbers,
        replaced.stream().mapToInt(j -> numbers[place(j)]).toArray(),
        shares,
        replaced.stream().mapToDouble(j -> remainders.getOrDefault(j, Double.NaN)).toArray());
  }

  /** The lower triangle for the present combinations, in their order, from a share of the rows. */
  private double[][] gram(double share) {
    ColumnBasis basis = basis(IntStream.range(0, support.length).toArray());
    int[] read = stored;
    int[] columns = shown;
    double[] centre = task.centre() == null ? null : pick(task.centre(), read);
    double[] sum =
        new SampledGram(
                columns,
                centre == null ? null : pick(basis.centre(centre), columns),
                Double.POSITIVE_INFINITY)
            .sumOnHost(
                task.engine().main(),
                block -> weights(block, share),
                (block, rows) -> basis.rows(block.stored(rows, read), centre).select(columns));
    int side = columns.length + (centre == null ? 0 : 1);
    int[] at =
        IntStream.of(order)
            .map(j -> Arrays.binarySearch(columns, place(j)))
            .map(k -> k < 0 ? columns.length : k)
            .toArray();
    double[][] gram = new double[at.length][];
    for (int k = 0; k < at.length; k++) {
      gram[k] = new double[k + 1];
      for (int i = 0; i <= k; i++) {
        gram[k][i] = sum[at[k] * side + at[i]];
      }
    }
    return gram;
  }

  private static double[] pick(double[] values, int[] places) {
    return IntStream.of(places).mapToDouble(k -> values[k]).toArray();
  }

  /** The base weights of a share of the rows that count, each as likely as another; else 0. */
  private static double[] weights(Block block, double share) {
    Terms terms = RowPair.of(block).terms().host();
    double[] base = RowPair.of(block).base.view();
    long first = block.info().firstRow();
    return IntStream.range(0, block.rows())
        .mapToDouble(i -> SampledGram.draw(first + i) < share && !terms.weightless(i) ? base[i] : 0)
        .toArray();
  }
}
