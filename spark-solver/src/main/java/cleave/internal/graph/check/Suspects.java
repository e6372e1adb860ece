package cleave.internal.graph.check;

import cleave.internal.engine.Block;
import cleave.internal.engine.BlockInfo;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.matrix.HostMatrix;
import cleave.internal.matrix.Panel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns among which to look for a near dependence.
 *
 * @param order the columns; each is compared with those before it
 * @param constant indicators whose sum may be a column of ones, for which the first of them stands
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
record Suspects(int[] order, int[] constant) {
  /** For each column: its entries, those other than 1, its square, and two random projections. */
  private static final int FIGURES = 5;

  /**
   * All uncovered columns if they are few. Otherwise one pass ranks them: first those that are
   * nearly parallel to another, then the other numeric ones, then indicators; each by frequency.
   */
  static Suspects among(GraphTask task, int[] uncovered) {
    int intercept = task.centre() == null ? -1 : task.columns() - 1;
    int[] stored = Arrays.stream(uncovered).filter(j -> j != intercept).toArray();
    IntStream first = Arrays.stream(uncovered).filter(j -> j == intercept);
    if (stored.length <= CheckTuning.FEW_SUSPECTS) {
      return new Suspects(IntStream.concat(first, Arrays.stream(stored)).toArray(), new int[0]);
    }
    double[] sums =
        task.engine()
            .main()
            .sum(FIGURES * task.columns(), (block, none, out) -> addFigures(block, out));
    int[] numeric = Arrays.stream(stored).filter(j -> sums[FIGURES * j + 1] > 0).toArray();
    if (numeric.length == 0) {
      return new Suspects(numeric, numeric);
    }
    long rows = task.engine().main().blocks().stream().mapToLong(BlockInfo::rows).sum();
    int[] constant = stored.length < uncovered.length ? new int[0] : constant(stored, sums, rows);
    BitSet paired = paired(numeric, sums, task.centre(), rows);
    int most = Math.max(CheckTuning.FEW_SUSPECTS, numeric.length);
    IntStream chosen =
        Arrays.stream(stored)
            .filter(j -> sums[FIGURES * j] > 0 && Arrays.binarySearch(constant, j) < 0)
            .boxed()
            .sorted(
                Comparator.<Integer, Boolean>comparing(j -> !paired.get(j))
                    .thenComparing(j -> sums[FIGURES * j + 1] == 0)
                    .thenComparingDouble(j -> -sums[FIGURES * j]))
            .limit(Math.min(CheckTuning.MOST_SUSPECTS, most))
            .sorted(Comparator.comparing(j -> sums[FIGURES * j + 1] > 0))
            .mapToInt(j -> j);
    IntStream ones = IntStream.concat(first, Arrays.stream(constant).limit(1));
    return new Suspects(IntStream.concat(ones, chosen).toArray(), constant);
  }

  /** Figures of the stored columns, and after them those of the intercept, if there is one. */
  private static void addFigures(Block block, double[] out) {
    SplittableRandom random = new SplittableRandom(block.info().firstRow());
    HostMatrix stored = block.stored();
    stored.forEachRow(
        (i, panel, local) -> {
          double one = 2 * random.nextDouble() - 1;
          double other = 2 * random.nextDouble() - 1;
          Panel.EntryVisitor visitor =
              (j, entry) -> {
                out[FIGURES * j] += entry == 0 ? 0 : 1;
                out[FIGURES * j + 1] += entry == 0 || entry == 1 ? 0 : 1;
                out[FIGURES * j + 2] += entry * entry;
                out[FIGURES * j + 3] += entry * one;
                out[FIGURES * j + 4] += entry * other;
              };
          panel.visitRow(local, visitor);
          if (block.centred()) {
            visitor.visit(stored.columns(), 1);
          }
        });
  }

  /** A run of indicators with as many entries as there are rows, as of a one-hot category. */
  private static int[] constant(int[] columns, double[] sums, long rows) {
    int from = 0;
    double entries = 0;
    for (int to = 0; to < columns.length; to++) {
      entries += sums[FIGURES * columns[to]];
      boolean numeric = sums[FIGURES * columns[to] + 1] > 0;
      while (from <= to && (numeric || entries > rows)) {
        entries -= sums[FIGURES * columns[from++]];
      }
      if (entries == rows) {
        return Arrays.copyOfRange(columns, from, to + 1);
      }
    }
    return new int[0];
  }

  /**
   * If there are too many columns, those whose projections are nearest to another's, up to sign and
   * scale. Nearly parallel columns are among them.
   */
  private static BitSet paired(
      int[] columns, double[] sums, double @Nullable [] centre, long rows) {
    BitSet paired = new BitSet();
    if (columns.length <= CheckTuning.MOST_SUSPECTS) {
      return paired;
    }
    List<Image> images =
        Arrays.stream(columns)
            .mapToObj(j -> Image.of(j, sums, centre == null ? 0 : centre[j], rows))
            .sorted(Comparator.comparingDouble(Image::one))
            .toList();
    double[] nearest = new double[images.size()];
    Arrays.fill(nearest, Double.POSITIVE_INFINITY);
    for (int k = 0; k < nearest.length; k++) {
      for (int i = Math.max(0, k - CheckTuning.NEIGHBOURS); i < k; i++) {
        double distance = images.get(k).distance(images.get(i));
        nearest[k] = Math.min(nearest[k], distance);
        nearest[i] = Math.min(nearest[i], distance);
      }
    }
    IntStream.range(0, nearest.length)
        .boxed()
        .sorted(Comparator.comparingDouble(k -> nearest[k]))
        .limit(CheckTuning.MOST_SUSPECTS / 2)
        .forEach(k -> paired.set(images.get(k).column()));
    return paired;
  }

  /** The projections of a centred column of norm 1. */
  private record Image(int column, double one, double other) {
    static Image of(int j, double[] sums, double mean, long rows) {
      int ones = sums.length - FIGURES;
      double one = sums[FIGURES * j + 3] - mean * sums[ones + 3];
      double other = sums[FIGURES * j + 4] - mean * sums[ones + 4];
      double square = Math.max(Double.MIN_NORMAL, sums[FIGURES * j + 2] - rows * mean * mean);
      double norm = Math.copySign(Math.sqrt(square), one);
      return new Image(j, one / norm, other / norm);
    }

    double distance(Image to) {
      return Math.abs(one - to.one) + Math.abs(other - to.other);
    }
  }
}
