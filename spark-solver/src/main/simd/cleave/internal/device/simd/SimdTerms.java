package cleave.internal.device.simd;

import static cleave.internal.device.simd.Lanes.EXACT;
import static cleave.internal.device.simd.Lanes.SPECIES;
import static cleave.internal.device.simd.Lanes.WIDTH;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import cleave.function.BuiltInFunction;
import cleave.function.Interval;
import cleave.internal.device.LossShape;
import cleave.internal.term.Coefficient;
import cleave.internal.term.Terms;
import java.util.Objects;
import jdk.incubator.vector.DoubleVector;

/**
 * The prox of terms that have a {@link LossShape}, a chunk at a time. Each thread has its own
 * instance.
 */
final class SimdTerms {
  static final int CHUNK = 256;

  private final SimdLogistic logistic = new SimdLogistic();
  private final double[] a = new double[CHUNK];
  private final double[] b = new double[CHUNK];
  private final double[] c = new double[CHUNK];
  private final double[] d = new double[CHUNK];
  private final double[] e = new double[CHUNK];
  private final double[] point = new double[CHUNK];
  private final double[] argument = new double[CHUNK];
  private final double[] step = new double[CHUNK];

  /** The prox of {@code count} entries, a multiple of the register width and at most a chunk. */
  void prox(Terms terms, double[] v, double[] weights, double[] out, int at, int count) {
    BuiltInFunction h = fetch(terms, at, count);
    absorbPolynomial(v, weights, at, count);
    toArgument(count);
    LossShape shape = LossShape.of(terms);
    if (shape == LossShape.LOGISTIC) {
      logistic.prox(argument, step, count);
    } else {
      shrink(h.slopes(), shape == LossShape.PARABOLA ? 1 : 0, count);
    }
    fromArgument(count);
    clamp(terms, out, at, count);
  }

  private void clamp(Terms terms, double[] out, int at, int count) {
    copy(terms.values(Coefficient.LOWER), at, count, d);
    copy(terms.values(Coefficient.UPPER), at, count, e);
    for (int i = 0; i < count; i += WIDTH) {
      EXACT
          .cast(fromArray(SPECIES, point, i))
          .min(fromArray(SPECIES, e, i))
          .max(fromArray(SPECIES, d, i))
          .intoArray(out, at + i);
    }
  }

  private BuiltInFunction fetch(Terms terms, int at, int count) {
    copy(terms.values(Coefficient.A), at, count, a);
    copy(terms.values(Coefficient.B), at, count, b);
    copy(terms.values(Coefficient.C), at, count, c);
    copy(terms.values(Coefficient.D), at, count, d);
    copy(terms.values(Coefficient.E), at, count, e);
    return (BuiltInFunction) Objects.requireNonNull(terms.sharedFunction());
  }

  private static void copy(double[] values, int at, int count, double[] chunk) {
    if (values.length == 1) {
      DoubleVector value = EXACT.cast(broadcast(SPECIES, values[0]));
      for (int i = 0; i < count; i += WIDTH) {
        value.intoArray(chunk, i);
      }
    } else {
      System.arraycopy(values, at, chunk, 0, count);
    }
  }

  private void absorbPolynomial(double[] v, double[] weights, int at, int count) {
    for (int i = 0; i < count; i += WIDTH) {
      DoubleVector inverse =
          EXACT
              .cast(broadcast(SPECIES, 1))
              .div(EXACT.cast(fromArray(SPECIES, e, i)).add(fromArray(SPECIES, weights, at + i)));
      DoubleVector start = EXACT.cast(fromArray(SPECIES, v, at + i));
      start
          .sub(
              EXACT
                  .cast(fromArray(SPECIES, e, i))
                  .fma(start, fromArray(SPECIES, d, i))
                  .mul(inverse))
          .intoArray(point, i);
      EXACT.cast(fromArray(SPECIES, c, i)).mul(inverse).intoArray(step, i);
    }
  }

  private void toArgument(int count) {
    for (int i = 0; i < count; i += WIDTH) {
      DoubleVector slope = EXACT.cast(fromArray(SPECIES, a, i));
      slope.mul(fromArray(SPECIES, point, i)).sub(fromArray(SPECIES, b, i)).intoArray(argument, i);
      slope.mul(slope).mul(fromArray(SPECIES, step, i)).intoArray(step, i);
    }
  }

  /** Where the step is 0, h has no say, and the point stays. */
  private void fromArgument(int count) {
    for (int i = 0; i < count; i += WIDTH) {
      DoubleVector moved =
          EXACT
              .cast(fromArray(SPECIES, argument, i))
              .add(fromArray(SPECIES, b, i))
              .div(fromArray(SPECIES, a, i));
      moved
          .blend(
              fromArray(SPECIES, point, i),
              EXACT.cast(fromArray(SPECIES, step, i)).eq(broadcast(SPECIES, 0)))
          .intoArray(point, i);
    }
  }

  /** v less step times the slope at the result. A kink keeps an exact zero. */
  private void shrink(Interval slopes, double curved, int count) {
    DoubleVector least = EXACT.cast(broadcast(SPECIES, slopes.lower()));
    DoubleVector most = EXACT.cast(broadcast(SPECIES, slopes.upper()));
    for (int i = 0; curved != 0 && i < count; i += WIDTH) {
      EXACT
          .cast(fromArray(SPECIES, argument, i))
          .div(EXACT.cast(fromArray(SPECIES, step, i)).add(broadcast(SPECIES, 1)))
          .intoArray(c, i);
    }
    for (int i = 0; i < count; i += WIDTH) {
      DoubleVector v = EXACT.cast(fromArray(SPECIES, argument, i));
      DoubleVector inner = EXACT.cast(fromArray(SPECIES, c, i)).mul(broadcast(SPECIES, curved));
      inner
          .max(v.sub(most.mul(fromArray(SPECIES, step, i))))
          .min(v.sub(least.mul(fromArray(SPECIES, step, i))))
          .intoArray(argument, i);
    }
  }
}
