package cleave.internal.conic.interior;

/** A barrier f(z) = −log ψ(z) − Σ wᵢ log |zᵢ| of degree 3, on the dual of a cone of three rows. */
interface DualBarrier {
  /** The most steps of Newton's method in {@link #conjugate}. */
  int NEWTON_STEPS = 50;

  /** A relative step this small is the last. */
  double NEWTON_PRECISION = 1e-9;

  /** The weights w. */
  Triple weights();

  /** A point well inside the dual cone. */
  Triple centre();

  /** ψ(z), which is positive exactly inside the dual cone. */
  double level(Triple z);

  /** ∇ψ(z). */
  Triple slope(Triple z);

  /** ∇²ψ(z) p. */
  Triple curvature(Triple z, Triple p);

  /** ∇³ψ(z)[p, q]. */
  Triple third(Triple z, Triple p, Triple q);

  /** A figure that is positive exactly when s is inside the cone itself. */
  double primalMargin(Triple s);

  /** The z with −∇f(z) = s, for s inside the cone. */
  Triple conjugate(Triple s);

  /** −∇f(z). */
  default Triple shadow(Triple z) {
    return shadow(z, 1 / level(z), slope(z));
  }

  /** The same, given ∇ψ(z)/ψ(z) as a multiple of some slope. */
  default Triple shadow(Triple z, double factor, Triple slope) {
    return weights().over(z).plus(factor, slope);
  }

  /** log(1 + x) for x ≥ 0, to a few ulps. {@link Math#log1p} is a slow native call in Java 17. */
  static double log1p(double x) {
    double sum = 1 + x;
    return sum == 1 || Double.isInfinite(x) ? x : Math.log(sum) * (x / (sum - 1));
  }
}
