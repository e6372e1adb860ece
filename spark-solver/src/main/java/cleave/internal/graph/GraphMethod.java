package cleave.internal.graph;

import cleave.internal.engine.Engine;
import cleave.internal.graph.check.Outcome;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.run.Progress;

/** An algorithm for minimise f(y) + g(x) subject to y = Ax. One instance serves one matrix. */
public interface GraphMethod {
  /**
   * Solves, leaving each block's {@link RowPair} with the returned point's product and duals. After
   * a lost worker it is called again with the same task and carries on, rebuilding the state of
   * blocks that have none. With a new task it starts from its last solution unless the task has
   * one.
   */
  Outcome solve(GraphTask task, Progress progress);

  /** Leaves on the cached blocks what a solve on a later engine can reuse. */
  default void park(Engine engine) {}
}
