package cleave.internal.conic.solve;

import cleave.core.DeviceKind;
import cleave.core.EngineKind;
import cleave.core.Method;
import cleave.core.Projection;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.tables.BorderedAnswer;
import cleave.internal.conic.tables.BorderedTables;
import cleave.internal.engine.Engine;
import cleave.internal.engine.EngineOptions;
import cleave.internal.linear.sparse.TooCostlyException;
import cleave.internal.run.Progress;
import cleave.internal.storage.Checkpoint;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Solves a problem in tables by the interior method on the executors, if it has a small border. */
public final class ExecutorTeam {
  private static final Logger LOG = LoggerFactory.getLogger(ExecutorTeam.class);

  /** The driver's memory for a unit of work, if it is to hold the variables for splitting. */
  private static final long BYTES_PER_WORK = 20;

  /** What came of the attempt. */
  public sealed interface Attempt {}

  /**
   * Another way must be taken; the note says why, or is empty if the team was never meant to run.
   */
  public record Declined(String note) implements Attempt {}

  /** The result has no point. */
  public record Solved(
      ConicResult result, Progress progress, String worstRow, BorderedAnswer answer)
      implements Attempt {}

  private ExecutorTeam() {}

  /** If {@code again}, the answer keeps what another solve would start from. */
  public static Attempt solve(BorderedTables.Request request, double constant, boolean again) {
    Settings settings = request.settings();
    boolean open = settings.method() == Method.AUTO || settings.method() == Method.INTERIOR;
    if (!open
        || settings.projection() != Projection.AUTO
        || settings.engine() == EngineKind.LOCAL
        || resumesAnother(settings)) {
      return new Declined("");
    }
    if (settings.engine() == EngineKind.AUTO
        && request.tables().mostWork() <= ConicDispatch.IN_PROCESS_WORK) {
      return new Declined("");
    }
    try (BorderedTables tables = BorderedTables.of(request).orElse(null)) {
      if (tables == null) {
        return declined("the tables have no small border");
      }
      LOG.info("Found a border: {}", tables.structure());
      Solved solved = solve(tables, request, constant, again);
      if (solved.result().status() == Status.NUMERICAL_ERROR
          && settings.method() == Method.AUTO
          && BYTES_PER_WORK * request.tables().mostWork() <= Runtime.getRuntime().maxMemory()) {
        solved.answer().discard();
        return declined("the interior method stalled on the executors");
      }
      return solved;
    } catch (TooCostlyException e) {
      return declined(String.valueOf(e.getMessage()));
    }
  }

  /** Whether a solve that the driver or splitting began has left a checkpoint. */
  private static boolean resumesAnother(Settings settings) {
    return settings.checkpoint().stream()
        .anyMatch(
            directory ->
                Checkpoint.exists(directory, "conic") || Checkpoint.exists(directory, "interior"));
  }

  private static Declined declined(String note) {
    LOG.info("No interior method on the executors: {}", note);
    return new Declined(note);
  }

  private static Solved solve(
      BorderedTables tables, BorderedTables.Request request, double constant, boolean again) {
    Settings settings = request.settings();
    Progress progress = new Progress(settings, 1);
    EngineOptions options =
        new EngineOptions(settings.withDevice(DeviceKind.CPU), false, "Cleave: interior");
    Solved solved;
    try (Engine engine = tables.blocks().open(options)) {
      solved =
          PartSolve.of(constant, request.sign(), settings)
              .lead(
                  engine,
                  true,
                  tables.files(),
                  tables.corner(),
                  progress,
                  (ended, members) ->
                      new Solved(
                          ended.result().because(tables.structure()),
                          progress,
                          "",
                          tables.keep(ended.values(), members, again)));
    }
    // The name takes jobs, which need the slots that the workers held.
    long worst = solved.result().worst().row();
    return worst < 0
        ? solved
        : new Solved(solved.result(), progress, tables.nameOf(worst), solved.answer());
  }
}
