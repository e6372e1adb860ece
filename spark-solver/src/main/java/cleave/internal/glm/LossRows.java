package cleave.internal.glm;

import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.graph.problem.RowModel;
import cleave.internal.term.Coefficient;
import cleave.internal.term.Terms;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The mean loss as terms on the blocks.
 *
 * @param reference the positive class, or what is taken from every label
 * @param ofShares whether labels are shares of the positive class
 */
record LossRows(
    Loss loss,
    double parameter,
    String label,
    @Nullable String weight,
    @Nullable String offset,
    double totalWeight,
    double reference,
    boolean ofShares)
    implements RowModel {

  @Override
  public Terms bind(Block block) {
    Family family = loss.family();
    double[] given =
        LabelSummary.checked(block, label, weight, family.counts() ? 0 : Double.NEGATIVE_INFINITY);
    double[] labels = new double[block.rows()];
    boolean signs = family.classifies();
    for (int i = 0; i < labels.length; i++) {
      labels[i] =
          ofShares
              ? 2 * given[i] - 1
              : signs ? (given[i] == reference ? 1 : -1) : given[i] - reference;
    }
    double[] shares =
        weight == null
            ? new double[] {1 / totalWeight}
            : Arrays.stream(block.data().column(weight)).map(w -> w / totalWeight).toArray();
    Terms weighted =
        Terms.of(labels.length, family.function(parameter)).with(Coefficient.C, shares);
    Terms terms = family.terms(weighted, labels);
    if (offset == null) {
      return terms;
    }
    double[] offsets = LabelSummary.checked(block, offset, weight, Double.NEGATIVE_INFINITY);
    double[] moved = new double[offsets.length];
    Arrays.setAll(
        moved, i -> terms.get(Coefficient.B, i) - terms.get(Coefficient.A, i) * offsets[i]);
    return terms.with(Coefficient.B, moved);
  }

  /** The same with another reference. */
  LossRows around(double other) {
    return new LossRows(loss, parameter, label, weight, offset, totalWeight, other, ofShares);
  }

  /** The part of the mean loss that the terms leave out: each d times its offset. */
  double constant(Engine engine) {
    String column = offset;
    return column == null
        ? 0
        : engine.sum(1, (block, none, out) -> addConstant(block, column, out))[0];
  }

  private void addConstant(Block block, String column, double[] out) {
    Terms terms = bind(block);
    double[] offsets = LabelSummary.checked(block, column, weight, Double.NEGATIVE_INFINITY);
    for (int i = 0; i < offsets.length; i++) {
      out[0] += terms.get(Coefficient.D, i) * offsets[i];
    }
  }
}
