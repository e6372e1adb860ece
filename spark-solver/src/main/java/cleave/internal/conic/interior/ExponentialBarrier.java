package cleave.internal.conic.interior;

/** The dual exponential cone: ψ(u, v, w) = v − u − u log(w/−u). */
final class ExponentialBarrier implements DualBarrier {
  private static final Triple WEIGHTS = new Triple(1, 0, 1);

  @Override
  public Triple weights() {
    return WEIGHTS;
  }

  /** Nearly its own shadow. */
  @Override
  public Triple centre() {
    return new Triple(-1.0514, 0.5564, 1.259);
  }

  @Override
  public double level(Triple z) {
    return z.a() < 0 && z.c() > 0 ? z.b() - z.a() - z.a() * Math.log(z.c() / -z.a()) : 0;
  }

  @Override
  public Triple slope(Triple z) {
    return new Triple(-Math.log(z.c() / -z.a()), 1, -z.a() / z.c());
  }

  @Override
  public Triple curvature(Triple z, Triple p) {
    double change = p.a() / z.a() - p.c() / z.c();
    return new Triple(change, 0, -change * z.a() / z.c());
  }

  @Override
  public Triple third(Triple z, Triple p, Triple q) {
    double first = p.a() * q.a() / (z.a() * z.a());
    double last = p.c() * q.c() / (z.c() * z.c());
    double mixed = (p.a() * q.c() + p.c() * q.a()) / (z.c() * z.c());
    return new Triple(last - first, 0, mixed - 2 * last * z.a() / z.c());
  }

  @Override
  public double primalMargin(Triple s) {
    return s.b() > 0 && s.c() > 0 ? Math.log(s.c() / s.b()) - s.a() / s.b() : 0;
  }

  /** Solves q + log(1 + q) = margin for q = −1/(u s₂), by Newton's method from below. */
  @Override
  public Triple conjugate(Triple s) {
    double margin = primalMargin(s);
    double q = Math.max(margin / 2, margin - DualBarrier.log1p(margin));
    for (int count = 0; count < NEWTON_STEPS; count++) {
      double step = (margin - q - DualBarrier.log1p(q)) * (1 + q) / (2 + q);
      q += step;
      if (!(step > NEWTON_PRECISION * q)) {
        break;
      }
    }
    double u = -1 / (q * s.b());
    double w = (1 + 1 / q) / s.c();
    return new Triple(u, 1 / s.b() + u + u * Math.log(w / -u), w);
  }
}
