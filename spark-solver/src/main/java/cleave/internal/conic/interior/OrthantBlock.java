package cleave.internal.conic.interior;

import java.util.Arrays;

/** Inequalities: H is the diagonal s/z. */
final class OrthantBlock extends ConeBlock {
  /** A product s·z within this factor of the target needs no centring. */
  private static final double SPREAD = 10;

  private final double[] ratios;
  private final boolean folded;

  OrthantBlock(int from, int size, boolean folded) {
    super(from, size);
    this.folded = folded;
    ratios = new double[size];
  }

  @Override
  boolean folded() {
    return folded;
  }

  @Override
  int degree() {
    return to - from;
  }

  @Override
  void centre(double[] s, double[] z) {
    Arrays.fill(s, from, to, 1);
    Arrays.fill(z, from, to, 1);
  }

  @Override
  boolean scale(double[] s, double[] z) {
    boolean inside = true;
    for (int i = from; i < to; i++) {
      ratios[i - from] = s[i] / z[i];
      inside &= s[i] > 0 && z[i] > 0;
    }
    return inside;
  }

  @Override
  void entries(Entries matrix, int first, double regularisation) {
    for (int i = from; i < to; i++) {
      matrix.add(first + i, first + i, -ratios[i - from] - regularisation);
    }
  }

  @Override
  void multiply(double[] v, double[] out) {
    for (int i = from; i < to; i++) {
      out[i] = ratios[i - from] * v[i];
    }
  }

  @Override
  void offset(Iterate at, double target, Iterate predictor, double weight, double[] out) {
    for (int i = from; i < to; i++) {
      out[i] = at.s[i] + (weight * predictor.s[i] * predictor.z[i] - target) / at.z[i];
    }
  }

  @Override
  boolean recentre(Iterate at, Iterate direction, double step, double target, double[] offset) {
    for (int i = from; i < to; i++) {
      double product = (at.s[i] + step * direction.s[i]) * (at.z[i] + step * direction.z[i]);
      offset[i] += excess(product, target) / at.z[i];
    }
    return true;
  }

  /** How far a product lies outside the spread around the target; large ones count less. */
  static double excess(double product, double target) {
    double most = SPREAD * target;
    double nearest = product < target / SPREAD ? target / SPREAD : product > most ? most : product;
    return product - nearest > most ? most : product - nearest;
  }

  @Override
  double step(Iterate at, Iterate direction, double limit, double precision) {
    double step = limit;
    for (int i = from; i < to; i++) {
      if (at.s[i] + step * direction.s[i] < 0) {
        step = -at.s[i] / direction.s[i];
      }
      if (at.z[i] + step * direction.z[i] < 0) {
        step = -at.z[i] / direction.z[i];
      }
    }
    return step;
  }

  @Override
  double margin(double[] v) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = from; i < to; i++) {
      least = Math.min(least, v[i]);
    }
    return least;
  }
}
