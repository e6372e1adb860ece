package cleave.internal.conic.finish;

import cleave.internal.linear.Dense;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Moves the centre of a {@link ConeModel} by Douglas-Rachford splitting. Each step solves the
 * linear rows exactly, so their scaling and conditioning cannot slow it or hide an error.
 */
final class ConeSteps {
  private final CurvedRows cones;
  private final Extrapolation extrapolation = new Extrapolation();

  /** Each cone's ρ, and where it began. */
  private final double[] weights;

  private final double[] firstWeights;
  private double[] slacks;
  private double[] duals;

  /** The centre when the weights were last looked at. */
  private ConeModel.Centre marked;

  private int steps;
  private int nextLook = ConeTuning.PERIOD;

  ConeSteps(CurvedRows cones, double[] nearSlacks, double[] nearDuals) {
    this.cones = cones;
    slacks = cones.nearest(nearSlacks);
    duals = cones.nearestDual(nearDuals);
    weights =
        IntStream.range(0, cones.count()).mapToDouble(k -> dualSize(k) / slackSize(k)).toArray();
    firstWeights = weights.clone();
    marked = centre();
  }

  private double slackSize(int cone) {
    return cones.norm(slacks, cone) + ConeTuning.FLOOR * cones.slackSizes[cone];
  }

  private double dualSize(int cone) {
    return cones.norm(duals, cone) + ConeTuning.FLOOR * cones.dualSizes[cone];
  }

  ConeModel.Centre centre() {
    return new ConeModel.Centre(
        slacks,
        duals,
        cones.each(k -> weights[k]),
        cones.each(k -> Math.min(slackSize(k), dualSize(k) / weights[k])),
        cones.each(k -> 2 * Math.min(dualSize(k), cones.dualSizes[k])));
  }

  /** Splits s − ȳ/ρ into a new s̄ and ȳ, given the slacks s of the model's solution. */
  void advance(double[] found) {
    double[] roots = cones.each(k -> Math.sqrt(weights[k]));
    double[] image = new double[found.length];
    Arrays.setAll(image, i -> roots[i] * found[i] - duals[i] / roots[i]);
    double[] next = extrapolation.next(image, Dense.times(1, roots, Dense.minus(found, slacks)));
    double[] inside = cones.nearest(next);
    slacks = IntStream.range(0, next.length).mapToDouble(i -> inside[i] / roots[i]).toArray();
    duals = Dense.times(1, roots, Dense.minus(inside, next));
    if (++steps >= nextLook) {
      nextLook = steps + ConeTuning.PERIOD + steps / ConeTuning.SLOWING;
      reweigh();
    }
  }

  /** Takes each ρ half of the way to how far its dual has moved, over how far its slack has. */
  private void reweigh() {
    double[] slackMove = Dense.minus(slacks, marked.slacks());
    double[] dualMove = Dense.minus(duals, marked.duals());
    for (int k = 0; k < weights.length; k++) {
      double factor = Math.sqrt(cones.norm(dualMove, k) / cones.norm(slackMove, k) / weights[k]);
      double weight =
          within(
              firstWeights[k],
              ConeTuning.RANGE,
              weights[k] * within(1, ConeTuning.MOST_MOVE, factor));
      if (Math.max(weight / weights[k], weights[k] / weight) > ConeTuning.LEAST_MOVE) {
        weights[k] = weight;
        extrapolation.forget();
      }
    }
    marked = centre();
  }

  private static double within(double centre, double factor, double value) {
    return Math.max(centre / factor, Math.min(centre * factor, value));
  }
}
