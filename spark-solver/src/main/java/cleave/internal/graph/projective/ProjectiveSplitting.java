package cleave.internal.graph.projective;

import cleave.core.BlockStep;
import cleave.core.Method;
import cleave.core.Projection;
import cleave.core.Settings;
import cleave.internal.engine.Engine;
import cleave.internal.graph.GraphMethod;
import cleave.internal.graph.check.Outcome;
import cleave.internal.graph.copies.CopiesSetUp;
import cleave.internal.graph.copies.CopiesStart;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.run.Progress;
import org.jspecify.annotations.Nullable;

/** Projective splitting over the row blocks, the regularisers with maps, and g. */
public final class ProjectiveSplitting implements GraphMethod {
  private final CopiesSetUp setUp = new CopiesSetUp();
  private @Nullable Projector running;

  @Override
  public Outcome solve(GraphTask task, Progress progress) {
    Settings settings = task.settings();
    boolean factors =
        settings.blockSteps().stream()
            .anyMatch(step -> step == BlockStep.AUTO || step == BlockStep.EXACT);
    CopiesStart start = setUp.begin(task, factors ? settings.projection() : Projection.CGLS);
    ProjectiveIteration iteration = new ProjectiveIteration(task, start, running);
    running = iteration.projector();
    Outcome outcome = iteration.run(progress);
    running = null;
    return setUp.finish(outcome).by(Method.PROJECTIVE);
  }

  @Override
  public void park(Engine engine) {
    setUp.park(engine);
  }
}
