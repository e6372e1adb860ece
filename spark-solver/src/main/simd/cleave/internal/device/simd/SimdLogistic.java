package cleave.internal.device.simd;

import static cleave.internal.device.simd.Lanes.EXACT;
import static cleave.internal.device.simd.Lanes.SPECIES;
import static cleave.internal.device.simd.Lanes.WIDTH;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The logistic function's prox on whole registers. The exponential is our own polynomial: the JDK's
 * differs in its last bits between interpreted and compiled code.
 */
final class SimdLogistic {
  private static final double LN2_HIGH = 0x1.62e42feep-1;
  private static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  /**
   * Adding this rounds to a whole number, and leaves it, plus the exponent's bias, in the low bits.
   */
  private static final double ROUNDER = 0x1.8p52 + 1023;

  /** Taylor's series of eʳ for |r| ≤ ln 2 / 2, from the highest power. */
  private static final double[] EXP_SERIES = new double[14];

  static {
    double term = 1;
    for (int k = 0; k < EXP_SERIES.length; k++) {
      EXP_SERIES[EXP_SERIES.length - 1 - k] = term;
      term /= k + 1;
    }
  }

  private final double[] target = new double[SimdTerms.CHUNK];
  private final double[] root = new double[SimdTerms.CHUNK];
  private final double[] reduced = new double[SimdTerms.CHUNK];
  private final double[] twoPower = new double[SimdTerms.CHUNK];
  private final double[] power = new double[SimdTerms.CHUNK];

  /** Replaces v by the x with x + step·σ(x) = v, by the scalar version's method. */
  void prox(double[] v, double[] step, int count) {
    reflect(v, step, count);
    for (int i = 0; i < count; i++) {
      if (step[i] > 8) {
        double z = target[i] + roughLog(step[i]);
        root[i] = z > 1 ? Math.min(root[i], roughLog((z - roughLog(z)) / step[i])) : root[i];
      }
    }
    boolean moving = true;
    for (int sweep = 0; sweep < 50 && moving; sweep++) {
      exp(root, count);
      moving = newton(step, count);
    }
    restore(v, step, count);
  }

  private void reflect(double[] v, double[] step, int count) {
    for (int i = 0; i < count; i += WIDTH) {
      DoubleVector nearer =
          EXACT
              .cast(fromArray(SPECIES, v, i))
              .min(EXACT.cast(fromArray(SPECIES, step, i)).sub(fromArray(SPECIES, v, i)));
      nearer.intoArray(target, i);
      nearer.min(broadcast(SPECIES, 0)).intoArray(root, i);
    }
  }

  private void restore(double[] v, double[] step, int count) {
    for (int i = 0; i < count; i++) {
      v[i] = Math.copySign(root[i], v[i] - step[i] / 2);
    }
  }

  /** One Newton step, with both sides multiplied by (1 + eˣ)² so that it takes one division. */
  private boolean newton(double[] step, int count) {
    DoubleVector largest = broadcast(SPECIES, 0);
    for (int i = 0; i < count; i += WIDTH) {
      DoubleVector sum = EXACT.cast(fromArray(SPECIES, power, i)).add(broadcast(SPECIES, 1));
      DoubleVector pull = EXACT.cast(fromArray(SPECIES, power, i)).mul(fromArray(SPECIES, step, i));
      DoubleVector change =
          EXACT
              .cast(fromArray(SPECIES, root, i))
              .sub(fromArray(SPECIES, target, i))
              .fma(sum, pull)
              .mul(sum)
              .div(sum.fma(sum, pull));
      EXACT
          .cast(fromArray(SPECIES, root, i))
          .sub(change)
          .min(broadcast(SPECIES, 0))
          .intoArray(root, i);
      largest = change.abs().max(largest);
    }
    EXACT.cast(largest).intoArray(reduced, 0);
    boolean moving = false;
    for (int lane = 0; lane < WIDTH; lane++) {
      moving |= reduced[lane] > 1e-8; // below that, the error is under its square
    }
    return moving;
  }

  /** power = eˣ for x ≤ 0, held at 1e-304 from below. */
  private void exp(double[] x, int count) {
    split(x, count);
    series(count);
    for (int i = 0; i < count; i += WIDTH) {
      DoubleVector scale =
          EXACT
              .cast(fromArray(SPECIES, twoPower, i))
              .reinterpretAsLongs()
              .lanewise(VectorOperators.LSHL, 52)
              .reinterpretAsDoubles();
      EXACT.cast(fromArray(SPECIES, power, i)).mul(scale).intoArray(power, i);
    }
  }

  /** x = k·ln 2 + reduced, with k in the low bits of twoPower. */
  private void split(double[] x, int count) {
    for (int i = 0; i < count; i += WIDTH) {
      DoubleVector argument = EXACT.cast(fromArray(SPECIES, x, i)).max(broadcast(SPECIES, -700));
      DoubleVector rounded =
          argument.fma(broadcast(SPECIES, 1 / (LN2_HIGH + LN2_LOW)), broadcast(SPECIES, ROUNDER));
      DoubleVector whole = rounded.sub(broadcast(SPECIES, ROUNDER));
      whole
          .fma(broadcast(SPECIES, -LN2_LOW), whole.fma(broadcast(SPECIES, -LN2_HIGH), argument))
          .intoArray(reduced, i);
      rounded.intoArray(twoPower, i);
    }
  }

  /** power = the series at reduced, by Horner's rule on two registers at a time. */
  private void series(int count) {
    for (int i = 0; i < count; i += 2 * WIDTH) {
      DoubleVector left = EXACT.cast(fromArray(SPECIES, reduced, i));
      DoubleVector right = EXACT.cast(fromArray(SPECIES, reduced, i + WIDTH));
      DoubleVector leftSum = broadcast(SPECIES, 0);
      DoubleVector rightSum = leftSum;
      for (double coefficient : EXP_SERIES) {
        leftSum = left.fma(leftSum, broadcast(SPECIES, coefficient));
        rightSum = right.fma(rightSum, broadcast(SPECIES, coefficient));
      }
      EXACT.cast(leftSum).intoArray(power, i);
      EXACT.cast(rightSum).intoArray(power, i + WIDTH);
    }
  }

  /** log x to within 0.06, read off its bits; good enough for a first guess. */
  private static double roughLog(double x) {
    return (Double.doubleToRawLongBits(x) - Double.doubleToRawLongBits(1)) * (LN2_HIGH * 0x1p-52);
  }
}
