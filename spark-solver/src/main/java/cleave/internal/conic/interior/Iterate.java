package cleave.internal.conic.interior;

import cleave.internal.linear.Dense;

/**
 * A point of the embedding, or a direction. The solution is (x, z, s)/τ; κ grows if none exists.
 */
final class Iterate {
  final double[] x;
  final double[] z;
  final double[] s;
  double tau;
  double kappa;

  Iterate(double[] x, double[] z, double[] s) {
    this.x = x;
    this.z = z;
    this.s = s;
  }

  static Iterate zero(int rows, int columns) {
    return new Iterate(new double[columns], new double[rows], new double[rows]);
  }

  Iterate copy() {
    Iterate copy = new Iterate(x.clone(), z.clone(), s.clone());
    copy.tau = tau;
    copy.kappa = kappa;
    return copy;
  }

  void add(double step, Iterate direction) {
    Dense.add(x, step, direction.x);
    Dense.add(z, step, direction.z);
    Dense.add(s, step, direction.s);
    tau += step * direction.tau;
    kappa += step * direction.kappa;
  }

  /** Adds the same multiple of two others' vectors, in one pass. */
  void addBoth(double step, Iterate first, Iterate second) {
    addBoth(x, step, first.x, second.x);
    addBoth(z, step, first.z, second.z);
    addBoth(s, step, first.s, second.s);
  }

  private static void addBoth(double[] target, double step, double[] first, double[] second) {
    for (int i = 0; i < target.length; i++) {
      target[i] = target[i] + step * first[i] + step * second[i];
    }
  }

  /** This part's share of s'z after a step. */
  double complementarity(double step, Iterate direction) {
    double sum = 0;
    for (int i = 0; i < s.length; i++) {
      sum += (s[i] + step * direction.s[i]) * (z[i] + step * direction.z[i]);
    }
    return sum;
  }
}
