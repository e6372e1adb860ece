package cleave.internal.glm;

import cleave.internal.graph.check.Outcome;
import cleave.internal.graph.problem.Design;
import cleave.internal.graph.solve.GraphResult;
import java.util.Arrays;

/**
 * A fitted linear model.
 *
 * @param classes the negative and the positive label; empty for a regression
 * @param objective the spec's objective at these coefficients
 */
public record Fit(
    FitSpec spec,
    double[] coefficients,
    double intercept,
    double[] classes,
    double objective,
    long rows,
    Design design,
    GraphResult result,
    Separation separation) {

  /** A feature's standard deviation; 1 if it is constant. */
  public double deviation(int feature) {
    int[] kept = design.layout().kept();
    int column = kept == null ? feature : Arrays.binarySearch(kept, feature);
    return column < 0 || design.constant().get(column) ? 1 : design.deviations()[column];
  }

  /** The account alone, so that a long path over many features does not fill the driver. */
  public Fit withoutVectors() {
    double[] none = {};
    Outcome outcome = result.outcome();
    return new Fit(
        spec,
        none,
        intercept,
        classes,
        objective,
        rows,
        design,
        result.withOutcome(outcome.at(none, none, outcome.verdict())),
        separation);
  }
}
