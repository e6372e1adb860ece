package cleave.internal.graph.smooth;

import cleave.internal.graph.check.RowFigures;
import java.util.OptionalDouble;

/**
 * Decides when a smoothed loss takes new multipliers, and how much stiffer it then becomes. New
 * multipliers raise the dual function by about half the weighted square of Ax − h. They are due
 * once a step on x gains far less than that.
 */
final class Multipliers {
  private double lastMismatch = Double.POSITIVE_INFINITY;
  private double recentGain;
  private int steps;

  /** Takes in what a step on x promised to gain. */
  void stepped(double gain) {
    recentGain = steps++ == 0 ? gain : recentGain + SmoothTuning.RECENT * (gain - recentGain);
  }

  /** Takes in that no step on x could gain anything. */
  void stalled() {
    steps = Math.max(steps, SmoothTuning.LEAST_INNER);
    recentGain = 0;
  }

  /**
   * If they are due, the factor for the row weights.
   *
   * @param error the worst relative error of the point, of which the smoothing must cause a part
   */
  OptionalDouble due(RowFigures rows, double objective, double error, double stiffness) {
    double mismatch = rows.mismatchSquare();
    double own =
        Math.max(Math.abs(rows.slack() / objective), Math.sqrt(mismatch / rows.pointSquare()));
    if (steps < SmoothTuning.LEAST_INNER
        || recentGain > SmoothTuning.INNER * stiffness * mismatch
        || (recentGain > 0 && own < SmoothTuning.OWN_ERROR * error)) {
      return OptionalDouble.empty();
    }
    boolean stiffens =
        mismatch > SmoothTuning.OUTER_GAIN * lastMismatch
            && steps < SmoothTuning.EASY_INNER
            && stiffness < SmoothTuning.STIFFEST;
    lastMismatch = mismatch;
    steps = 0;
    return OptionalDouble.of(stiffens ? SmoothTuning.STIFFER : 1);
  }
}
