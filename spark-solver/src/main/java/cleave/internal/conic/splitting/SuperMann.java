package cleave.internal.conic.splitting;

import cleave.internal.graph.check.Outcome;

/**
 * A line search from u along a quasi-Newton direction d. The trial w = u + αd is taken blindly if
 * the residual has fallen enough since the last such step (K0), or if it lowers the residual (K1).
 * Otherwise, if F(w) separates u from the fixed points, u moves across that hyperplane (K2).
 */
final class SuperMann implements Scheme {
  private static final double LEAST_SHRINKAGE = 0.5; // of the point, in a blind step
  private static final double DECREASE = 0.9999; // c₁: the decrease that a K1 step needs
  private static final double DECAY = 0.999; // q: of the slack in the bound on K1 steps
  private static final double SEPARATION = 0.01; // σ: what a K2 step needs
  private static final int MAX_HALVINGS = 4; // of α, before the plain step is taken

  private final StateAlgebra space;
  private final QuasiNewton directions;
  private final double relaxation;
  private final int direction;
  private final int trial;
  private final int step;
  private final int trialStep;

  /** Whether {@link #step} is F(u), so that the next evaluation is a trial. */
  private boolean searching;

  private int halvings;
  private double residual;
  private double size;

  /** η: the residual at the last blind step. */
  private double blindResidual;

  private double safeResidual;
  private double slack;

  SuperMann(StateAlgebra space, QuasiNewton directions, double relaxation) {
    this.space = space;
    this.directions = directions;
    this.relaxation = relaxation;
    direction = space.allocate();
    trial = space.allocate();
    step = space.allocate();
    trialStep = space.allocate();
  }

  @Override
  public void restart() {
    directions.forget();
    searching = false;
    blindResidual = Double.NaN;
  }

  @Override
  public Outcome advance() {
    return searching ? tryDirection() : evaluateIterate();
  }

  private Outcome evaluateIterate() {
    space.evaluate(StateAlgebra.START, step);
    int at = space.products(step, step);
    space.products(StateAlgebra.START, StateAlgebra.START);
    double[] sums = space.run();
    if (!Double.isFinite(sums[at])) {
      return Outcome.BROKEN;
    }
    if (Double.isNaN(blindResidual)) {
      blindResidual = Math.sqrt(sums[at]);
      safeResidual = blindResidual;
      slack = blindResidual;
    }
    return arrive(Math.sqrt(sums[at]), Math.sqrt(sums[at + 1]));
  }

  private Outcome arrive(double newResidual, double newSize) {
    residual = newResidual;
    size = newSize;
    slack *= DECAY;
    space.setResidual(residual);
    directions.propose(step, direction);
    searching = true;
    halvings = 0;
    return Outcome.SETTLED;
  }

  private Outcome tryDirection() {
    double length = Math.scalb(1.0, -halvings);
    space.combine(trial, 1, StateAlgebra.START, length, direction);
    space.evaluate(trial, trialStep);
    int at = space.products(trialStep, trialStep, direction);
    space.products(trial, trial);
    double[] sums = space.run();
    double square = sums[at];
    if (!Double.isFinite(square)) {
      return Outcome.BROKEN;
    }
    double trialResidual = Math.sqrt(square);
    double separation = square + length * sums[at + 1];
    double trialSize = Math.sqrt(sums[at + 2]);
    // Any step towards 0 lowers the embedding's residual, so that part of a decrease does not
    // count.
    double shrinkage = Math.min(1, trialSize / size);
    boolean blind =
        halvings == 0
            && residual <= directions.blindDecrease() * blindResidual
            && shrinkage >= LEAST_SHRINKAGE;
    if (blind || (residual <= safeResidual && trialResidual <= DECREASE * shrinkage * residual)) {
      blindResidual = blind ? residual : blindResidual;
      safeResidual = blind ? safeResidual : trialResidual + slack;
      directions.learn(length, direction, step, trialStep);
      space.copy(trial, StateAlgebra.START);
      space.copy(trialStep, step);
      return arrive(trialResidual, trialSize);
    }
    boolean separates = square > 0 && separation >= SEPARATION * residual * trialResidual;
    if (!separates && halvings < MAX_HALVINGS) {
      halvings++;
      return Outcome.PASSING;
    }
    directions.learn(length, direction, step, trialStep);
    // As α falls to 0 the K2 step becomes the plain one, so that ends a long search.
    space.combine(
        StateAlgebra.START,
        1,
        StateAlgebra.START,
        relaxation * (separates ? separation / square : 1),
        separates ? trialStep : step);
    searching = false;
    return Outcome.PASSING;
  }
}
