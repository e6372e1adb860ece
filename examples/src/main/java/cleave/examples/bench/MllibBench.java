package cleave.examples.bench;

import cleave.core.InputException;
import cleave.internal.launch.ExitCode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Cleave's estimators against MLlib's, each in a new JVM, on the same cached DataFrame. */
@Command(
    name = "mllib",
    description = {
      "Times the first and second fits of Cleave's and MLlib's estimators, each side in a new JVM.",
      "Results are kept, and a side that is not run is taken from an earlier run. The run fails if"
          + " Cleave's status is not optimal or its objective is worse than MLlib's by over 1e-6."
    })
final class MllibBench implements Callable<Integer> {
  /** The factor by which a limit on the iterations grows when it turns out too low. */
  private static final double RETRY_GROWTH = 1.25;

  /** What can be run for a case. */
  enum Side {
    CLEAVE,
    MLLIB,
    MATCHED,
    PASSING,
    NONE
  }

  @Parameters(
      arity = "0..1",
      paramLabel = "DIR",
      description = "Add the CSV and LIBSVM files in this directory to the other cases.")
  private @Nullable String directory;

  @Option(
      names = "--case",
      paramLabel = "REGEX",
      description = "The cases with a matching name (default: the ten main ones).")
  private @Nullable String pattern;

  @Option(names = "--others", description = "Choose among the cases other than the ten main ones.")
  private boolean others;

  @Option(
      names = "--side",
      split = ",",
      paramLabel = "SIDE",
      description =
          "What to run (default: all four): cleave and mllib, at their defaults; matched, MLlib"
              + " until it has Cleave's objective; passing, Cleave until it has that of MLlib's"
              + " defaults. Or none, to report what is kept.")
  private List<Side> sides =
      new ArrayList<>(List.of(Side.CLEAVE, Side.MLLIB, Side.MATCHED, Side.PASSING));

  @Option(names = "--cap", description = "The most iterations of matched (default: 1000).")
  private int cap = 1000;

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "The longest fit of Cleave's; a case that takes longer is lost (default: 60).")
  private double timeLimit = 60;

  @Option(names = "--fits", description = "Fits in each JVM at the defaults (default: 2).")
  private int fits = 2;

  @Option(names = "--jvms", description = "JVMs at the defaults, for a median (default: 1).")
  private int jvms = 1;

  @Option(names = "--scale", description = "The share of the generated rows to use (default: 1).")
  private double scale = 1;

  @Option(names = "--partitions", description = "Partitions of generated data (default: 2).")
  private int partitions = 2;

  @Option(names = "--master", description = "The Spark master (default: local[2]).")
  private String master = "local[2]";

  @Option(
      names = "--results",
      paramLabel = "FOLDER",
      description = "Where results are kept (default: target/bench-mllib).")
  private Path results = Path.of("target", "bench-mllib");

  @Option(names = "--table", description = "End with a Markdown table.")
  private boolean table;

  @Option(names = "--plot", paramLabel = "FILE", description = "Draw the ratios as SVG.")
  private @Nullable Path plot;

  @Mixin private FreshJvm jvm = new FreshJvm();
  @Mixin private Lines lines = new Lines();

  @Override
  public Integer call() throws IOException {
    if (Math.min(Math.min(cap, fits), Math.min(jvms, partitions)) < 1
        || !(scale > 0 && timeLimit > 0)) {
      throw new InputException(
          "--cap, --fits, --jvms, --partitions, --scale and --time-limit must be positive");
    }
    List<FitCase> chosen =
        FitCase.all(scale, partitions, directory).stream()
            .filter(each -> others ? !each.main() : each.main() || pattern != null)
            .filter(each -> pattern == null || each.name().matches(pattern))
            .toList();
    if (chosen.isEmpty()) {
      throw new InputException("--case " + pattern + " matches no case");
    }
    Files.createDirectories(results);
    List<Standing> standings = new ArrayList<>();
    for (FitCase each : chosen) {
      standings.add(run(each));
      lines.print(standings.get(standings.size() - 1).line());
    }
    summarise(standings);
    List<String> failures =
        standings.stream()
            .flatMap(each -> each.failure().map(why -> each.fitCase().name() + ": " + why).stream())
            .toList();
    failures.forEach(failure -> System.err.println("FAILED " + failure));
    return failures.isEmpty() ? ExitCode.OK : ExitCode.UNFINISHED;
  }

  private Standing run(FitCase fitCase) {
    Optional<Lap> own = side(fitCase, Side.CLEAVE, () -> atDefaults(fitCase, false));
    Optional<Lap> peer = side(fitCase, Side.MLLIB, () -> atDefaults(fitCase, true));
    if (peer.isPresent() && !peer.get().status().equals("JNIBLAS")) {
      System.err.println("MLlib had no native BLAS; install OpenBLAS for a fair comparison");
    }
    if (own.isEmpty() || peer.isEmpty()) {
      return new Standing(fitCase, own, peer, Optional.empty(), Optional.empty());
    }
    Lap ours = own.get();
    Lap theirs = peer.get();
    if (!ours.data().equals(theirs.data())) {
      throw new InputException(
          ("the results for " + fitCase.name() + " in " + results + " are of different data: ")
              + (ours.data() + " for Cleave, and " + theirs.data() + " for MLlib"));
    }
    Optional<Lap> matched =
        theirs.reaches(ours.objective())
            ? peer
            : side(fitCase, Side.MATCHED, () -> matching(fitCase, ours))
                .filter(lap -> lap.data().equals(ours.data()));
    Optional<Lap> passing =
        side(fitCase, Side.PASSING, () -> until(fitCase, false, ours, theirs.objective()))
            .filter(lap -> lap.data().equals(ours.data()) && lap.reaches(theirs.objective()));
    return new Standing(fitCase, own, peer, matched, passing);
  }

  /** Runs the side if it was chosen, and otherwise reads what is kept. */
  private Optional<Lap> side(FitCase fitCase, Side side, Supplier<Lap> run) {
    Path file = file(fitCase, side.name().toLowerCase(Locale.ROOT));
    if (sides.contains(side)) {
      run.get().write(file);
    }
    return Lap.read(file);
  }

  private Lap atDefaults(FitCase fitCase, boolean peer) {
    return Lap.median(
        IntStream.range(0, jvms).mapToObj(k -> lap(fitCase, peer, "--fits=" + fits)).toList());
  }

  /** MLlib's run to the cap is made once, since it does not depend on Cleave. */
  private Lap matching(FitCase fitCase, Lap own) {
    Path file = file(fitCase, "mllib-" + cap);
    Lap capped =
        Lap.read(file)
            .filter(lap -> lap.data().equals(own.data()))
            .orElseGet(() -> lap(fitCase, true, "--iterations=" + cap));
    capped.write(file);
    return until(fitCase, true, capped, own.objective());
  }

  /**
   * A first fit with as many iterations as {@code whole} needed for the objective, or it itself.
   */
  private Lap until(FitCase fitCase, boolean peer, Lap whole, double objective) {
    for (int limit = whole.stepThatReaches(objective);
        limit < whole.iterations();
        limit = (int) Math.ceil(RETRY_GROWTH * limit)) {
      Lap lap = lap(fitCase, peer, "--iterations=" + limit);
      if (lap.reaches(objective)) {
        return lap;
      }
    }
    return whole;
  }

  private Lap lap(FitCase fitCase, boolean peer, String option) {
    Path file = file(fitCase, "last");
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "--case=" + fitCase.name(),
                "--peer=" + peer,
                option,
                "--time-limit=" + timeLimit,
                "--scale=" + scale,
                "--partitions=" + partitions,
                "--master=" + master,
                "--out=" + file));
    if (directory != null && !fitCase.main()) {
      arguments.add(directory);
    }
    jvm.run(LapMain.class, arguments);
    Lap lap = Lap.read(file).orElseThrow();
    try {
      Files.delete(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return lap;
  }

  private Path file(FitCase fitCase, String kind) {
    return results.resolve(fitCase.name() + "." + kind + ".json");
  }

  private void summarise(List<Standing> standings) throws IOException {
    for (int k = 0; k < 2; k++) {
      int fit = k;
      DoubleSummaryStatistics logs =
          standings.stream()
              .flatMapToDouble(each -> each.ratio(fit).stream())
              .map(Math::log)
              .summaryStatistics();
      if (logs.getCount() > 1) {
        lines.print(
            Lines.of(fit == 0 ? "first fits" : "second fits")
                .put("cases", logs.getCount())
                .put("lost", standings.stream().filter(Standing::unfinished).count())
                .put("geometricMean", Math.exp(logs.getAverage()))
                .put("least", Math.exp(logs.getMin())));
      }
    }
    if (table) {
      System.out.println(Standing.HEADER);
      standings.forEach(each -> System.out.println(each.row()));
    }
    if (plot != null) {
      Files.writeString(plot, RatioPlot.of(standings));
    }
  }
}
