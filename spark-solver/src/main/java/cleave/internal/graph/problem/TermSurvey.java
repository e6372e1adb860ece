package cleave.internal.graph.problem;

import cleave.function.Interval;
import cleave.function.SmoothFunction;
import cleave.internal.term.Coefficient;
import cleave.internal.term.Terms;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What a sum of terms looks like, for choosing a first metric.
 *
 * @param loss every term is finite everywhere, and smooth or of bounded slope
 * @param smooth every term is differentiable
 * @param quadratic every term is a parabola or constant
 * @param boundedBelow no term falls at a steady rate for ever
 * @param kinks the number of terms with a kink or a bound
 * @param anchorSquares Σ weight·(distance to the term's kink or bound)²
 * @param slopeSquares Σ (typical slope)²/weight
 * @param curvature Σ curvature/weight
 */
public record TermSurvey(
    boolean loss,
    boolean smooth,
    boolean quadratic,
    boolean boundedBelow,
    long kinks,
    double anchorSquares,
    double slopeSquares,
    double curvature)
    implements Serializable {
  private static final TermSurvey EMPTY = new TermSurvey(true, true, true, true, 0, 0, 0, 0);

  /** Surveys the terms around a point, in the metric of the weights. */
  public static TermSurvey of(Terms terms, double[] at, IntToDoubleFunction weights) {
    SmoothFunction shared = terms.tameLoss();
    if (shared != null && terms.pieces().isEmpty()) {
      return ofLoss(shared, terms, at, weights);
    }
    boolean loss = terms.pieces().isEmpty();
    boolean smooth = loss;
    boolean quadratic = loss;
    long kinks = 0;
    double anchors = 0;
    double slopes = 0;
    double curvatures = 0;
    for (int i = 0; i < terms.size(); i++) {
      double weight = weights.applyAsDouble(i);
      double near = terms.tamed(i, at[i]);
      double curvature = terms.curvature(i, near);
      double slope;
      if (terms.smooth(i)) {
        slope = terms.derivative(i, near);
        quadratic = quadratic && terms.quadratic(i) && (curvature > 0 || slope == 0);
        loss &= curvature > 0 || slope == 0;
      } else {
        smooth = false;
        quadratic = false;
        loss &= Double.isFinite(slopeRange(terms, i));
        kinks++;
        anchors += weight * Math.pow(anchor(terms, i, at[i]) - at[i], 2);
        boolean indicator =
            terms.function(i).value(terms.function(i).prox(1, 1)) == 0
                && !Double.isFinite(slopeRange(terms, i));
        slope =
            Math.abs(terms.derivative(i, near))
                + (indicator
                    ? 0
                    : terms.get(Coefficient.C, i) * Math.abs(terms.get(Coefficient.A, i)));
      }
      slopes += slope * slope / weight;
      curvatures += curvature / weight;
    }
    return new TermSurvey(
        loss, smooth, quadratic, boundedBelow(terms), kinks, anchors, slopes, curvatures);
  }

  /** The same for a loss, which may have millions of rows, with no question asked of each. */
  private static TermSurvey ofLoss(
      SmoothFunction h, Terms terms, double[] at, IntToDoubleFunction weights) {
    double[] a = terms.values(Coefficient.A);
    double[] b = terms.values(Coefficient.B);
    double[] c = terms.values(Coefficient.C);
    boolean loss = true;
    double slopes = 0;
    double curvatures = 0;
    for (int i = 0, size = terms.size(); i < size; i++) {
      double inner = a[a.length == 1 ? 0 : i];
      double outer = c[c.length == 1 ? 0 : i] * inner;
      double argument = inner * at[i] - b[b.length == 1 ? 0 : i];
      double slope = outer * h.derivative(argument);
      double curvature = outer * inner * h.curvature(argument);
      double weight = weights.applyAsDouble(i);
      loss &= curvature > 0 || slope == 0;
      slopes += slope * slope / weight;
      curvatures += curvature / weight;
    }
    return new TermSurvey(
        loss, true, loss && terms.quadratic(0), boundedBelow(terms), 0, 0, slopes, curvatures);
  }

  public static TermSurvey total(List<TermSurvey> parts) {
    return parts.stream().reduce(EMPTY, TermSurvey::plus);
  }

  public TermSurvey plus(TermSurvey other) {
    return new TermSurvey(
        loss && other.loss,
        smooth && other.smooth,
        quadratic && other.quadratic,
        boundedBelow && other.boundedBelow,
        kinks + other.kinks,
        anchorSquares + other.anchorSquares,
        slopeSquares + other.slopeSquares,
        curvature + other.curvature);
  }

  /** Whether no term falls at a steady rate for ever. */
  public static boolean boundedBelow(Terms terms) {
    return IntStream.range(0, terms.representatives()).allMatch(i -> terms.slopes(i).contains(0));
  }

  /** How much the slope of a term changes from end to end. */
  static double slopeRange(Terms terms, int i) {
    Interval slopes = terms.slopes(i);
    return slopes.upper() - slopes.lower();
  }

  /** The nearer finite end of the domain, or else the point where h's argument is 0. */
  private static double anchor(Terms terms, int i, double at) {
    Interval domain = terms.domain(i);
    double end =
        Math.abs(domain.lower() - at) < Math.abs(domain.upper() - at)
            ? domain.lower()
            : domain.upper();
    if (Math.abs(end) < 1e15) {
      return end;
    }
    double slope = terms.get(Coefficient.A, i);
    return slope == 0 ? at : terms.get(Coefficient.B, i) / slope;
  }
}
