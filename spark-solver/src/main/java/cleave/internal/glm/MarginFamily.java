package cleave.internal.glm;

import cleave.function.ScalarFunction;
import cleave.internal.term.Coefficient;
import cleave.internal.term.Terms;

/** A function of margin − s·p, for the class s = ±1. */
class MarginFamily implements Family {
  private final ScalarFunction function;
  private final double margin;

  MarginFamily(ScalarFunction function, double margin) {
    this.function = function;
    this.margin = margin;
  }

  @Override
  public ScalarFunction function(double parameter) {
    return function;
  }

  @Override
  public Terms terms(Terms weighted, double[] labels) {
    double[] slopes = new double[labels.length];
    for (int i = 0; i < slopes.length; i++) {
      slopes[i] = labels[i] > 0 ? -1 : 1;
    }
    return weighted.with(Coefficient.A, slopes).with(Coefficient.B, new double[] {-margin});
  }

  @Override
  public boolean classifies() {
    return true;
  }
}
