package cleave.internal.device;

import cleave.function.Interval;
import cleave.internal.term.Coefficient;
import cleave.internal.term.Terms;
import java.util.Objects;

/**
 * The values and derivatives of terms that share a common loss. These are plain loops: they are as
 * fast as SIMD ones, which would take a new JVM a second to compile. The exponential and logarithm
 * are our own, since the JDK's differ in their last bits between interpreted and compiled code.
 */
final class LossLoops {
  private static final int TABLE_BITS = 8;

  /** The bits of 2 to the powers 0, 1/256, 2/256 and so on, less those of the power itself. */
  private static final long[] POWERS = new long[1 << TABLE_BITS];

  /** ln 2 over the table's length, as a part whose small multiples are exact and the rest. */
  private static final double STEP_HIGH = 0x1.62e42feep-1 / (1 << TABLE_BITS);

  private static final double STEP_LOW = 0x1.a39ef35793c76p-33 / (1 << TABLE_BITS);

  /** Adding this rounds to a whole number, and leaves it in the low bits. */
  private static final double ROUNDER = 0x1.8p52;

  /** The exponential's argument is held within this, so that its result is a normal number. */
  private static final double LARGEST_EXPONENT = 700;

  /** A product of so many factors between 1 and 2 is finite. */
  private static final int FACTORS = 512;

  static {
    for (int k = 0; k < POWERS.length; k++) {
      long bits = Double.doubleToRawLongBits(StrictMath.pow(2, k / (double) POWERS.length));
      POWERS[k] = bits - ((long) k << (52 - TABLE_BITS));
    }
  }

  private LossLoops() {}

  /** Σ of the terms at x. They must have a {@link LossShape}. */
  static double value(LossShape shape, Terms terms, double[] x, int from, int to) {
    double[] a = terms.values(Coefficient.A);
    double[] b = terms.values(Coefficient.B);
    double[] c = terms.values(Coefficient.C);
    Interval slopes = Objects.requireNonNull(terms.sharedFunction()).slopes();
    double sum = 0;
    for (int at = from; at < to; at += FACTORS) {
      int end = Math.min(to, at + FACTORS);
      sum +=
          switch (shape) {
            case LOGISTIC ->
                c.length == 1
                    ? c[0] * logistic(a, b, x, at, end)
                    : weightedLogistic(a, b, c, x, at, end);
            case PARABOLA -> parabola(slopes.lower(), slopes.upper(), a, b, c, x, at, end);
            case KINK -> kink(slopes.lower(), slopes.upper(), a, b, c, x, at, end);
          };
    }
    return hasPolynomial(terms) ? sum + polynomial(terms, x, from, to) : sum;
  }

  /** The derivatives of terms whose shape is not a kink; {@code out} may be x. */
  static void gradient(LossShape shape, Terms terms, double[] x, double[] out, int from, int to) {
    for (int at = from; at < to; at += FACTORS) {
      int end = Math.min(to, at + FACTORS);
      if (shape == LossShape.LOGISTIC) {
        logisticSlopes(terms, x, out, at, end);
      } else {
        parabolaSlopes(terms, x, out, at, end);
      }
    }
  }

  /** Whether the terms are weighted logistic losses and no more. */
  static boolean plainLogistic(Terms terms) {
    return LossShape.of(terms) == LossShape.LOGISTIC
        && terms.pieces().isEmpty()
        && !hasPolynomial(terms);
  }

  /** The value of such terms and their derivatives, from one exponential each. Out is not x. */
  static double logisticPair(Terms terms, double[] x, double[] out, int from, int to) {
    double sum = 0;
    for (int at = from; at < to; at += FACTORS) {
      sum += fewLogisticPairs(terms, x, out, at, Math.min(to, at + FACTORS));
    }
    return sum;
  }

  /** Three short loops overlap their rows better than one long one. */
  private static double fewLogisticPairs(Terms terms, double[] x, double[] out, int from, int to) {
    double[] a = terms.values(Coefficient.A);
    double[] b = terms.values(Coefficient.B);
    double[] c = terms.values(Coefficient.C);
    for (int i = from; i < to; i++) {
      out[i] = exp(-Math.abs(at(a, i) * x[i] - at(b, i)));
    }
    double logarithms =
        c.length == 1 ? c[0] * logOfProduct(out, from, to) : weightedLogs(c, out, from, to);
    double linear = 0;
    for (int i = from; i < to; i++) {
      double argument = at(a, i) * x[i] - at(b, i);
      double positive = 0.5 + Math.copySign(0.5, argument);
      linear += at(c, i) * positive * argument;
      out[i] = at(c, i) * at(a, i) * (positive + (1 - positive) * out[i]) / (1 + out[i]);
    }
    return linear + logarithms;
  }

  private static double logOfProduct(double[] small, int from, int to) {
    double even = 0;
    double odd = (to - from) % 2 == 0 ? 0 : small[to - 1];
    for (int i = from; i + 1 < to; i += 2) {
      even = even * (1 + small[i]) + small[i];
      odd = odd * (1 + small[i + 1]) + small[i + 1];
    }
    return StrictMath.log1p(even * (1 + odd) + odd);
  }

  private static double weightedLogs(double[] c, double[] small, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += c[i] * log1p(small[i]);
    }
    return sum;
  }

  /**
   * Σ log(1 + e⁻ᵗ) is the logarithm of a product, which is kept less 1 for its small terms' sake.
   */
  private static double logistic(double[] a, double[] b, double[] x, int from, int to) {
    double linear = 0;
    double product = 0;
    for (int i = from; i < to; i++) {
      double argument = at(a, i) * x[i] - at(b, i);
      double small = exp(-Math.abs(argument));
      linear += Math.max(argument, 0);
      product = product * (1 + small) + small;
    }
    return linear + StrictMath.log1p(product);
  }

  private static double weightedLogistic(
      double[] a, double[] b, double[] c, double[] x, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      double argument = at(a, i) * x[i] - at(b, i);
      sum += c[i] * (Math.max(argument, 0) + log1p(exp(-Math.abs(argument))));
    }
    return sum;
  }

  private static double parabola(
      double least, double most, double[] a, double[] b, double[] c, double[] x, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      double argument = at(a, i) * x[i] - at(b, i);
      double slope = Math.max(least, Math.min(most, argument));
      sum += at(c, i) * (slope * (argument - slope / 2));
    }
    return sum;
  }

  private static double kink(
      double left, double right, double[] a, double[] b, double[] c, double[] x, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      double argument = at(a, i) * x[i] - at(b, i);
      sum += at(c, i) * Math.max(left * argument, right * argument);
    }
    return sum;
  }

  private static boolean hasPolynomial(Terms terms) {
    double[] d = terms.values(Coefficient.D);
    double[] e = terms.values(Coefficient.E);
    return d.length != 1 || e.length != 1 || d[0] != 0 || e[0] != 0;
  }

  private static double polynomial(Terms terms, double[] x, int from, int to) {
    double[] d = terms.values(Coefficient.D);
    double[] e = terms.values(Coefficient.E);
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += x[i] * (at(d, i) + at(e, i) * x[i] / 2);
    }
    return sum;
  }

  private static void logisticSlopes(Terms terms, double[] x, double[] out, int from, int to) {
    double[] a = terms.values(Coefficient.A);
    double[] b = terms.values(Coefficient.B);
    double[] c = terms.values(Coefficient.C);
    double[] d = terms.values(Coefficient.D);
    double[] e = terms.values(Coefficient.E);
    for (int i = from; i < to; i++) {
      double slope = at(c, i) * at(a, i) / (1 + exp(at(b, i) - at(a, i) * x[i]));
      out[i] = slope + (at(d, i) + at(e, i) * x[i]);
    }
  }

  private static void parabolaSlopes(Terms terms, double[] x, double[] out, int from, int to) {
    Interval slopes = Objects.requireNonNull(terms.sharedFunction()).slopes();
    double least = slopes.lower();
    double most = slopes.upper();
    double[] a = terms.values(Coefficient.A);
    double[] b = terms.values(Coefficient.B);
    double[] c = terms.values(Coefficient.C);
    double[] d = terms.values(Coefficient.D);
    double[] e = terms.values(Coefficient.E);
    for (int i = from; i < to; i++) {
      double slope = Math.max(least, Math.min(most, at(a, i) * x[i] - at(b, i)));
      out[i] = at(c, i) * at(a, i) * slope + at(d, i) + at(e, i) * x[i];
    }
  }

  /** eˣ = 2^(k/256)·eʳ, to about one unit in the last place. */
  static double exp(double x) {
    double held = Math.abs(x) > LARGEST_EXPONENT ? Math.copySign(LARGEST_EXPONENT, x) : x;
    double rounded = held * (1 / (STEP_HIGH + STEP_LOW)) + ROUNDER;
    long k = Double.doubleToRawLongBits(rounded);
    double whole = rounded - ROUNDER;
    double r = held - whole * STEP_HIGH - whole * STEP_LOW;
    double power =
        Double.longBitsToDouble(POWERS[(int) k & (POWERS.length - 1)] + (k << (52 - TABLE_BITS)));
    double square = r * r;
    return power + power * (r + square * (0.5 + r * (1.0 / 6) + square * (1.0 / 24)));
  }

  /** log(1 + x) for x from 0 to 1, by the series of 2·atanh(s) with s = x/(2 + x) ≤ 1/3. */
  static double log1p(double x) {
    double s = x / (2 + x);
    double z = s * s;
    double w = z * z;
    double v = w * w;
    double first = 2 + z * (2.0 / 3) + w * (2.0 / 5 + z * (2.0 / 7));
    double second = 2.0 / 9 + z * (2.0 / 11) + w * (2.0 / 13 + z * (2.0 / 15));
    double third = 2.0 / 17 + z * (2.0 / 19) + w * (2.0 / 21 + z * (2.0 / 23));
    double fourth = 2.0 / 25 + z * (2.0 / 27) + w * (2.0 / 29 + z * (2.0 / 31));
    return s * (first + v * (second + v * (third + v * fourth)));
  }

  private static double at(double[] values, int i) {
    return values[values.length == 1 ? 0 : i];
  }
}
