package cleave.internal.conic.solve;

import cleave.core.DeviceKind;
import cleave.core.EngineKind;
import cleave.core.InputException;
import cleave.core.Method;
import cleave.core.Projection;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.tables.pieces.BorderedAnswer;
import cleave.internal.conic.tables.pieces.BorderedTables;
import cleave.internal.engine.Engine;
import cleave.internal.engine.EngineOptions;
import cleave.internal.linear.sparse.TooCostlyException;
import cleave.internal.run.Progress;
import cleave.internal.storage.Checkpoint;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Solves a problem in tables by the interior method on the executors, if it has a small border. */
public final class ExecutorTeam {
  private static final Logger LOG = LoggerFactory.getLogger(ExecutorTeam.class);

  /** The least that the other methods take of the driver's memory. */
  private static final long BYTES_PER_VARIABLE = 200;

  /** About an hour on one block; and what a driver of 1 GB finishes with ease. */
  private static final ConicDispatch.Budget BUDGET = ConicDispatch.Budget.ofTeam(1e14, 400_000);

  private final BorderedTables.Request request;
  private final Settings settings;
  private long variables;

  /** There once the team has started. */
  private @Nullable Progress progress;

  /** What came of the attempt. */
  public sealed interface Attempt {}

  /**
   * Another way must be taken; the note says why, or is empty if the team was never meant to run.
   */
  public record Declined(String note, @Nullable Progress spent) implements Attempt {}

  /** The result has no point. */
  public record Solved(
      ConicResult result, Progress progress, String worstRow, BorderedAnswer answer)
      implements Attempt {}

  private ExecutorTeam(BorderedTables.Request request) {
    this.request = request;
    settings = request.settings();
  }

  /** If {@code again}, the answer keeps what another solve would start from. */
  public static Attempt solve(BorderedTables.Request request, double constant, boolean again) {
    ExecutorTeam team = new ExecutorTeam(request);
    return team.wanted() ? team.attempt(constant, again) : new Declined("", null);
  }

  private boolean wanted() {
    return (settings.method() == Method.AUTO || settings.method() == Method.INTERIOR)
        && settings.projection() == Projection.AUTO
        && settings.engine() != EngineKind.LOCAL
        && !resumesAnother()
        && (settings.engine() == EngineKind.SPARK
            || request.tables().mostWork() > ConicDispatch.IN_PROCESS_WORK);
  }

  /** Whether a solve that the driver or splitting began has left a checkpoint. */
  private boolean resumesAnother() {
    return settings.checkpoint().stream()
        .anyMatch(
            directory ->
                Checkpoint.exists(directory, "conic") || Checkpoint.exists(directory, "interior"));
  }

  private Attempt attempt(double constant, boolean again) {
    try (BorderedTables tables =
        BorderedTables.of(request, count -> variables = count).orElse(null)) {
      if (tables == null) {
        return decline("the tables have no small border");
      }
      LOG.info("Found a border: {}", tables.structure());
      Solved solved = solve(tables, constant, again);
      if (solved.result().status() == Status.NUMERICAL_ERROR
          && (settings.method() == Method.AUTO
              ? fitsDriver()
              : ConicDispatch.fitsDriver(request.tables().mostWork()))) {
        solved.answer().discard();
        return decline("the interior method stalled on the executors");
      }
      return solved;
    } catch (TooCostlyException e) {
      return decline(String.valueOf(e.getMessage()));
    }
  }

  private boolean fitsDriver() {
    return BYTES_PER_VARIABLE * variables <= Runtime.getRuntime().maxMemory();
  }

  private Declined decline(String note) {
    if (!fitsDriver()) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "%s, and the other methods hold all %,d variables on the driver; give it at least %,d MB",
              note,
              variables,
              (BYTES_PER_VARIABLE * variables) >> 20));
    }
    LOG.warn("No interior method on the executors: {}", note);
    return new Declined(note, progress);
  }

  private Solved solve(BorderedTables tables, double constant, boolean again) {
    Progress started = new Progress(settings, 1);
    progress = started;
    EngineOptions options =
        new EngineOptions(settings.withDevice(DeviceKind.CPU), false, "Cleave: interior");
    Solved solved;
    try (Engine engine = tables.blocks().open(options)) {
      solved =
          PartSolve.of(constant, request.sign(), settings, fitsDriver(), BUDGET)
              .lead(
                  engine,
                  true,
                  tables.files(),
                  tables.corner(),
                  started,
                  (ended, members) ->
                      new Solved(
                          ended.result().because(tables.structure()),
                          started,
                          "",
                          tables.keep(ended.values(), members, again)));
    }
    // The name takes jobs, which need the slots that the workers held.
    long worst = solved.result().worst().row();
    return worst < 0
        ? solved
        : new Solved(solved.result(), started, tables.nameOf(worst), solved.answer());
  }
}
