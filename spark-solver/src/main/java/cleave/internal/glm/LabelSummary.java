package cleave.internal.glm;

import cleave.core.InputException;
import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.graph.problem.Bulk;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The labels of the rows with positive weight.
 *
 * @param squares the weighted sum of squared deviations from the mean
 * @param distinct the smallest distinct values, at most three, ascending
 */
public record LabelSummary(
    long rows,
    double weight,
    double squaredWeights,
    double mean,
    double squares,
    double greatest,
    double[] distinct)
    implements Serializable {
  /** Beyond this, the square of a number is near overflow. */
  private static final double USABLE = 1e100;

  /** Summarises the labels, and checks them, the weights and the offsets. */
  static LabelSummary of(Engine engine, FitData data) {
    String label = data.label();
    String weight = data.weight();
    String offset = data.offset();
    return engine.all(block -> of(block, label, weight, offset)).stream()
        .filter(part -> part.rows > 0)
        .reduce(LabelSummary::plus)
        .orElseThrow(
            () ->
                new InputException(
                    engine.blocks().isEmpty() ? "the data has no rows" : "all weights are zero"));
  }

  /** Where most of the labels of positive weight lie. */
  static Bulk bulk(Engine engine, FitData data) {
    String label = data.label();
    String weight = data.weight();
    return Bulk.of(
        engine,
        block -> {
          double[] labels = block.data().column(label);
          double[] weights = weight == null ? null : block.data().column(weight);
          return IntStream.range(0, labels.length)
              .filter(i -> weights == null || weights[i] > 0)
              .mapToDouble(i -> labels[i])
              .toArray();
        });
  }

  private static LabelSummary of(
      Block block, String label, @Nullable String weight, @Nullable String offset) {
    double[] weights = weight == null ? null : checked(block, weight, null, 0);
    double[] labels = checked(block, label, weight, Double.NEGATIVE_INFINITY);
    if (offset != null) {
      checked(block, offset, weight, Double.NEGATIVE_INFINITY);
    }
    long rows = 0;
    double total = 0;
    double squaredWeights = 0;
    double mean = 0;
    double squares = 0;
    double greatest = Double.NEGATIVE_INFINITY;
    double[] distinct = {};
    for (int i = 0; i < labels.length; i++) {
      double w = weights == null ? 1 : weights[i];
      double value = labels[i] + 0.0;
      if (w > 0) {
        rows++;
        total += w;
        squaredWeights += w * w;
        double deviation = value - mean;
        mean += deviation * (w / total);
        squares += w * deviation * (value - mean);
        greatest = Math.max(greatest, value);
        if (isNew(distinct, value)) {
          distinct = smallest(distinct, new double[] {value});
        }
      }
    }
    return new LabelSummary(rows, total, squaredWeights, mean, squares, greatest, distinct);
  }

  /**
   * The column, if all its values are finite and at least {@code least}. In rows of weight 0 any
   * value passes, and one that is wrong or beyond all use becomes 0. The result is not to be
   * written.
   */
  static double[] checked(Block block, String column, @Nullable String weight, double least) {
    double[] weights = weight == null ? null : block.data().column(weight);
    double[] values =
        weights == null ? block.data().column(column) : block.data().column(column).clone();
    for (int i = 0; i < values.length; i++) {
      if (weights != null && weights[i] == 0) {
        values[i] = Math.abs(values[i]) < USABLE && values[i] >= least ? values[i] : 0;
      } else if (!Double.isFinite(values[i]) || values[i] < least) {
        throw new InputException(
            "row "
                + (block.info().firstRow() + i + 1)
                + ": column '"
                + column
                + "' is "
                + values[i]
                + ", but must be finite"
                + (least == 0 ? " and not negative" : ""));
      }
    }
    return values;
  }

  /** It counts, since a search would branch on the class, which cannot be predicted. */
  private static boolean isNew(double[] distinct, double value) {
    long bits = Double.doubleToRawLongBits(value);
    long unequal = 0;
    for (double known : distinct) {
      long difference = Double.doubleToRawLongBits(known) ^ bits;
      unequal += (difference | -difference) >>> 63;
    }
    return unequal == distinct.length && (distinct.length < 3 || value < distinct[2]);
  }

  private LabelSummary plus(LabelSummary other) {
    double total = weight + other.weight;
    double gap = other.mean - mean;
    return new LabelSummary(
        rows + other.rows,
        total,
        squaredWeights + other.squaredWeights,
        mean + gap * (other.weight / total),
        squares + other.squares + gap * gap * weight * other.weight / total,
        Math.max(greatest, other.greatest),
        smallest(distinct, other.distinct));
  }

  private static double[] smallest(double[] some, double[] others) {
    return DoubleStream.concat(Arrays.stream(some), Arrays.stream(others))
        .distinct()
        .sorted()
        .limit(3)
        .toArray();
  }

  /** The weighted sample standard deviation. */
  public double deviation() {
    double freedom = weight - squaredWeights / weight;
    return freedom > 0 ? Math.sqrt(squares / freedom) : 0;
  }

  /**
   * Whether the family takes these labels as shares: all from 0 to 1, and some strictly between.
   */
  public boolean sharesFor(Family family) {
    return family.givesProbability()
        && distinct.length > 1
        && distinct[0] >= 0
        && greatest <= 1
        && Arrays.stream(distinct).anyMatch(label -> label > 0 && label < 1);
  }

  /** The negative and the positive class; throws unless there are exactly two. */
  double[] classes(Loss loss) {
    if (distinct.length == 1) {
      throw new InputException(
          "every label is "
              + distinct[0]
              + ", but the "
              + loss.label()
              + " loss needs two classes");
    }
    if (distinct.length > 2) {
      throw new InputException(
          "the "
              + loss.label()
              + " loss needs two classes, but the labels include "
              + distinct[0]
              + ", "
              + distinct[1]
              + " and "
              + distinct[2]);
    }
    return distinct.clone();
  }
}
