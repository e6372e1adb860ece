package cleave.internal.graph.solve;

import cleave.core.EngineKind;
import cleave.core.Iteration;
import cleave.core.Method;
import cleave.core.Projection;
import cleave.core.Status;
import cleave.internal.engine.Published;
import cleave.internal.graph.check.Outcome;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A finished solve with its account.
 *
 * @param passes how many times all of A was read since the last solve, set-up included
 * @param device the kinds of device that the blocks used, joined by "+"
 * @param rows y and its duals, if they were asked for
 * @param resumedFrom the iteration of the checkpoint that the solve began at, or 0
 */
public record GraphResult(
    Outcome outcome,
    int iterations,
    long passes,
    double seconds,
    List<Iteration> log,
    EngineKind engine,
    String device,
    int blocks,
    long resumedFrom,
    @Nullable Published rows) {

  public GraphResult withOutcome(Outcome other) {
    return new GraphResult(
        other, iterations, passes, seconds, log, engine, device, blocks, resumedFrom, rows);
  }

  public Status status() {
    return outcome.status();
  }

  /** The method that ended the solve. */
  public Method method() {
    return outcome.method();
  }

  public double objective() {
    return outcome.verdict().objective();
  }

  /** {@code direct}, {@code cgls}, or {@code none} for a method without a projection. */
  public String projection() {
    return outcome.projection() == Projection.AUTO ? "none" : outcome.projection().label();
  }
}
