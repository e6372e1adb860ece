package cleave.internal.graph.solve;

import cleave.core.InputException;
import cleave.core.Method;
import cleave.internal.graph.GraphMethod;
import cleave.internal.graph.consensus.ConsensusSplitting;
import cleave.internal.graph.projection.GraphSplitting;
import cleave.internal.graph.projective.ProjectiveSplitting;

/** Which algorithm solves a graph-form problem. */
final class MethodChoice {
  private MethodChoice() {}

  /** Whether the method hands out blocks to single cores as they come free. */
  static boolean asynchronous(Method method) {
    return method == Method.PROJECTIVE;
  }

  /**
   * With no block there is nothing to split, and every method comes down to g's prox. {@code auto}
   * never takes a copy of x for each block: that wins only on slow workers or networks, which the
   * blocks do not reveal.
   */
  static GraphMethod create(Method method, int blocks) {
    return switch (method) {
      case AUTO -> new NewtonFirst(false);
      case QUASI_NEWTON -> blocks == 0 ? new GraphSplitting() : new NewtonFirst(true);
      case GRAPH -> new GraphSplitting();
      case CONSENSUS -> blocks == 0 ? new GraphSplitting() : new ConsensusSplitting();
      case PROJECTIVE -> blocks == 0 ? new GraphSplitting() : new ProjectiveSplitting();
      default ->
          throw new InputException(
              "the method " + method.label() + " solves conic problems, not this one");
    };
  }
}
