package cleave.internal.conic.interior;

import cleave.internal.blas.Blas;
import cleave.internal.linear.Dense;
import java.util.Arrays;

/**
 * A semidefinite cone with Nesterov-Todd scaling: R'Z R = R⁻¹S R⁻ᵀ = Λ is diagonal, and H⁻¹ maps U
 * to G U G with G = R⁻ᵀR⁻¹. H has too many entries to factor, so the block is condensed.
 */
final class SemidefiniteBlock extends ConeBlock {
  private static final double ROOT_TWO = Math.sqrt(2);

  /** Above this order each product calls the heartbeat. */
  private static final int LARGE_ORDER = 200;

  private final int order;
  private final SchurComplement schur;
  private final Blas blas;
  private final Runnable heartbeat;
  private final double[] lambda;

  /** R⁻ᵀ. */
  private final double[] inverse;

  private final double[] g;
  private final double[] work;
  private final double[] half;

  SemidefiniteBlock(int from, int order, SchurComplement schur, Blas blas, Runnable heartbeat) {
    super(from, order * (order + 1) / 2);
    this.order = order;
    this.schur = schur;
    this.blas = blas;
    this.heartbeat = heartbeat;
    lambda = new double[order];
    inverse = new double[order * order];
    g = new double[order * order];
    work = new double[order * order];
    half = new double[order * order];
  }

  @Override
  int degree() {
    return order;
  }

  @Override
  boolean condensed() {
    return true;
  }

  @Override
  void centre(double[] s, double[] z) {
    pack(identity(work), s);
    System.arraycopy(s, from, z, from, to - from);
  }

  /** With S = LL' and L'Z L = VΛ²V', R = L V Λ^(−1/2). */
  @Override
  boolean scale(double[] s, double[] z) {
    double[] lower = g;
    if (!cholesky(s, lower) || !cholesky(z, work)) {
      return false;
    }
    blas.gemm(true, false, order, order, order, 1, lower, work, 0, half);
    double[] vectors = work;
    Arrays.fill(vectors, 0);
    blas.syrk(order, order, 1, half, 0, vectors);
    if (!Double.isFinite(Dense.largest(vectors))
        || !blas.syevd(order, vectors, lambda)
        || !(lambda[0] > 0)) {
      return false;
    }
    double[] lowerInverse = identity(half);
    blas.trsm(order, order, lower, lowerInverse);

    blas.gemm(true, false, order, order, order, 1, lowerInverse, vectors, 0, inverse);
    scaleColumns();
    blas.syrk(order, order, 1, inverse, 0, g);
    mirror(g);
    return true;
  }

  /** Turns Λ² into Λ, and L⁻ᵀV into R⁻ᵀ. */
  private void scaleColumns() {
    for (int j = 0; j < order; j++) {
      lambda[j] = Math.sqrt(lambda[j]);
      double root = Math.sqrt(lambda[j]);
      for (int at = j * order; at < (j + 1) * order; at++) {
        inverse[at] *= root;
      }
    }
  }

  private void mirror(double[] lower) {
    for (int j = 0; j < order; j++) {
      for (int i = j + 1; i < order; i++) {
        lower[i * order + j] = lower[j * order + i];
      }
    }
  }

  @Override
  void entries(Entries matrix, int first, double regularisation) {
    schur.entries(g, matrix, blas, work, heartbeat);
  }

  @Override
  void multiply(double[] v, double[] out) {
    unpack(v, work);
    congruence(g, false, work);
    pack(work, out);
  }

  /**
   * H⁻¹d = Z + R⁻ᵀ(Λ ∖ (U ∘ R'dZ R − μI))R⁻¹, with ∘ the symmetrised product and U = R⁻¹dS R⁻ᵀ. The
   * predictor has R'dZ R = −Λ − U, so the bracket is −U − Λ ∖ (U² + μI).
   */
  @Override
  void offset(Iterate at, double target, Iterate predictor, double weight, double[] out) {
    Arrays.fill(work, 0);
    if (weight != 0) {
      unpack(predictor.s, work);
      congruence(inverse, true, work);
    }
    blas.syrk(order, order, 1, work, 0, half);
    bracket(target, weight);
    congruence(inverse, false, work);
    pack(work, out);
    for (int i = from; i < to; i++) {
      out[i] += at.z[i];
    }
  }

  /** Replaces U in {@code work}, given the lower triangle of U² in {@code half}. */
  private void bracket(double target, double weight) {
    for (int j = 0; j < order; j++) {
      for (int i = j; i < order; i++) {
        double square = weight * half[j * order + i] + (i == j ? target : 0);
        double entry = -weight * work[j * order + i] - 2 * square / (lambda[i] + lambda[j]);
        work[j * order + i] = entry;
        work[i * order + j] = entry;
      }
    }
  }

  /** A dozen Cholesky factors cost less than one eigenvalue. */
  @Override
  double step(Iterate at, Iterate direction, double limit, double precision) {
    double primal = search(step -> inside(at.s, step, direction.s), limit, precision);
    return search(step -> inside(at.z, step, direction.z), primal, precision);
  }

  @Override
  double margin(double[] v) {
    double[] values = new double[order];
    unpack(v, work);
    return Double.isFinite(Dense.largest(work)) && blas.syevd(order, work, values)
        ? values[0]
        : Double.NaN;
  }

  private boolean inside(double[] v, double step, double[] move) {
    int at = from;
    for (int j = 0; j < order; j++) {
      for (int i = j; i < order; i++, at++) {
        work[j * order + i] = (v[at] + step * move[at]) * (i == j ? ROOT_TWO : 1);
      }
    }
    return blas.potrf(order, work);
  }

  private boolean cholesky(double[] v, double[] factor) {
    unpack(v, factor);
    for (int j = 1; j < order; j++) {
      Arrays.fill(factor, j * order, j * order + j, 0);
    }
    return blas.potrf(order, factor);
  }

  /** Replaces U by M U M', or by M'U M. */
  private void congruence(double[] m, boolean transposed, double[] u) {
    if (order > LARGE_ORDER) {
      heartbeat.run();
    }
    blas.gemm(transposed, false, order, order, order, 1, m, u, 0, half);
    blas.gemm(false, !transposed, order, order, order, 1, half, m, 0, u);
  }

  private double[] identity(double[] identity) {
    Arrays.fill(identity, 0);
    for (int j = 0; j < order; j++) {
      identity[j * order + j] = 1;
    }
    return identity;
  }

  private void unpack(double[] v, double[] matrix) {
    int at = from;
    for (int j = 0; j < order; j++) {
      matrix[j * order + j] = v[at++];
      for (int i = j + 1; i < order; i++) {
        double entry = v[at++] * (ROOT_TWO / 2);
        matrix[j * order + i] = entry;
        matrix[i * order + j] = entry;
      }
    }
  }

  private void pack(double[] matrix, double[] v) {
    int at = from;
    for (int j = 0; j < order; j++) {
      v[at++] = matrix[j * order + j];
      for (int i = j + 1; i < order; i++) {
        v[at++] = (matrix[j * order + i] + matrix[i * order + j]) * (ROOT_TWO / 2);
      }
    }
  }
}
