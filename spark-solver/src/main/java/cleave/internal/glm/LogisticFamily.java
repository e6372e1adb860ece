package cleave.internal.glm;

import cleave.function.Functions;
import cleave.internal.term.Coefficient;
import cleave.internal.term.Terms;
import java.util.Arrays;

/** log(1 + exp(−s·p)), where p is the log of the odds. */
final class LogisticFamily extends MarginFamily {
  LogisticFamily() {
    super(Functions.logistic(), 0);
  }

  /** A share s has the loss log(1 + eᵖ) − s·p, which is the nearer class's plus a linear term. */
  @Override
  public Terms terms(Terms weighted, double[] labels) {
    Terms nearest = super.terms(weighted, labels);
    int sure = 0;
    while (sure < labels.length && Math.abs(labels[sure]) == 1) {
      sure++;
    }
    if (sure == labels.length) {
      return nearest;
    }
    double[] slopes = new double[labels.length];
    Arrays.setAll(
        slopes, i -> weighted.get(Coefficient.C, i) * ((labels[i] > 0 ? 1 : -1) - labels[i]) / 2);
    return nearest.with(Coefficient.D, slopes);
  }

  @Override
  public boolean givesProbability() {
    return true;
  }

  @Override
  public double response(double predictor) {
    return 1 / (1 + Math.exp(-predictor));
  }

  @Override
  public double link(double probability) {
    return Math.log(probability / (1 - probability));
  }

  @Override
  public double start(LabelSummary labels, boolean hasOffsets) {
    double[] classes = labels.sharesFor(this) ? new double[] {0, 1} : labels.distinct();
    return Math.log((labels.mean() - classes[0]) / (classes[1] - labels.mean()));
  }
}
