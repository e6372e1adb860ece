package cleave.internal.graph.smooth;

import cleave.internal.device.Kernels;

/**
 * Judges trial points by Armijo's rule, and chooses the lengths of steps. Where the objective along
 * a step is close to a parabola, it can also find the least point and its gradient with no pass.
 * That makes successive steps conjugate, and saves the pass of a step that went too far.
 */
final class LineSearch {
  private final Kernels kernels = Kernels.best();
  private final KinkedTerms g;
  private final int n;
  private final double[] step;

  /** The first length to try: what has lately been best. */
  private double stride = 1;

  private double pull;
  private double promised;
  private double bend;
  private double change;
  private double rounding;

  LineSearch(KinkedTerms g, int n) {
    this.g = g;
    this.n = n;
    this.step = new double[n];
  }

  double stride() {
    return stride;
  }

  void reset() {
    stride = 1;
  }

  /** Takes a trial point; returns the objective's change if its smooth part were linear. */
  double propose(SmoothPoint from, SmoothPoint trial) {
    kernels.combine(1, trial.x, -1, from.x, step, 0, n);
    pull = kernels.dot(from.gradient, 0, step, 0, n);
    promised = pull + g.change(from.x, trial.x, step);
    return promised;
  }

  /** Whether the trial, now evaluated, gains enough. Gradients tell where rounding hides that. */
  boolean sufficient(SmoothPoint from, SmoothPoint trial) {
    bend = kernels.dot(trial.gradient, 0, step, 0, n) - pull;
    change = trial.merit - from.merit;
    rounding = SmoothTuning.ROUNDING * Math.abs(from.merit);
    double fall = Math.abs(change) <= rounding ? promised + bend / 2 : change;
    return fall <= SmoothTuning.ARMIJO * promised;
  }

  /** Whether the values and the gradients at both ends fit one parabola. */
  boolean parabolic(SmoothPoint from) {
    double misfit = Math.abs(promised + bend / 2 - change - from.lead);
    return bend > 0 && Double.isFinite(bend) && misfit <= SmoothTuning.PARABOLIC * bend + rounding;
  }

  /** The share of a rejected step to try next. */
  double shrinkage() {
    double least = promised / (2 * (promised - change));
    return least > SmoothTuning.LEAST_SHRINK
        ? Math.min(least, SmoothTuning.MOST_SHRINK)
        : SmoothTuning.LEAST_SHRINK;
  }

  /** Moves the stride halfway, geometrically, to this step's best length. */
  void learn() {
    if (bend > 0) {
      double moved = stride * Math.sqrt(-promised / bend);
      stride = Math.max(SmoothTuning.LEAST_STRIDE, Math.min(SmoothTuning.MOST_STRIDE, moved));
    }
  }

  /** Moves the trial to the parabola's least point. Only a smooth g lets it pass the trial. */
  void interpolate(SmoothPoint from, SmoothPoint trial) {
    double length = Math.min(-promised / bend, g.smooth() ? SmoothTuning.FARTHEST : 1);
    kernels.combine(1, from.x, length, step, trial.x, 0, n);
    kernels.combine(length, trial.gradient, 1 - length, from.gradient, trial.gradient, 0, n);
    g.slopes(trial.x, trial.gradient, trial.slope);
    double estimate = trial.merit + (length - 1) * (promised + (length + 1) * bend / 2);
    trial.merit = Math.min(trial.merit, from.merit);
    trial.lead = trial.merit - estimate;
  }
}
