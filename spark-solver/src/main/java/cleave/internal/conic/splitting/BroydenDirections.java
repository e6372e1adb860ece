package cleave.internal.conic.splitting;

import java.util.Arrays;

/**
 * Broyden's inverse H = (I + z̃ₖzₖ')…(I + z̃₁z₁'), emptied when its memory is full. Powell's
 * damping keeps it from becoming singular. The driver keeps the products zᵢ·z̃ⱼ, so applying H
 * takes one round however many factors it has.
 */
final class BroydenDirections implements QuasiNewton {
  private static final double BLIND_DECREASE = 0.1; // only a large decrease earns a blind step

  /** The least |z·Hξ|/‖z‖² that is taken undamped. */
  private static final double DAMPING = 0.1;

  private final StateAlgebra space;
  private final int[] moves;
  private final int[] updates;
  private final double[][] cross;
  private int stored;

  /** Whether slot {@link #stored} holds a new z, and ξ in place of its z̃. */
  private boolean pending;

  BroydenDirections(StateAlgebra space, int memory) {
    this.space = space;
    moves = space.allocate(memory);
    updates = space.allocate(memory);
    cross = new double[memory][];
  }

  @Override
  public double blindDecrease() {
    return BLIND_DECREASE;
  }

  @Override
  public void forget() {
    stored = 0;
    pending = false;
  }

  @Override
  public void learn(double length, int direction, int step, int trialStep) {
    stored %= moves.length;
    space.combine(moves[stored], new int[] {direction}, new double[] {length});
    space.combine(updates[stored], 1, step, -1, trialStep);
    pending = true;
  }

  @Override
  public void propose(int step, int direction) {
    if (!pending) {
      space.copy(step, direction);
      return;
    }
    pending = false;
    int slot = stored;
    int[] held = Arrays.copyOf(moves, slot + 1);
    int ofChange = space.products(updates[slot], held);
    int ofStep = space.products(step, held);
    int ofMove = space.products(moves[slot], Arrays.copyOf(updates, slot));
    int square = space.products(moves[slot], moves[slot]);
    double[] sums = space.run();
    cross[slot] = Arrays.copyOfRange(sums, ofMove, ofMove + slot);
    double[] factors = apply(sums, ofChange, slot + 1);
    double gamma = factors[slot] / sums[square];
    double theta =
        Math.abs(gamma) >= DAMPING ? 1 : (1 - (gamma < 0 ? -DAMPING : DAMPING)) / (1 - gamma);
    // z̃ = (z − Hξ̃)/(z·Hξ̃), where Hξ̃ = (1 − θ)z + θHξ.
    double multiple = theta / (sums[square] * (1 - theta + theta * gamma));
    if (Double.isFinite(multiple)) {
      space.addTo(updates[slot], updates[slot], Arrays.copyOf(factors, slot), updates);
      space.combine(updates[slot], multiple, moves[slot], -multiple, updates[slot]);
      stored++;
    }
    space.addTo(direction, step, apply(sums, ofStep, stored), updates);
  }

  /** The factors of Hr = r + Σ factorᵢ z̃ᵢ, from the products zᵢ·r at the offset. */
  private double[] apply(double[] sums, int offset, int count) {
    double[] factors = Arrays.copyOfRange(sums, offset, offset + count);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < i; j++) {
        factors[i] += factors[j] * cross[i][j];
      }
    }
    return factors;
  }
}
