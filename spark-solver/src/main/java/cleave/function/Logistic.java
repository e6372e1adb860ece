package cleave.function;

/** h(x) = log(1 + eˣ). */
record Logistic() implements BuiltInFunction, SmoothFunction {
  @Override
  public String name() {
    return "logistic";
  }

  @Override
  public double value(double x) {
    return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
  }

  @Override
  public double prox(double v, double step) {
    // x + step σ(x) = v. The symmetry σ(−x) = 1 − σ(x) puts the root at x ≤ 0.
    return v > step / 2 ? -negativeRoot(step - v, step) : negativeRoot(v, step);
  }

  @Override
  public double derivative(double x) {
    return 1 / (1 + Math.exp(-x));
  }

  @Override
  public double curvature(double x) {
    // The least quadratic bound that touches at x (Jaakkola and Jordan).
    double size = Math.abs(x);
    double small = Math.exp(-size);
    return size < 1e-4 ? 0.25 : (1 - small) / ((1 + small) * 2 * size); // tanh(x/2)/2x
  }

  @Override
  public Interval slopes() {
    return new Interval(0, 1);
  }

  /** Newton's method, which is safe here because σ is convex for x ≤ 0. */
  private static double negativeRoot(double v, double step) {
    double x = Math.min(v, 0);
    if (step > 8) {
      // Start at the root of x + step eˣ = v; from farther right Newton gains only 1 a step.
      double z = v + Math.log(step);
      if (z > 1) {
        x = Math.min(x, Math.log((z - Math.log(z)) / step));
      }
    }
    for (int i = 0; i < 50; i++) {
      double power = Math.exp(x);
      double sigma = power / (1 + power);
      double change = (x - v + step * sigma) / (1 + step * sigma * (1 - sigma));
      x = Math.min(x - change, 0);
      if (!(Math.abs(change) > 1e-8)) {
        break; // the error is now below change²
      }
    }
    return x;
  }
}
