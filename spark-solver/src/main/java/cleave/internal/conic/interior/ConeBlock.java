package cleave.internal.conic.interior;

import java.util.function.DoublePredicate;

/**
 * One cone's part of a Newton step. Its scaling is a positive definite H with H z = s, and its
 * linearised complementarity is ds + H dz = −d. All vectors have one entry for each row of the
 * problem, of which a block touches only its own.
 */
abstract class ConeBlock {
  final int from;
  final int to;

  /** Takes entries of the Newton matrix, in either triangle; repeated ones are summed. */
  @FunctionalInterface
  interface Entries {
    void add(int row, int column, double value);
  }

  ConeBlock(int from, int size) {
    this.from = from;
    this.to = from + size;
  }

  /** The barrier's parameter: s'z/μ on the central path. */
  abstract int degree();

  /** Writes a point of the central path with μ = 1. */
  abstract void centre(double[] s, double[] z);

  /** Computes the scaling at this point; false if rounding has put it outside the cone. */
  abstract boolean scale(double[] s, double[] z);

  /** Gives −(H + regularisation), always in the same order. Row i is node {@code first + i}. */
  abstract void entries(Entries matrix, int first, double regularisation);

  /** Writes H v. */
  abstract void multiply(double[] v, double[] out);

  /** Writes d for the target μ, with this weight on the predictor's second-order term. */
  abstract void offset(Iterate at, double target, Iterate predictor, double weight, double[] out);

  /**
   * The longest step, up to the limit, that stays in the cone and its dual. It may fall short by
   * the share {@code precision}.
   */
  abstract double step(Iterate at, Iterate direction, double limit, double precision);

  /**
   * Whether the rows are eliminated before the factorisation. If so, {@link #entries} gives A'H⁻¹A,
   * {@link #multiply} H⁻¹v and {@link #offset} H⁻¹d.
   */
  boolean condensed() {
    return false;
  }

  /** Whether the rows are {@link FoldedBounds}. */
  boolean folded() {
    return false;
  }

  /** How far v may move against the central point and stay in a symmetric cone; otherwise NaN. */
  double margin(double[] v) {
    return Double.NaN;
  }

  /**
   * Changes d so as to move the products s·z after this step towards the target (Gondzio), and
   * returns whether it did.
   */
  boolean recentre(Iterate at, Iterate direction, double step, double target, double[] offset) {
    return false;
  }

  /** Whether the point after this step is near enough to the central path at μ. */
  boolean nearPath(Iterate at, Iterate direction, double step, double mu) {
    return true;
  }

  /** The longest step that passes a monotone test, from below and to this share. */
  static double search(DoublePredicate inside, double limit, double precision) {
    if (inside.test(limit)) {
      return limit;
    }
    double high = limit;
    double low = InteriorTuning.FIRST_GUESS * limit;
    while (!inside.test(low)) {
      high = low;
      low /= 2;
      if (low < InteriorTuning.LEAST_SEARCH) {
        return 0;
      }
    }
    while (high - low > precision * low) {
      double middle = (low + high) / 2;
      if (inside.test(middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
