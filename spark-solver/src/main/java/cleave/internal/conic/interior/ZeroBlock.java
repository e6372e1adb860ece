package cleave.internal.conic.interior;

import java.util.Arrays;

/** Equalities: s stays zero, z is free, and H is zero. */
final class ZeroBlock extends ConeBlock {
  ZeroBlock(int from, int size) {
    super(from, size);
  }

  @Override
  int degree() {
    return 0;
  }

  @Override
  void centre(double[] s, double[] z) {
    Arrays.fill(s, from, to, 0);
    Arrays.fill(z, from, to, 0);
  }

  @Override
  boolean scale(double[] s, double[] z) {
    return true;
  }

  @Override
  void entries(Entries matrix, int first, double regularisation) {
    for (int i = first + from; i < first + to; i++) {
      matrix.add(i, i, -regularisation);
    }
  }

  @Override
  void multiply(double[] v, double[] out) {
    Arrays.fill(out, from, to, 0);
  }

  @Override
  void offset(Iterate at, double target, Iterate predictor, double weight, double[] out) {
    Arrays.fill(out, from, to, 0);
  }

  @Override
  double step(Iterate at, Iterate direction, double limit, double precision) {
    return limit;
  }

  @Override
  double margin(double[] v) {
    return Double.POSITIVE_INFINITY;
  }
}
