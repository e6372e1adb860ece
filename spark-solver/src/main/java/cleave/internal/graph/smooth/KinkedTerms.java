package cleave.internal.graph.smooth;

import cleave.function.Interval;
import cleave.function.ScalarFunction;
import cleave.internal.device.Kernels;
import cleave.internal.graph.check.Optimality;
import cleave.internal.graph.problem.ColumnPair;
import cleave.internal.term.Coefficient;
import cleave.internal.term.FunctionKind;
import cleave.internal.term.Terms;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * g as a ridge plus two rays that meet at a kink, within bounds, for each column. That covers the
 * elastic net. A <em>piece</em> is the stretch between a kink and a bound; a <em>slope</em> is a
 * subgradient without the ridge's share.
 */
final class KinkedTerms {
  private final double[] ridge;
  private final double[] kink;
  private final double[] left;
  private final double[] right;
  private final double[] lower;
  private final double[] upper;

  /**
   * The slopes below and above the kink, side by side; any for a fixed column, whose kink is its
   * value.
   */
  private final double[] sides;

  private final boolean bounded;
  private final boolean smooth;

  KinkedTerms(Terms g) {
    int n = g.size();
    ridge = new double[n];
    kink = new double[n];
    left = new double[n];
    right = new double[n];
    lower = new double[n];
    upper = new double[n];
    sides = new double[2 * n];
    boolean plain = true;
    boolean free = true;
    for (int j = 0; j < n; j++) {
      Interval domain = g.domain(j);
      lower[j] = domain.lower();
      upper[j] = domain.upper();
      ridge[j] = g.curvature(j, 0);
      left[j] = g.derivative(j, 0);
      right[j] = left[j];
      double a = g.get(Coefficient.A, j);
      if (a != 0 && g.kind(j) == FunctionKind.KINK) {
        Interval slopes = g.function(j).slopes();
        double factor = g.get(Coefficient.C, j) * a;
        kink[j] = g.get(Coefficient.B, j) / a + 0.0;
        left[j] += factor * (a > 0 ? slopes.lower() : slopes.upper());
        right[j] += factor * (a > 0 ? slopes.upper() : slopes.lower());
      }
      kink[j] = fixed(j) ? lower[j] + 0.0 : kink[j];
      sides[2 * j] = fixed(j) ? Double.NEGATIVE_INFINITY : left[j];
      sides[2 * j + 1] = fixed(j) ? Double.POSITIVE_INFINITY : right[j];
      free &= fixed(j) || domain.equals(Interval.ALL);
      plain &= lower[j] == upper[j] || (left[j] == right[j] && domain.equals(Interval.ALL));
    }
    smooth = plain;
    bounded = !free;
  }

  /** Whether every term has this form. */
  static boolean covers(Terms g) {
    ScalarFunction shared = g.sharedFunction();
    return g.pieces().isEmpty()
        && ((shared != null && covers(shared))
            || IntStream.range(0, g.size()).allMatch(j -> covers(g.function(j))));
  }

  private static boolean covers(ScalarFunction h) {
    return switch (FunctionKind.of(h)) {
      case LINE, SQUARE, KINK, INDICATOR -> true;
      default -> false;
    };
  }

  /** Whether no column can meet a kink or a bound, other than those that are fixed. */
  boolean smooth() {
    return smooth;
  }

  double[] ridge() {
    return ridge;
  }

  boolean fixed(int j) {
    return lower[j] == upper[j];
  }

  /** Whether x is at neither a kink nor a bound. */
  boolean inside(int j, double x) {
    return x > lower[j] && x < upper[j] && (x != kink[j] || left[j] == right[j]);
  }

  /**
   * Whether a kink or a bound holds x with room to spare. At a kink, room is a share of its jump.
   */
  boolean firm(int j, double x, double gradient) {
    double room = SmoothTuning.ROOM * (right[j] - left[j]);
    return !inside(j, x)
        && slope(j, x, gradient + room) == -(gradient + room)
        && slope(j, x, gradient - room) == -(gradient - room);
  }

  /**
   * g's curvature for a Newton step on the residual r. It is infinite only where a kink or a bound
   * holds the column: one that is pulled off it, however gently, may have far to go.
   */
  double curvature(int j, ColumnPair at, double[] r) {
    double x = at.x()[j];
    double gradient = r[j] - at.dual()[j] + ridge[j] * x;
    return inside(j, x) || gradient + slope(j, x, gradient) != 0
        ? ridge[j] + Optimality.FLAT * at.squares()[j]
        : Double.POSITIVE_INFINITY;
  }

  /** The slope at x that comes nearest to cancelling the gradient. */
  double slope(int j, double x, double gradient) {
    double least = x <= lower[j] ? Double.NEGATIVE_INFINITY : x > kink[j] ? right[j] : left[j];
    double most = x >= upper[j] ? Double.POSITIVE_INFINITY : x < kink[j] ? left[j] : right[j];
    return -gradient < least ? least : -gradient > most ? most : -gradient;
  }

  /** {@link #slope} for every column. */
  void slopes(double[] x, double[] gradient, double[] out) {
    if (bounded) {
      Arrays.setAll(out, j -> slope(j, x[j], gradient[j]));
      return;
    }
    // Sign bits pick the sides, since branches on signs cannot be predicted.
    for (int j = 0; j < out.length; j++) {
      int above = (int) (Double.doubleToRawLongBits(kink[j] - x[j]) >>> 63);
      int below = (int) (Double.doubleToRawLongBits(x[j] + 0.0 - kink[j]) >>> 63);
      out[j] = Math.max(sides[2 * j + above], Math.min(sides[2 * j + 1 - below], -gradient[j]));
    }
  }

  /**
   * Whether z is off the piece that has this slope. It seldom is, and this tests that without other
   * branches.
   */
  boolean strays(int j, double slope, double z) {
    return (z - kink[j]) * (2 * slope - left[j] - right[j]) < 0
        || (bounded && (z < lower[j] || z > upper[j]));
  }

  /** The point nearest to z of the piece that has this slope. */
  double onPiece(int j, double slope, double z) {
    boolean beyond = z < kink[j] ? slope != left[j] : slope != right[j];
    return clamp(j, beyond ? kink[j] : z);
  }

  double clamp(int j, double z) {
    return z < lower[j] ? lower[j] : z > upper[j] ? upper[j] : z;
  }

  /** The z that minimises step·(the rays at z) + (z − v)²/2. */
  double prox(int j, double v, double step) {
    return clamp(j, Math.max(v - step * right[j], Math.min(v - step * left[j], kink[j])));
  }

  /** The rays at z less the rays at x, given z − x, without the rounding of their values. */
  double change(double[] x, double[] z, double[] step) {
    if (smooth) {
      return Kernels.best().dot(left, 0, step, 0, step.length);
    }
    double sum = 0;
    for (int j = 0; j < step.length; j++) {
      double from = x[j] - kink[j];
      double to = z[j] - kink[j];
      double half = (right[j] - left[j]) / 2;
      sum += (left[j] + half) * step[j] + half * (Math.abs(to) - Math.abs(from));
    }
    return sum;
  }
}
