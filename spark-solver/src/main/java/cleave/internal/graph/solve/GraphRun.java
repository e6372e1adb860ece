package cleave.internal.graph.solve;

import cleave.core.Method;
import cleave.core.Precision;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.device.CpuDevice;
import cleave.internal.device.choice.DeviceChooser;
import cleave.internal.engine.BlockData;
import cleave.internal.engine.BlockSet;
import cleave.internal.engine.Engine;
import cleave.internal.engine.EngineOptions;
import cleave.internal.engine.JoinedEngine;
import cleave.internal.engine.Layout;
import cleave.internal.engine.Published;
import cleave.internal.engine.Recovery;
import cleave.internal.engine.StateLostException;
import cleave.internal.graph.GraphMethod;
import cleave.internal.graph.check.FloatCorrection;
import cleave.internal.graph.check.Outcome;
import cleave.internal.graph.problem.Design;
import cleave.internal.graph.problem.GraphModel;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.RowModel;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.graph.problem.WildRows;
import cleave.internal.run.Checkpointer;
import cleave.internal.run.Progress;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The time during which an engine holds a session's blocks. */
public final class GraphRun implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(GraphRun.class);
  private static final int DEFAULT_ITERATIONS = 20_000;

  private final BlockSet blocks;
  private final Settings settings;
  private final SessionState retained;
  private final Method method;
  private final List<Published> published = new ArrayList<>();
  private Engine engine;
  private @Nullable JoinedEngine joined;
  private @Nullable RowModel bound;
  private @Nullable String device;
  private long lapStart;

  /** The engine's passes when the last solve ended, less those on engines closed since. */
  private double lapPasses;

  GraphRun(BlockSet blocks, Settings settings, SessionState retained, long start) {
    this.blocks = blocks;
    this.settings = settings;
    this.retained = retained;
    this.lapStart = start;
    this.method = settings.method();
    this.engine = open();
  }

  private Engine open() {
    String description =
        "Cleave: " + method.label() + ", " + blocks.rows() + " x " + blocks.columns();
    Settings stored = rounded() ? settings : settings.withPrecision(Precision.DOUBLE);
    Engine opened =
        blocks.open(new EngineOptions(stored, MethodChoice.asynchronous(method), description));
    if (retained.design != null || !retained.blanked.isEmpty()) {
      opened.configure(layout());
    }
    return opened;
  }

  private Layout layout() {
    return (retained.design == null ? Layout.PLAIN : retained.design.layout())
        .blanking(retained.blanked);
  }

  /** Whether the blocks hold A in floats. */
  private boolean rounded() {
    return !retained.needsDoubles
        && DeviceChooser.Wish.of(settings).precision() == Precision.SINGLE;
  }

  public BlockSet blocks() {
    return blocks;
  }

  /** The engine, for passes of the caller's own; wrap them in {@link Recovery#retry}. */
  public Engine engine() {
    return engine;
  }

  /** How the columns are presented. It is worked out on a session's first call, and then fixed. */
  public Design design(Design.Request request) {
    if (retained.design == null) {
      retained.design = Recovery.retry(() -> Design.of(engine, blocks, request));
    }
    return retained.design;
  }

  /** Solves a model whose x is in the design's columns. */
  public GraphResult solve(GraphModel model) {
    Stacking stacking = Stacking.of(model, MethodChoice.asynchronous(method));
    JoinedEngine all = join(stacking);
    blankWildRows(model);
    Checkpointer checkpointer =
        new Checkpointer(
            settings,
            "graph-" + retained.solves++,
            () -> withRows(model.saved().f(), () -> Fingerprints.ofProblem(all, stacking.g())));
    double[] start =
        checkpointer
            .resumed()
            .map(saved -> model.saved().fromFile(saved.get(0)))
            .orElse(model.start());
    Job job =
        new Job(
            model,
            stacking,
            checkpointer,
            new Progress(settings, DEFAULT_ITERATIONS).endingBelow(model.vanishing()));
    GraphResult result = attempt(job, all, start);
    if (stands(result.outcome())) {
      return result;
    }
    LOG.info("Single precision cannot settle this problem; continuing in double precision");
    leaveFloats();
    double[] near = result.status() == Status.OPTIMAL ? result.outcome().x() : start;
    return attempt(job, join(stacking), near);
  }

  /** Other rows to blank make another matrix, of which a method knows nothing. */
  private void blankWildRows(GraphModel model) {
    if (model.f().equals(bound)) {
      return;
    }
    Map<Integer, BitSet> wild = withRows(model.f(), () -> WildRows.of(engine));
    if (!wild.equals(retained.blanked)) {
      retained.blanked = wild;
      retained.method = null;
      withRows(
          model.f(),
          () -> {
            engine.configure(layout());
            return wild;
          });
    }
  }

  private boolean stands(Outcome outcome) {
    return !rounded() || FloatCorrection.stands(outcome, settings.tolerance());
  }

  /** What the attempts at one solve share. */
  private record Job(
      GraphModel model, Stacking stacking, Checkpointer checkpointer, Progress progress) {}

  private GraphResult attempt(Job job, JoinedEngine all, double @Nullable [] start) {
    GraphModel model = job.model();
    Progress progress = job.progress();
    double[] from = start == null && retained.method == null ? retained.lastPoint : start;
    GraphMethod solver =
        retained.method == null
            ? new Safeguards(MethodChoice.create(method, all.blocks().size()))
            : retained.method;
    retained.method = solver;
    GraphTask task =
        new GraphTask(
            all,
            retained.design == null ? null : retained.design.layout().centre(),
            model.f(),
            job.stacking().g(),
            from,
            model.guess(),
            model.keepsRows() || rounded(),
            rounded()
                ? settings.withTolerance(FloatCorrection.MARGIN * settings.tolerance())
                : settings,
            x ->
                job.checkpointer()
                    .offer(progress.iterations(), () -> List.of(model.saved().toFile(x))),
            0,
            0);
    return withRows(
        model.f(),
        () -> {
          Outcome found = solver.solve(task, progress);
          Outcome outcome = rounded() ? FloatCorrection.correct(all, found) : found;
          boolean last = stands(outcome);
          retained.lastPoint = outcome.hasPoint() ? outcome.x() : null;
          if (device == null) {
            device =
                engine.all(block -> block.device().name()).stream()
                    .distinct()
                    .sorted()
                    .reduce((a, b) -> a + "+" + b)
                    .orElse(CpuDevice.best().name());
          }
          Published rows = last && model.keepsRows() ? publish(outcome.x()) : null;
          long now = System.nanoTime();
          double seconds = (now - lapStart) / 1e9;
          long passes = Math.round(engine.passes() - lapPasses);
          if (last) {
            boolean finite = Double.isFinite(outcome.verdict().objective());
            job.checkpointer()
                .save(
                    progress.iterations(),
                    () -> finite ? List.of(model.saved().toFile(outcome.x())) : List.of());
            lapStart = now;
            lapPasses = engine.passes();
          }
          return new GraphResult(
              outcome,
              progress.iterations(),
              passes,
              seconds,
              progress.log(),
              blocks.kind(),
              device,
              blocks.blocks().size(),
              job.checkpointer().resumedIteration(),
              rows);
        });
  }

  /** Puts the blocks on their devices again, in doubles, for a method with nothing retained. */
  private void leaveFloats() {
    lapPasses -= engine.passes();
    closeEngines();
    retained.needsDoubles = true;
    retained.method = null;
    bound = null;
    device = null;
    engine = open();
  }

  /** Runs work that needs f on the blocks, again after each lost worker. */
  private <T> T withRows(RowModel f, Supplier<T> work) {
    return Recovery.retry(
        () -> {
          if (!f.equals(bound)) {
            engine.each(block -> RowPair.bind(block, f.bind(block)));
          }
          bound = null;
          T result = work.get();
          bound = f;
          return result;
        });
  }

  private JoinedEngine join(Stacking stacking) {
    if (retained.structure != stacking.structure()) {
      retained.structure = stacking.structure();
      retained.extraBlocks =
          stacking.extra().stream().map(part -> BlockData.of(part.map())).toList();
      retained.method = null;
      if (joined != null) {
        joined.close();
        joined = null;
      }
    }
    if (joined == null) {
      joined = new JoinedEngine(engine, retained.extraBlocks);
    }
    for (int k = 0; k < joined.extra().size(); k++) {
      RowPair.bind(joined.extra().get(k), stacking.extra().get(k).terms());
    }
    return joined;
  }

  private Published publish(double[] x) {
    Published rows =
        engine.publish(
            block ->
                new double[][] {
                  block.withBlankedRows(x, RowPair.of(block).product.read()),
                  RowPair.of(block).dual.read()
                });
    published.add(rows);
    return rows;
  }

  /** Hands published rows over to the results, and leaves the method's state for a later run. */
  void finish(boolean park) {
    if (park && retained.method != null && joined != null) {
      try {
        retained.method.park(joined);
      } catch (StateLostException e) {
        // The next solve rebuilds what was not parked.
      }
    }
    published.clear();
  }

  @Override
  public void close() {
    try {
      published.forEach(Published::close);
    } finally {
      closeEngines();
    }
  }

  private void closeEngines() {
    if (joined != null) {
      joined.close();
      joined = null;
    }
    engine.close();
  }
}
