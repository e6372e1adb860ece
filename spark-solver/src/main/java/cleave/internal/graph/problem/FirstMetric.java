package cleave.internal.graph.problem;

import cleave.core.Equilibration;
import cleave.function.SmoothFunction;
import cleave.internal.device.DeviceVector;
import cleave.internal.engine.Block;
import cleave.internal.engine.JoinedEngine;
import cleave.internal.linear.Equilibrator;
import cleave.internal.linear.RowWeights;
import cleave.internal.linear.Shape;
import cleave.internal.term.Coefficient;
import cleave.internal.term.Terms;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A recipe for the first row weights that any block can follow alone, so also after it was lost. A
 * loss is weighted by its curvature, which makes the first step a Newton step; a kink counts as
 * curvature spread over the typical residual. Other rows are equilibrated.
 *
 * @param lossBlocks the blocks below this number hold a loss
 * @param spread the typical distance of a loss's rows from their kinks
 * @param columnScales what the other rows are normalised against; empty to weight them all alike
 * @param factor multiplies all weights
 */
public record FirstMetric(int lossBlocks, double spread, double[] columnScales, double factor)
    implements Serializable {
  /** The weight of a row whose term is constant, beside the block's largest. */
  private static final double NEGLIGIBLE = 1e-30;

  /** Weights that are off by more than this factor can neither adapt enough nor judge a point. */
  private static final double UNLIKE = 100;

  /** Sets every block's {@link RowWeights} for a start at x, and returns the recipe. */
  public static FirstMetric choose(GraphTask task, double[] x, TermSurvey data) {
    JoinedEngine engine = task.engine();
    Equilibration kind = task.settings().equilibration();
    int dataBlocks = engine.main().blocks().size();
    if (kind == Equilibration.AUTO && data.loss() && data.curvature() + data.slopeSquares() > 0) {
      double spread = data.anchorSquares() > 0 ? Math.sqrt(data.anchorSquares() / data.kinks()) : 1;
      FirstMetric losses = new FirstMetric(dataBlocks, spread, new double[0], 1);
      engine.main().each(block -> losses.apply(block, x));
      if (engine.extra().isEmpty()) {
        return losses;
      }
      double[] squares =
          Equilibrator.withoutZeros(RowWeights.columnSquares(engine.main(), x.length));
      FirstMetric all =
          new FirstMetric(
              dataBlocks, spread, Arrays.stream(squares).map(square -> 10 / square).toArray(), 1);
      engine.extra().forEach(block -> all.apply(block, x));
      return all;
    }
    double[] scales = Equilibrator.run(engine, task.shape(), kind);
    FirstMetric unit =
        new FirstMetric(0, 1, kind == Equilibration.NONE ? new double[0] : scales, 1);
    TermSurvey rows =
        TermSurvey.total(
            engine.all(
                block -> {
                  unit.apply(block, x);
                  double[] weights = RowWeights.of(block).weights().read();
                  return TermSurvey.of(
                      RowPair.of(block).terms().host(), product(block, x).view(), i -> weights[i]);
                }));
    Shape shape = task.shape();
    double share = Math.max(1, shape.rows()) / (double) Math.max(1, x.length);
    double factor = balance(rows.plus(TermSurvey.of(task.g(), x, j -> share / scales[j])), shape);
    engine.each(
        block ->
            block
                .ops()
                .affine(factor, RowWeights.of(block).weights(), 0, RowWeights.of(block).weights()));
    return unit.times(factor);
  }

  /** Surveys f on the data's blocks around Ax. */
  public static TermSurvey survey(GraphTask task, double[] x) {
    return TermSurvey.total(
        task.engine()
            .main()
            .all(
                block ->
                    TermSurvey.of(
                        RowPair.of(block).terms().host(), product(block, x).view(), i -> 1)));
  }

  /** Whether weights that were chosen for one f on some rows also suit another. */
  public static boolean alike(Terms one, Terms other) {
    double[] origin = new double[one.size()];
    return IntStream.range(0, one.size())
            .allMatch(
                i ->
                    one.smooth(i) == other.smooth(i)
                        && alike(stiffness(one, i), stiffness(other, i)))
        && alike(
            Math.sqrt(TermSurvey.of(one, origin, i -> 1).anchorSquares()),
            Math.sqrt(TermSurvey.of(other, origin, i -> 1).anchorSquares()));
  }

  private static boolean alike(double one, double other) {
    return one <= UNLIKE * other && other <= UNLIKE * one;
  }

  private static double stiffness(Terms terms, int i) {
    return terms.smooth(i)
        ? terms.curvature(i, terms.tamed(i, 0))
        : TermSurvey.slopeRange(terms, i);
  }

  /** The size of the duals over the size of the primals, as far as the terms reveal them. */
  private static double balance(TermSurvey survey, Shape shape) {
    double ratio = Math.sqrt(survey.slopeSquares() / survey.anchorSquares());
    if (!(ratio > 0 && Double.isFinite(ratio))) {
      ratio = survey.curvature() / (shape.rows() + shape.columns());
    }
    return ratio > 0 && Double.isFinite(ratio) ? ratio : 1;
  }

  public FirstMetric times(double multiple) {
    return new FirstMetric(lossBlocks, spread, columnScales, factor * multiple);
  }

  /** Sets one block's {@link RowWeights} for a start at x. */
  public void apply(Block block, double[] x) {
    DeviceVector weights = RowWeights.of(block).weights();
    if (block.info().index() < lossBlocks) {
      weights.write(curvatures(RowPair.of(block).terms().host(), product(block, x).read()));
    } else if (columnScales.length == 0) {
      block.ops().fill(1, weights);
    } else {
      Equilibrator.normaliseRows(block, columnScales, weights);
    }
    block.ops().affine(factor, weights, 0, weights);
    block.ops().tie(RowPair.of(block).terms(), weights);
  }

  /** Replaces each entry of y by its weight. */
  private double[] curvatures(Terms terms, double[] y) {
    SmoothFunction shared = terms.tameLoss();
    double[] a = terms.values(Coefficient.A);
    double[] b = terms.values(Coefficient.B);
    double[] c = terms.values(Coefficient.C);
    double largest = 0;
    for (int i = 0; i < y.length; i++) {
      double weight;
      if (shared != null) {
        double inner = a[a.length == 1 ? 0 : i];
        weight =
            c[c.length == 1 ? 0 : i]
                * inner
                * inner
                * shared.curvature(inner * y[i] - b[b.length == 1 ? 0 : i]);
      } else {
        weight =
            terms.smooth(i)
                ? terms.curvature(i, terms.tamed(i, y[i]))
                : TermSurvey.slopeRange(terms, i) / spread;
      }
      y[i] = Double.isFinite(weight) ? weight : 1;
      largest = y[i] > largest ? y[i] : largest;
    }
    double least = NEGLIGIBLE * (largest > 0 ? largest : 1);
    for (int i = 0; i < y.length; i++) {
      y[i] = Math.max(y[i], least);
    }
    return y;
  }

  private static DeviceVector product(Block block, double[] x) {
    DeviceVector y = RowPair.of(block).product;
    block.matrix().multiply(x, y);
    return y;
  }
}
