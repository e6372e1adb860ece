package cleave.examples.bench;

import cleave.ConicProblem;
import cleave.ConicSolution;
import cleave.core.Status;

/**
 * A small LP, QP or cone program of the kinds that users write, with its exact answer. It is built
 * around that answer in decimal arithmetic, and then rounded to doubles as a file would be.
 *
 * @param optimum NaN unless the status is optimal
 */
public record AwkwardProblem(ConicProblem problem, Status status, double optimum) {
  /** The problem for this seed. Three in five have an optimum. */
  public static AwkwardProblem of(int seed, AwkwardShape shape) {
    return new AwkwardBuilder(seed, shape).build();
  }

  /** Whether the solution claims something else. An optimum must be right to four digits. */
  public boolean contradicts(ConicSolution solution) {
    return switch (solution.status()) {
      case OPTIMAL ->
          status != Status.OPTIMAL
              || !(Math.abs(solution.objective() - optimum) <= 1e-4 * (1 + Math.abs(optimum)));
      case INFEASIBLE, UNBOUNDED -> solution.status() != status;
      default -> false;
    };
  }
}
