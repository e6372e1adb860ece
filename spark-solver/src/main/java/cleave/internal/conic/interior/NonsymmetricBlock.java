package cleave.internal.conic.interior;

/**
 * An exponential or power cone, with the scaling and corrector of Dahl and Andersen. H is the BFGS
 * update of μ∇²f(z) that maps z to s and the shadow of s to the shadow of z. Near the boundary the
 * Hessian's condition passes 1/ε, so neither matrix is formed to be inverted: both are kept as sums
 * of three outer products.
 */
final class NonsymmetricBlock extends ConeBlock {

  /** Nearer to the central path than this, the second secant equation is lost in rounding. */
  private static final double CENTRAL = 1e-7;

  /** The share of the diagonal that is added, so that rounding leaves H definite. */
  private static final double ROUNDING = 2e-15;

  private static final Triple MIDDLE_AXIS = new Triple(0, 1, 0);

  private final DualBarrier barrier;

  /** H is the sum of these vectors' outer products. */
  private final Triple[] factors = new Triple[3];

  /** Orthonormal under the Hessian, whose inverse is the sum of their outer products. */
  private final Triple[] basis = new Triple[3];

  private Triple point;
  private Triple shadow;
  private Triple slope;

  /** The diagonal of the Hessian of the barrier's logarithms. */
  private Triple bend;

  private double level;

  NonsymmetricBlock(int from, DualBarrier barrier) {
    super(from, 3);
    this.barrier = barrier;
    point = barrier.centre();
    shadow = point;
    slope = point;
    bend = point;
  }

  @Override
  int degree() {
    return 3;
  }

  @Override
  void centre(double[] s, double[] z) {
    barrier.centre().store(z, from);
    barrier.shadow(barrier.centre()).store(s, from);
  }

  @Override
  boolean scale(double[] slacks, double[] duals) {
    Triple s = Triple.of(slacks, from);
    Triple z = Triple.of(duals, from);
    if (!inside(s, z)) {
      return false;
    }
    point = z;
    level = barrier.level(z);
    slope = barrier.slope(z).times(1 / level);
    shadow = barrier.shadow(z, 1, slope);
    bend = barrier.weights().over(z).over(z);
    double mu = s.dot(z) / 3;
    Triple primalGap = s.plus(-mu, shadow);
    Triple dualGap = z.plus(-mu, barrier.conjugate(s));
    double distance = primalGap.dot(dualGap);
    boolean secant = distance > CENTRAL * mu;
    while (!span(secant ? dualGap : MIDDLE_AXIS)) {
      if (!secant) {
        return false;
      }
      secant = false;
    }
    factors[0] = s.times(1 / Math.sqrt(3 * mu));
    for (int k = 1; k < 3; k++) {
      Triple normal = z.cross(basis[3 - k]);
      factors[k] = normal.times(Math.sqrt(mu) / normal.dot(basis[k]));
    }
    if (secant) {
      factors[1] = primalGap.times(1 / Math.sqrt(distance));
    }
    return Double.isFinite(factors[0].dot(factors[1]) + factors[2].dot(factors[2]));
  }

  /** Builds the basis from z and a second direction; false if rounding defeats it. */
  private boolean span(Triple second) {
    basis[0] = point.times(1 / Math.sqrt(3));
    Triple next = second;
    Triple mild = second; // from the first round on, the mild Hessian times the last of the basis
    for (int k = 1; k < 3; k++) {
      next = next.plus(-shadow.dot(next) / 3, point);
      if (k == 2) {
        next = next.plus(-(slope.dot(next) * slope.dot(basis[1]) + mild.dot(next)), basis[1]);
      }
      mild = mildHessian(next);
      double steep = slope.dot(next);
      double shrink = 1 / Math.sqrt(steep * steep + mild.dot(next));
      basis[k] = next.times(shrink);
      mild = mild.times(shrink);
      next = shadow.cross(mild.plus(steep * shrink, slope));
    }
    return Double.isFinite(basis[1].dot(basis[2]));
  }

  /** The Hessian times p, without its largest term. */
  private Triple mildHessian(Triple p) {
    return bend.times(p).plus(-1 / level, barrier.curvature(point, p));
  }

  @Override
  void entries(Entries matrix, int first, double regularisation) {
    for (int j = 0; j < 3; j++) {
      for (int i = 0; i <= j; i++) {
        double entry = 0;
        for (Triple factor : factors) {
          entry += factor.get(i) * factor.get(j);
        }
        double shifted = i == j ? entry * (1 + ROUNDING) + regularisation : entry;
        matrix.add(first + from + i, first + from + j, -shifted);
      }
    }
  }

  @Override
  void multiply(double[] v, double[] out) {
    outerProducts(factors, v, out);
  }

  /** d = s + μ∇f(z) − ∇³f(z)[dz, ∇²f(z)⁻¹ds]/2. */
  @Override
  void offset(Iterate at, double target, Iterate predictor, double weight, double[] out) {
    Triple p = Triple.of(predictor.z, from);
    outerProducts(basis, predictor.s, out);
    Triple q = Triple.of(out, from);
    Triple bendP = barrier.curvature(point, p).times(1 / level);
    Triple bendQ = barrier.curvature(point, q).times(1 / level);
    Triple third =
        slope
            .times(bendP.dot(q) - 2 * slope.dot(p) * slope.dot(q))
            .plus(slope.dot(q), bendP)
            .plus(slope.dot(p), bendQ)
            .plus(-1 / level, barrier.third(point, p, q))
            .plus(-2, bend.times(p).times(q).over(point));
    Triple.of(at.s, from).plus(-target, shadow).plus(-weight / 2, third).store(out, from);
  }

  @Override
  double step(Iterate at, Iterate direction, double limit, double precision) {
    return search(
        step ->
            inside(
                Triple.of(at.s, step, direction.s, from), Triple.of(at.z, step, direction.z, from)),
        limit,
        precision);
  }

  @Override
  boolean nearPath(Iterate at, Iterate direction, double step, double mu) {
    Triple s = Triple.of(at.s, step, direction.s, from);
    Triple z = Triple.of(at.z, step, direction.z, from);
    return inside(s, z)
        && barrier.shadow(z).dot(barrier.conjugate(s)) * InteriorTuning.NEIGHBOURHOOD * mu <= 3;
  }

  private boolean inside(Triple s, Triple z) {
    return barrier.primalMargin(s) > 0 && barrier.level(z) > 0;
  }

  /** Writes the sum of the vectors' outer products, times v, in this block's rows. */
  private void outerProducts(Triple[] vectors, double[] v, double[] out) {
    double first = vectors[0].dot(v, from);
    double second = vectors[1].dot(v, from);
    double third = vectors[2].dot(v, from);
    out[from] = first * vectors[0].a() + second * vectors[1].a() + third * vectors[2].a();
    out[from + 1] = first * vectors[0].b() + second * vectors[1].b() + third * vectors[2].b();
    out[from + 2] = first * vectors[0].c() + second * vectors[1].c() + third * vectors[2].c();
  }
}
