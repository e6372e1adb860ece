package cleave.internal.graph.finish;

import cleave.function.BuiltInFunction;
import cleave.function.Interval;
import cleave.internal.term.Coefficient;
import cleave.internal.term.FunctionKind;
import cleave.internal.term.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Terms, each taken apart into {@link Bend}s and a part with two exact derivatives. */
final class TermParts {
  private enum Curve {
    NONE,
    SQUARE,
    LOGISTIC,
    EXP
  }

  private final Terms terms;
  private final Curve[] curves;
  private final double[] slopes;
  private final List<Bend> kinks = new ArrayList<>();

  /** Bounds are widened by the share {@code give}; an entry that is fixed has none if that is 0. */
  TermParts(Terms terms, double give) {
    this.terms = terms;
    this.curves = new Curve[terms.size()];
    this.slopes = new double[terms.size()];
    for (int i = 0; i < terms.size(); i++) {
      slopes[i] = terms.get(Coefficient.D, i);
      curves[i] = Curve.NONE;
      Interval domain = terms.domain(i);
      if (give > 0 || domain.lower() < domain.upper()) {
        if (a(i) != 0 && terms.function(i) instanceof BuiltInFunction h) {
          split(i, h);
        }
        addBound(i, -1, domain.lower(), give);
        addBound(i, 1, domain.upper(), give);
      }
    }
  }

  static boolean known(Terms terms) {
    return terms.pieces().isEmpty()
        && IntStream.range(0, terms.size()).allMatch(i -> terms.kind(i) != FunctionKind.OTHER);
  }

  private void split(int i, BuiltInFunction h) {
    double size = Math.abs(a(i));
    double at = anchor(i);
    double width = h.parameter() / size;
    double one = c(i) * a(i) * h.slopes().lower();
    double other = c(i) * a(i) * h.slopes().upper();
    double least = Math.min(one, other);
    double most = Math.max(one, other);
    double softness = 1 / (c(i) * size * size);
    switch (terms.kind(i)) {
      case SQUARE -> curves[i] = Curve.SQUARE;
      case LOGISTIC -> curves[i] = Curve.LOGISTIC;
      case EXP -> curves[i] = Curve.EXP;
      case LINE -> slopes[i] += least;
      case KINK -> {
        // From the flatter side, so that a hinge's slope near 0 keeps its digits.
        boolean rising = Math.abs(least) <= Math.abs(most);
        slopes[i] += rising ? least : most;
        kinks.add(new Bend(i, rising ? 1 : -1, at, most - least, 0));
      }
      case EPSILON_INSENSITIVE -> {
        kinks.add(new Bend(i, 1, at + width, most, 0));
        kinks.add(new Bend(i, -1, at - width, most, 0));
      }
      case HUBER -> {
        slopes[i] += least;
        kinks.add(new Bend(i, 1, at - width, most - least, softness));
      }
      case SQUARED_HINGE ->
          kinks.add(new Bend(i, Math.signum(a(i)), at, Double.POSITIVE_INFINITY, softness / 2));
      default -> {} // an indicator, which its domain describes
    }
  }

  private void addBound(int i, double sign, double end, double give) {
    if (Double.isFinite(end)) {
      kinks.add(new Bend(i, sign, end + sign * give * Math.abs(end), Double.POSITIVE_INFINITY, 0));
    }
  }

  List<Bend> kinks() {
    return kinks;
  }

  /** The y at which h's argument is 0. */
  double anchor(int i) {
    return a(i) == 0 ? 0 : terms.get(Coefficient.B, i) / a(i);
  }

  /** The first derivative, without the kinks. */
  double slope(int i, WideVector y) {
    double t = argument(i, y);
    double own =
        switch (curves[i]) {
          case NONE -> 0;
          case SQUARE -> t;
          case LOGISTIC -> 1 / (1 + Math.exp(-t));
          case EXP -> Math.exp(t);
        };
    return c(i) * a(i) * own + slopes[i] + terms.get(Coefficient.E, i) * y.get(i);
  }

  /** The second derivative, without the kinks. */
  double curvature(int i, WideVector y) {
    double t = argument(i, y);
    double own =
        switch (curves[i]) {
          case NONE -> 0;
          case SQUARE -> 1;
          case LOGISTIC -> 1 / (2 + 2 * Math.cosh(t));
          case EXP -> Math.exp(t);
        };
    return c(i) * a(i) * a(i) * own + terms.get(Coefficient.E, i);
  }

  /** Whether the term's curvature changes exponentially, so that a quadratic model is local. */
  boolean exponential(int i) {
    return curves[i] == Curve.LOGISTIC || curves[i] == Curve.EXP;
  }

  /** The change of y over which an exponential term changes by its own size; 0 for other terms. */
  double unit(int i) {
    return exponential(i) ? 1 / Math.abs(a(i)) : 0;
  }

  /** How far an exponential term rises above its tangent over a change of y. */
  double excess(int i, WideVector y, double change) {
    double t = argument(i, y);
    double step = a(i) * change;
    if (curves[i] == Curve.EXP) {
      double power = Math.exp(t);
      return c(i)
          * (step > 1
              ? Math.exp(t + step) - power * (1 + step)
              : power * (Math.expm1(step) - step));
    }
    step = t > 0 ? -step : step; // log(1 + eᵗ) less t is its own mirror image
    t = -Math.abs(t);
    double share = 1 / (1 + Math.exp(-t));
    double rise =
        step > 1
            ? terms.function(i).value(t + step) - terms.function(i).value(t)
            : Math.log1p(share * Math.expm1(step));
    return c(i) * (rise - share * step);
  }

  /** The change of an exponential term's argument, as a share of that argument or of 1. */
  double stride(int i, WideVector y, double change) {
    return exponential(i) ? Math.abs(a(i) * change) / Math.max(1, Math.abs(argument(i, y))) : 0;
  }

  private double argument(int i, WideVector y) {
    return a(i) * y.minus(i, anchor(i));
  }

  private double a(int i) {
    return terms.get(Coefficient.A, i);
  }

  private double c(int i) {
    return terms.get(Coefficient.C, i);
  }
}
