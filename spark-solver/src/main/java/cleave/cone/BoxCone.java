package cleave.cone;

import cleave.core.InputException;
import cleave.internal.number.Bounds;
import java.util.Arrays;

/** The cone over a box; see {@link Cone#box}. */
public final class BoxCone implements Cone {
  private static final long serialVersionUID = 1L;

  private static final int MAX_STEPS = 200;

  private final double[] lower;
  private final double[] upper;

  BoxCone(double[] lower, double[] upper) {
    if (lower.length != upper.length) {
      throw new InputException(
          "a box has " + lower.length + " lower bounds and " + upper.length + " upper bounds");
    }
    for (int i = 0; i < lower.length; i++) {
      if (!(lower[i] <= upper[i])
          || lower[i] == Double.POSITIVE_INFINITY
          || upper[i] == Double.NEGATIVE_INFINITY) {
        throw new InputException(
            "entry " + i + " of a box has the bounds " + lower[i] + " and " + upper[i]);
      }
    }
    this.lower = Arrays.stream(lower).map(Bounds::lower).toArray();
    this.upper = Arrays.stream(upper).map(Bounds::upper).toArray();
  }

  /** The lower bound of entry {@code i}, which is row {@code i + 1}. */
  public double lower(int i) {
    return lower[i];
  }

  /** The upper bound of entry {@code i}, which is row {@code i + 1}. */
  public double upper(int i) {
    return upper[i];
  }

  @Override
  public int size() {
    return lower.length + 1;
  }

  @Override
  public void project(double[] v, int offset) {
    double t = height(v, offset);
    v[offset] = t;
    for (int i = 0; i < lower.length; i++) {
      double entry = v[offset + 1 + i];
      v[offset + 1 + i] = Math.max(times(lower[i], t), Math.min(times(upper[i], t), entry));
    }
  }

  /**
   * The squared distance is a convex, piecewise quadratic function of t. Each step minimises the
   * piece that holds at t, inside a bracket, and ends when that gives t again.
   */
  private double height(double[] v, int offset) {
    double low = -1;
    double high = Double.POSITIVE_INFINITY;
    double t = Math.max(0, v[offset]);
    for (int step = 0; step < MAX_STEPS; step++) {
      double next = Math.max(0, minimiserOfPiece(v, offset, t));
      if (!(Math.abs(next - t) > Math.ulp(t))) {
        return next;
      }
      if (next > t) {
        low = t;
      } else {
        high = t;
      }
      t = next > low && next < high ? next : (Math.max(low, 0) + high) / 2;
    }
    return t;
  }

  private double minimiserOfPiece(double[] v, int offset, double t) {
    double pull = v[offset];
    double curvature = 1;
    for (int i = 0; i < lower.length; i++) {
      double entry = v[offset + 1 + i];
      double bound =
          entry > times(upper[i], t) ? upper[i] : entry < times(lower[i], t) ? lower[i] : 0;
      pull += bound * entry;
      curvature += bound * bound;
    }
    return pull / curvature;
  }

  private static double times(double bound, double t) {
    return Double.isInfinite(bound) ? bound : bound * t;
  }

  @Override
  public String toString() {
    return "box(" + size() + ")";
  }
}
