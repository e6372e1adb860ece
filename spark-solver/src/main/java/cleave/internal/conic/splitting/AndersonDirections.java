package cleave.internal.conic.splitting;

import cleave.internal.linear.SmallSystems;
import java.util.Arrays;

/** d = F + (Z − Ξ)t, where t minimises ‖Ξt − F‖ over the last pairs. */
final class AndersonDirections implements QuasiNewton {
  private static final double BLIND_DECREASE = 0.99; // almost any decrease earns a blind step
  private static final double REGULARISATION = 1e-10; // of the least-squares problem

  private final StateAlgebra space;
  private final int memory;
  private final int[] changes;
  private final int[] corrections;
  private final double[] gram;
  private int learnt;

  AndersonDirections(StateAlgebra space, int memory) {
    this.space = space;
    this.memory = memory;
    changes = space.allocate(memory);
    corrections = space.allocate(memory);
    gram = new double[memory * memory];
  }

  @Override
  public double blindDecrease() {
    return BLIND_DECREASE;
  }

  @Override
  public void forget() {
    learnt = 0;
  }

  @Override
  public void learn(double length, int direction, int step, int trialStep) {
    int slot = learnt++ % memory;
    space.combine(changes[slot], 1, step, -1, trialStep);
    space.combine(corrections[slot], length, direction, -1, changes[slot]);
  }

  @Override
  public void propose(int step, int direction) {
    int stored = Math.min(learnt, memory);
    if (stored == 0) {
      space.copy(step, direction);
      return;
    }
    int slot = (learnt - 1) % memory;
    int[] held = Arrays.copyOf(changes, stored);
    int row = space.products(changes[slot], held);
    int right = space.products(step, held);
    int square = space.products(step, step);
    double[] sums = space.run();
    for (int k = 0; k < stored; k++) {
      gram[k * memory + slot] = sums[row + k];
      gram[slot * memory + k] = sums[row + k];
    }
    double[] matrix = new double[stored * stored];
    for (int k = 0; k < stored; k++) {
      System.arraycopy(gram, k * memory, matrix, k * stored, stored);
      matrix[k * stored + k] += REGULARISATION * (gram[k * memory + k] + sums[square]);
    }
    double[] factors =
        SmallSystems.solve(matrix, Arrays.copyOfRange(sums, right, right + stored))
            .orElseGet(() -> new double[0]);
    space.addTo(direction, step, factors, corrections);
  }
}
