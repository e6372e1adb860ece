package cleave.internal.conic.interior;

import cleave.internal.linear.Dense;
import java.util.Arrays;

/**
 * A second-order cone with Nesterov-Todd scaling H = W². W is η times a hyperbolic rotation: it
 * stretches the direction (1, u) by ρ, shrinks (1, −u) by ρ and keeps the rest. So H is the
 * identity plus one outer product minus another, and a large cone enters the Newton matrix as a
 * diagonal with two extra nodes.
 */
final class LorentzBlock extends ConeBlock {
  /** Up to this size H is entered as a dense block. */
  static final int DENSE_SIZE = 5;

  private static final double ROUNDING = 1e-15; // of an entry of H

  private final int size;
  private final int extraNode;

  /** The unit vector u, from index 1. */
  private final double[] axis;

  /** The scaled point W z. */
  private final double[] lambda;

  private double eta;
  private double rho;
  private double lambdaDeterminant;

  /** A large cone uses the negative node {@code extraNode} and the positive one after it. */
  LorentzBlock(int from, int size, int extraNode) {
    super(from, size);
    this.size = size;
    this.extraNode = extraNode;
    axis = new double[size];
    lambda = new double[size];
  }

  @Override
  int degree() {
    return 1;
  }

  @Override
  void centre(double[] s, double[] z) {
    Arrays.fill(s, from, to, 0);
    Arrays.fill(z, from, to, 0);
    s[from] = 1;
    z[from] = 1;
  }

  @Override
  boolean scale(double[] s, double[] z) {
    if (!(margin(s) > 0 && margin(z) > 0)) {
      return false;
    }
    double sRoot = Math.sqrt(determinant(s));
    double zRoot = Math.sqrt(determinant(z));
    double gamma = Math.sqrt((1 + Math.max(1, Dense.dot(s, z, from, to) / sRoot / zRoot)) / 2);
    for (int k = 1; k < size; k++) {
      axis[k] = (s[from + k] / sRoot - z[from + k] / zRoot) / (2 * gamma);
    }
    double length = Dense.norm(axis);
    for (int k = 1; k < size; k++) {
      axis[k] = length > 0 ? axis[k] / length : 0;
    }
    eta = Math.sqrt(sRoot / zRoot);
    rho = length + Math.sqrt(1 + length * length);
    lambdaDeterminant = sRoot * zRoot;
    double root = Math.sqrt(lambdaDeterminant);
    double sHead = s[from] / sRoot;
    double zHead = z[from] / zRoot;
    lambda[0] = root * gamma;
    for (int k = 1; k < size; k++) {
      double mixed = (gamma + zHead) * s[from + k] / sRoot + (gamma + sHead) * z[from + k] / zRoot;
      lambda[k] = root * mixed / (sHead + zHead + 2 * gamma);
    }
    return true;
  }

  @Override
  void entries(Entries matrix, int first, double regularisation) {
    int node = first + from;
    double up = eta * Math.sqrt((rho * rho - 1) / 2);
    double down = up / rho;
    // Rounding in the entries must not outweigh the least eigenvalue, η²/ρ².
    double rounding = ROUNDING * eta * eta * (size <= DENSE_SIZE ? rho * rho : 1);
    for (int j = 0; j < size; j++) {
      double stretched = j == 0 ? up : up * axis[j];
      double shrunk = j == 0 ? down : -down * axis[j];
      matrix.add(node + j, node + j, -eta * eta - regularisation - rounding);
      if (size > DENSE_SIZE) {
        matrix.add(node + j, extraNode, shrunk);
        matrix.add(node + j, extraNode + 1, stretched);
        continue;
      }
      for (int i = 0; i <= j; i++) {
        double entry =
            i == 0 ? up * stretched - down * shrunk : axis[i] * (up * stretched + down * shrunk);
        matrix.add(node + i, node + j, -entry);
      }
    }
    if (size > DENSE_SIZE) {
      matrix.add(extraNode, extraNode, -1);
      matrix.add(extraNode + 1, extraNode + 1, 1);
    }
  }

  @Override
  void multiply(double[] v, double[] out) {
    rotate(v, from, eta * eta, rho * rho, out, from);
  }

  /** d = s + W(λ ∖ (W⁻¹ds ∘ W dz − μe)), where ∘ is the Jordan product and ∖ undoes it. */
  @Override
  void offset(Iterate at, double target, Iterate predictor, double weight, double[] out) {
    double[] a = new double[size];
    double[] b = new double[size];
    rotate(predictor.s, from, weight / eta, 1 / rho, a, 0);
    rotate(predictor.z, from, eta, rho, b, 0);
    double head = Dense.dot(a, b) - target;
    for (int k = 1; k < size; k++) {
      a[k] = a[0] * b[k] + b[0] * a[k];
    }
    a[0] = (lambda[0] * head - Dense.dot(lambda, a, 1, size)) / lambdaDeterminant;
    for (int k = 1; k < size; k++) {
      a[k] = (a[k] - a[0] * lambda[k]) / lambda[0];
    }
    rotate(a, 0, eta, rho, out, from);
    for (int i = from; i < to; i++) {
      out[i] += at.s[i];
    }
  }

  @Override
  double step(Iterate at, Iterate direction, double limit, double precision) {
    return Math.min(limit, Math.min(reach(at.s, direction.s), reach(at.z, direction.z)));
  }

  @Override
  double margin(double[] v) {
    return v[from] - Math.sqrt(Dense.dot(v, v, from + 1, to));
  }

  /** Rotates the point to the cone's axis, where the step to the boundary is a ratio. */
  private double reach(double[] v, double[] move) {
    double root = Math.sqrt(determinant(v));
    double head = (v[from] * move[from] - Dense.dot(v, move, from + 1, to)) / root;
    double share = (head + move[from]) / (v[from] + root);
    double squares = 0;
    for (int i = from + 1; i < to; i++) {
      squares += (move[i] - share * v[i]) * (move[i] - share * v[i]);
    }
    double approach = Math.sqrt(squares) - head;
    return approach > 0 ? root / approach : Double.POSITIVE_INFINITY;
  }

  private double determinant(double[] v) {
    double margin = margin(v);
    return margin * (2 * v[from] - margin);
  }

  private void rotate(double[] v, int at, double factor, double stretch, double[] out, int outAt) {
    double along = 0;
    for (int k = 1; k < size; k++) {
      along += axis[k] * v[at + k];
    }
    double stretched = (v[at] + along) / 2 * stretch;
    double shrunk = (v[at] - along) / 2 / stretch;
    out[outAt] = factor * (stretched + shrunk);
    for (int k = 1; k < size; k++) {
      out[outAt + k] = factor * (v[at + k] + (stretched - shrunk - along) * axis[k]);
    }
  }
}
