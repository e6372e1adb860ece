package cleave.internal.graph.solve;

import cleave.function.BuiltInFunction;
import cleave.internal.engine.Block;
import cleave.internal.graph.problem.RowModel;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.term.Coefficient;
import cleave.internal.term.Terms;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * f with the far labels of robust losses brought in. While no row's value goes more than {@code
 * reach} from the centre towards its label, that changes f by a constant alone.
 */
record NearLabels(RowModel f, double centre, double reach) implements RowModel {
  /** A row that has gone this share of the way may have been held by its new label. */
  private static final double CLEAR = 0.9;

  /** The labels that could be moved, of the terms that a block holds. */
  static double[] labels(Block block) {
    Terms terms = RowPair.of(block).terms().host();
    if (IntStream.range(0, terms.representatives()).noneMatch(terms::linearTails)) {
      return new double[0];
    }
    return IntStream.range(0, terms.size())
        .filter(terms::linearTails)
        .mapToDouble(i -> label(terms, i))
        .toArray();
  }

  @Override
  public Terms bind(Block block) {
    return near(f.bind(block));
  }

  /** What the user's f adds on a block, where each row is at the centre. */
  double constant(Block block) {
    double[] y = new double[block.rows()];
    Arrays.fill(y, centre);
    return difference(block, y);
  }

  /** The moved rows' share of the objective that is left, where each is at the centre. */
  double idle(Block block) {
    Terms terms = f.bind(block);
    Terms near = near(terms).with(Coefficient.D, 0).with(Coefficient.E, 0);
    return moved(terms).mapToDouble(i -> near.valueAtProx(i, centre)).sum();
  }

  /** What the user's f adds at the block's product. */
  double difference(Block block) {
    return difference(block, RowPair.of(block).product.read());
  }

  /** Whether the block's product is well short of every label that was moved. */
  boolean clear(Block block) {
    Terms terms = f.bind(block);
    double[] y = RowPair.of(block).product.read();
    return moved(terms).allMatch(i -> side(terms, i) * (y[i] - centre) < CLEAR * reach);
  }

  private double difference(Block block, double[] y) {
    Terms terms = f.bind(block);
    Terms near = near(terms);
    return moved(terms)
        .mapToDouble(i -> terms.valueAtProx(i, y[i]) - near.valueAtProx(i, y[i]))
        .sum();
  }

  private Terms near(Terms terms) {
    double[] shifts = new double[terms.size()];
    Arrays.setAll(shifts, i -> terms.get(Coefficient.B, i));
    moved(terms)
        .forEach(
            i ->
                shifts[i] =
                    terms.get(Coefficient.A, i) * (centre + side(terms, i) * limit(terms, i)));
    return terms.with(Coefficient.B, shifts);
  }

  private IntStream moved(Terms terms) {
    return IntStream.range(0, terms.size())
        .filter(i -> terms.linearTails(i) && Math.abs(label(terms, i) - centre) > limit(terms, i));
  }

  /** The reach, and the width of the bend in Huber's loss. */
  private double limit(Terms terms, int i) {
    double bend =
        terms.function(i) instanceof BuiltInFunction h && !h.name().equals("quantile")
            ? h.parameter()
            : 0;
    return reach + bend / Math.abs(terms.get(Coefficient.A, i));
  }

  private double side(Terms terms, int i) {
    return Math.signum(label(terms, i) - centre);
  }

  private static double label(Terms terms, int i) {
    return terms.get(Coefficient.B, i) / terms.get(Coefficient.A, i);
  }
}
