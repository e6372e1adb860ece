package cleave.internal.graph.smooth;

import cleave.internal.device.Kernels;

/** A point with its gradient, and the subgradient of g that best cancels that. */
final class SmoothPoint {
  final double[] x;

  /** Of f(Ax) and g's ridge. */
  final double[] gradient;

  /** Of g's rays and bounds. */
  final double[] slope;

  /** The objective, with any kinks of f smoothed. At an interpolated point it is a ceiling. */
  double merit;

  /** How far below that ceiling the objective should be. */
  double lead;

  SmoothPoint(int n) {
    x = new double[n];
    gradient = new double[n];
    slope = new double[n];
  }

  /** Whether the objective falls if column j alone moves. */
  boolean pulled(int j) {
    return gradient[j] + slope[j] != 0;
  }

  /** Takes in A'∇f at x, and writes g's whole subgradient. */
  void complete(KinkedTerms g, double[] transposedDual, double[] subgradient) {
    Kernels kernels = Kernels.best();
    int n = x.length;
    kernels.multiply(g.ridge(), x, subgradient, 0, n);
    kernels.combine(1, transposedDual, 1, subgradient, gradient, 0, n);
    g.slopes(x, gradient, slope);
    kernels.axpy(1, slope, 0, subgradient, 0, n);
    lead = 0;
  }
}
