package cleave.internal.graph.finish;

import cleave.internal.linear.sparse.CompensatedSums;
import java.io.Serializable;
import java.util.Arrays;

/** A vector with about 32 digits: each entry is high + low. */
record WideVector(double[] high, double[] low) implements Serializable {
  static WideVector zeros(int size) {
    return new WideVector(new double[size], new double[size]);
  }

  static WideVector of(double[] values) {
    return new WideVector(values.clone(), new double[values.length]);
  }

  /** Adds a·b to entry j, and keeps the rounding errors of the product and of the sum. */
  void add(int j, double a, double b) {
    low[j] += CompensatedSums.lostByAdding(high[j], a, b);
    high[j] += a * b;
  }

  /** A new vector: this + factor·other. */
  WideVector plus(double factor, WideVector other) {
    WideVector sum = new WideVector(high.clone(), low.clone());
    for (int j = 0; j < high.length; j++) {
      sum.add(j, factor, other.high[j]);
      double rest = sum.low[j] + factor * other.low[j];
      sum.low[j] = 0;
      sum.add(j, rest, 1);
    }
    return sum;
  }

  double get(int j) {
    return high[j] + low[j];
  }

  /** Entry j less a number, with no digits lost if the two are close. */
  double minus(int j, double value) {
    return high[j] - value + low[j];
  }

  double[] rounded() {
    double[] values = new double[high.length];
    Arrays.setAll(values, this::get);
    return values;
  }
}
