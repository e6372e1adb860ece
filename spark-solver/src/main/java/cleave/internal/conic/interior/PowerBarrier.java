package cleave.internal.conic.interior;

/** The dual power cone: ψ(u, v, w) = φ − w², with φ = (u/α)^2α (v/β)^2β and β = 1 − α. */
final class PowerBarrier implements DualBarrier {
  /** A larger margin changes the conjugate no further, and would overflow. */
  private static final double MOST_MARGIN = 100;

  private final double alpha;
  private final double beta;
  private final Triple weights;

  PowerBarrier(double exponent) {
    alpha = exponent;
    beta = 1 - exponent;
    weights = new Triple(beta, alpha, 0);
  }

  @Override
  public Triple weights() {
    return weights;
  }

  @Override
  public Triple centre() {
    return new Triple(Math.sqrt(1 + alpha), Math.sqrt(1 + beta), 0);
  }

  @Override
  public double level(Triple z) {
    return z.a() > 0 && z.b() > 0 ? phi(z) - z.c() * z.c() : 0;
  }

  @Override
  public Triple slope(Triple z) {
    double phi = phi(z);
    return new Triple(phi * (2 * alpha / z.a()), phi * (2 * beta / z.b()), -2 * z.c());
  }

  @Override
  public Triple curvature(Triple z, Triple p) {
    double first = 2 * alpha / z.a();
    double second = 2 * beta / z.b();
    double along = first * p.a() + second * p.b();
    double phi = phi(z);
    return new Triple(
        phi * first * (along - p.a() / z.a()), phi * second * (along - p.b() / z.b()), -2 * p.c());
  }

  @Override
  public Triple third(Triple z, Triple p, Triple q) {
    Triple slope = logSlope(z);
    Triple bendP = slope.times(p).over(z);
    Triple bendQ = slope.times(q).over(z);
    return slope
        .times(slope.dot(p) * slope.dot(q) - bendP.dot(q))
        .plus(-slope.dot(q), bendP)
        .plus(-slope.dot(p), bendQ)
        .plus(2, bendP.times(q).over(z))
        .times(phi(z));
  }

  @Override
  public double primalMargin(Triple s) {
    if (!(s.a() > 0 && s.b() > 0)) {
      return 0;
    }
    double size = Math.abs(s.c());
    return 2 * (alpha * Math.log(s.a() / size) + beta * Math.log(s.b() / size));
  }

  /** Solves for q = ψ/w², by Newton's method on log q from above. */
  @Override
  public Triple conjugate(Triple s) {
    double margin = Math.min(primalMargin(s), MOST_MARGIN);
    double first = (1 + alpha) / (2 * alpha);
    double second = (1 + beta) / (2 * beta);
    double q = Math.expm1(margin);
    for (int count = 0; count < NEWTON_STEPS; count++) {
      double value =
          2 * alpha * DualBarrier.log1p(first * q)
              + 2 * beta * DualBarrier.log1p(second * q)
              - DualBarrier.log1p(q);
      double slope = (1 + alpha) / (1 + first * q) + (1 + beta) / (1 + second * q) - 1 / (1 + q);
      double step = (margin - value) / (slope * q);
      q *= Math.exp(step);
      if (!(Math.abs(step) > NEWTON_PRECISION)) {
        break;
      }
    }
    Triple z =
        new Triple((2 * alpha / q + 1 + alpha) / s.a(), (2 * beta / q + 1 + beta) / s.b(), 0);
    return new Triple(z.a(), z.b(), -s.c() * phi(z) / (2 + 2 / q));
  }

  private double phi(Triple z) {
    return Math.exp(2 * (alpha * Math.log(z.a() / alpha) + beta * Math.log(z.b() / beta)));
  }

  /** The gradient of log φ. */
  private Triple logSlope(Triple z) {
    return new Triple(2 * alpha / z.a(), 2 * beta / z.b(), 0);
  }
}
