package cleave.internal.conic.presolve;

import cleave.internal.primitive.IdIndex;
import cleave.internal.primitive.Words;

/**
 * A rule for pairs of rows, or of columns, that are multiples of each other. It serves one pass.
 */
abstract class ParallelLines implements Reduction {
  private final IdIndex directions = new IdIndex();
  private final Words firstWithDirection = new Words();

  @Override
  public final void apply(Reducible problem, int k) {
    if (problem.count(k) == 0 || (k < problem.columns && !problem.linear(k))) {
      return;
    }
    SparseLine line = problem.line(k);
    int direction = directions.add(line.direction(), 0);
    if (direction == firstWithDirection.size()
        || !problem.open((int) firstWithDirection.get(direction))) {
      firstWithDirection.set(direction, k);
    }
    int first = (int) firstWithDirection.get(direction);
    double ratio = first == k ? 0 : line.multipleOf(problem.line(first));
    if (ratio != 0) {
      merge(problem, first, k, ratio);
    }
  }

  /** Line {@code twin} is {@code ratio} times line {@code kept}. */
  abstract void merge(Reducible problem, int kept, int twin, double ratio);
}
