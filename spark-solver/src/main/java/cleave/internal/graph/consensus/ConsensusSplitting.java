package cleave.internal.graph.consensus;

import cleave.core.Method;
import cleave.internal.engine.Engine;
import cleave.internal.graph.GraphMethod;
import cleave.internal.graph.check.Outcome;
import cleave.internal.graph.copies.CopiesSetUp;
import cleave.internal.graph.copies.CopiesStart;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.run.Progress;

/** Graph projection splitting with a copy of x, and a projection, on each block. */
public final class ConsensusSplitting implements GraphMethod {
  private final CopiesSetUp setUp = new CopiesSetUp();

  @Override
  public Outcome solve(GraphTask task, Progress progress) {
    CopiesStart start = setUp.begin(task, task.settings().projection());
    return setUp.finish(new ConsensusIteration(task, start).run(progress)).by(Method.CONSENSUS);
  }

  @Override
  public void park(Engine engine) {
    setUp.park(engine);
  }
}
