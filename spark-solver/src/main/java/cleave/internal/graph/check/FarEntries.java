package cleave.internal.graph.check;

import cleave.function.Interval;
import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.graph.problem.WildRows;
import cleave.internal.matrix.DensePanel;
import cleave.internal.matrix.DenseWindow;
import cleave.internal.matrix.Panel;
import cleave.internal.matrix.SparsePanel;
import cleave.internal.term.Coefficient;
import cleave.internal.term.Terms;
import java.io.Serializable;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The entries that dwarf the rest of their column. They make up its norm, so the relative tests
 * cannot see the other rows pull on its coefficient. That is harmless while a far row holds the
 * coefficient, but not if its loss is flat in the direction of the pull.
 *
 * @param columns those that may have a far entry, in order
 * @param limits for each of those, the magnitude beyond which an entry is far
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
public record FarEntries(int[] columns, double[] limits) implements Serializable {
  /** Reads the data's blocks once. */
  public static FarEntries of(GraphTask task) {
    int n = task.columns();
    double[] sums = task.engine().main().sum(3 * n, (block, none, out) -> addSizes(block, out));
    double[] limits =
        IntStream.range(0, n)
            .mapToDouble(j -> CheckTuning.FAR * Math.pow(2, sums[3 * j + 1] / sums[3 * j]))
            .toArray();
    int[] columns =
        IntStream.range(0, n).filter(j -> sums[3 * j + 2] > Math.pow(limits[j], 4)).toArray();
    return new FarEntries(columns, IntStream.of(columns).mapToDouble(j -> limits[j]).toArray());
  }

  /**
   * For each column: its entries other than 0, the sum of their exponents, and of fourth powers.
   */
  private static void addSizes(Block block, double[] out) {
    DenseWindow window = new DenseWindow();
    for (Panel panel : block.stored().panels()) {
      if (panel instanceof SparsePanel sparse) {
        int[] indices = sparse.indices();
        double[] values = sparse.values();
        for (int k = 0; k < sparse.entries(); k++) {
          addSize(values[k], 3 * indices[k], out);
        }
      } else if (panel instanceof DensePanel dense) {
        for (int i = 0; i < dense.rows(); i += 4) {
          int count = Math.min(4, dense.rows() - i);
          int at = window.show(dense, i, count);
          addRowSizes(window.values(), at, count, dense.columns(), out);
        }
      }
    }
  }

  /** The exponent of four entries' product stands for the sum of theirs, less its mean carry. */
  private static void addRowSizes(double[] values, int at, int rows, int n, double[] out) {
    for (int j = 0; j < n; j++) {
      if (rows == 4) {
        double a = values[at + j];
        double b = values[at + n + j];
        double c = values[at + 2 * n + j];
        double d = values[at + 3 * n + j];
        int exponent = Math.getExponent((a * b) * (c * d));
        if (Math.abs(exponent) < Double.MAX_EXPONENT) {
          out[3 * j] += 4;
          out[3 * j + 1] += exponent - 1.5;
          out[3 * j + 2] +=
              (a * a * (a * a) + b * b * (b * b)) + (c * c * (c * c) + d * d * (d * d));
          continue;
        }
      }
      for (int i = 0; i < rows; i++) {
        addSize(values[at + i * n + j], 3 * j, out);
      }
    }
  }

  private static void addSize(double entry, int at, double[] out) {
    if (entry != 0) {
      double square = entry * entry;
      out[at]++;
      out[at + 1] += Math.getExponent(entry);
      out[at + 2] += square * square;
    }
  }

  /** Whether some loss of the block levels off, as a logistic loss or a hinge does. */
  public static boolean matter(Block block) {
    Terms terms = RowPair.of(block).terms().host();
    return IntStream.range(0, terms.representatives())
        .anyMatch(i -> !terms.weightless(i) && (levels(terms, i, 1) || levels(terms, i, -1)));
  }

  /** Whether term i is at its least at y, to rounding. */
  public static boolean rests(Terms terms, int i, double y) {
    if (terms.smooth(i)) {
      double scale = Math.abs(terms.get(Coefficient.C, i) * terms.get(Coefficient.A, i));
      return Math.abs(terms.derivative(i, y)) <= CheckTuning.ROUNDING * scale;
    }
    double value = terms.value(i, y);
    return y != 0 && terms.value(i, y / 2) == value && terms.value(i, 2 * y) == value;
  }

  private static boolean levels(Terms terms, int i, double direction) {
    Interval slopes = terms.slopes(i);
    return (direction > 0 ? slopes.upper() : slopes.lower()) == 0
        && terms.domain(i).equals(Interval.ALL);
  }

  /**
   * By block, the far rows of the columns whose other rows pull where no far row resists. There are
   * none if the claim is sound. The blocks must hold its pair and Ax.
   */
  public Map<Integer, BitSet> hiding(GraphTask task, Outcome claim) {
    if (columns.length == 0) {
      return Map.of();
    }
    Engine rows = task.engine().main();
    double[] pulls = pulls(task, claim);
    if (IntStream.range(0, pulls.length).allMatch(k -> pulls[k] == 0)) {
      return Map.of();
    }
    rows.all(block -> held(block, pulls)).forEach(held -> held.stream().forEach(k -> pulls[k] = 0));
    return WildRows.byBlock(rows, block -> farRows(block, pulls));
  }

  /** The way that each column would move without its far rows, or 0 if it is in balance. */
  private double[] pulls(GraphTask task, Outcome claim) {
    int end = 3 * columns.length;
    double[] sums = task.engine().main().sum(end + 3, (block, none, out) -> addNear(block, out));
    double[] mu = claim.dual().clone();
    for (Block block : task.engine().extra()) {
      double[] part = new double[mu.length];
      block.matrix().addTransposed(RowPair.of(block).dual, part);
      IntStream.of(columns).forEach(j -> mu[j] += part[j]);
    }
    double count = sums[end];
    double[] pulls = new double[columns.length];
    for (int k = 0; k < columns.length; k++) {
      double mean = task.centre() == null ? 0 : sums[3 * k + 1] / count;
      double square = Math.max(0, sums[3 * k + 2] - count * mean * mean);
      double own = mu[columns[k]];
      double residual = sums[3 * k] - mean * sums[end + 1] + own;
      double size = Math.sqrt(square * sums[end + 2] / count + own * own);
      pulls[k] = Math.abs(residual) > Doubts.tolerated(task) * size ? -Math.signum(residual) : 0;
    }
    return pulls;
  }

  /** Σaν, Σa and Σa² over each column's near entries; then Σ1, Σν and Σν² over the rows. */
  private void addNear(Block block, double[] out) {
    double[] dual = RowPair.of(block).dual.read();
    visit(
        block,
        false,
        (i, k, entry) -> {
          out[3 * k] += entry * dual[i];
          out[3 * k + 1] += entry;
          out[3 * k + 2] += entry * entry;
        });
    int end = 3 * columns.length;
    for (double nu : dual) {
      out[end]++;
      out[end + 1] += nu;
      out[end + 2] += nu * nu;
    }
  }

  /** The columns in which a far row resists the pull. */
  private BitSet held(Block block, double[] pulls) {
    Terms terms = RowPair.of(block).terms().host();
    double[] y = RowPair.of(block).product.read();
    BitSet held = new BitSet();
    visit(
        block,
        true,
        (i, k, entry) -> {
          if (!levels(terms, i, entry * pulls[k]) && !rests(terms, i, y[i] / CheckTuning.FAR)) {
            held.set(k);
          }
        });
    return held;
  }

  private BitSet farRows(Block block, double[] pulls) {
    BitSet rows = new BitSet();
    visit(block, true, (i, k, entry) -> rows.set(i, rows.get(i) || pulls[k] != 0));
    return rows;
  }

  private interface EntryVisitor {
    void visit(int row, int position, double entry);
  }

  private void visit(Block block, boolean far, EntryVisitor visitor) {
    block
        .stored(columns)
        .forEachRow(
            (i, panel, local) ->
                panel.visitRow(
                    local,
                    (k, entry) -> {
                      if ((Math.abs(entry) > limits[k]) == far) {
                        visitor.visit(i, k, entry);
                      }
                    }));
  }
}
