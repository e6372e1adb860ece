package cleave.examples.bench.kernels;

import cleave.core.DeviceKind;
import cleave.core.InputException;
import cleave.core.Precision;
import cleave.examples.bench.tables.ClickRows;
import cleave.examples.bench.tables.DocumentRows;
import cleave.internal.blas.Blas;
import cleave.internal.device.DeviceException;
import cleave.internal.device.Kernels;
import cleave.internal.device.cuda.Gpus;
import cleave.internal.launch.ExitCode;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code cleave bench kernels}: runs each JMH benchmark in a JVM of its own, and prints ratios. */
@Command(
    name = "kernels",
    description =
        "Times an iteration and the Gram matrix on one core, and on a GPU if there is one.",
    sortOptions = false)
public final class KernelsBench implements Callable<Integer> {
  private static final int SPARSE_ROWS_PER_DENSE = 5;
  private static final int SAMPLES = 5;
  private static final String PASS_LINE = "  %-32s %9.2f ms %6.2f x a read";

  enum Group {
    DENSE,
    SPARSE,
    CLICKS,
    TEXT,
    GRAM
  }

  @Spec CommandSpec spec = CommandSpec.create();

  @Option(names = "--only", split = ",", description = "Some of dense, sparse, clicks, text, gram.")
  Set<Group> only = EnumSet.noneOf(Group.class);

  @Option(
      names = "--rows",
      description = "Dense rows (default: 100000); five times as many sparse or of clicks.")
  int rows = 100_000;

  @Option(names = "--columns", description = "Columns (default: 512).")
  int columns = 512;

  @Option(names = "--seconds", description = "Measuring time for each row (default: 3).")
  double seconds = 3;

  @Option(names = "--verbose", description = "Show JMH's own output.")
  boolean verbose;

  /** For picocli. */
  public KernelsBench() {}

  @Override
  public Integer call() throws RunnerException {
    if (rows < columns || rows > 10_000_000 || columns < 4 || !(seconds > 0 && seconds <= 3600)) {
      throw new InputException(
          "--columns must be at least 4, --rows from there to 10000000, and --seconds positive");
    }
    print("CPU, one core, %d-bit registers", Double.SIZE * Kernels.best().lanes());
    runGroups(DeviceKind.CPU);
    try {
      print("%n%s", Gpus.at("0"));
    } catch (DeviceException e) {
      print("%nNo GPU: %s", e.getMessage() + "");
      return ExitCode.OK;
    }
    runGroups(DeviceKind.GPU);
    return ExitCode.OK;
  }

  private void runGroups(DeviceKind kind) throws RunnerException {
    if (wanted(Group.DENSE)) {
      print("dense, %d x %d", rows, columns);
      passes(new Case(new Data(RowShape.DENSE, rows, columns), kind));
    }
    if (wanted(Group.SPARSE)) {
      Data data = new Data(RowShape.SPARSE, SPARSE_ROWS_PER_DENSE * rows, columns);
      print("sparse, %d x %d, %d entries a row", data.rows(), columns, data.rowEntries());
      passes(new Case(data, kind));
    }
    if (wanted(Group.CLICKS)) {
      Data data = new Data(RowShape.CLICKS, SPARSE_ROWS_PER_DENSE * rows, ClickRows.COLUMNS);
      print("click log, %d x %d", data.rows(), data.columns());
      products(new Case(data, kind));
    }
    if (wanted(Group.TEXT)) {
      print("text, %d x %d", rows, DocumentRows.WORDS);
      products(new Case(new Data(RowShape.TEXT, rows, DocumentRows.WORDS), kind));
    }
    if (wanted(Group.GRAM)) {
      gram(new Case(new Data(RowShape.DENSE, rows, columns), kind));
    }
  }

  private boolean wanted(Group group) {
    return only.isEmpty() || only.contains(group);
  }

  private record Case(Data data, DeviceKind kind) {}

  private void passes(Case on) throws RunnerException {
    double read = products(on);
    double whole = millis(on, ProjectionStep.class, "run", Precision.DOUBLE);
    print(PASS_LINE, "logistic iteration, graph", whole, whole / read);
  }

  /** Returns the time of a plain read. */
  private double products(Case on) throws RunnerException {
    double read = millis(on, PlainRead.class, "run", Precision.DOUBLE);
    print("  %-32s %9.2f ms", "plain read", read);

    for (Precision precision : Precision.values()) {
      double pass = millis(on, FusedPass.class, "run", precision);
      print(PASS_LINE, "Ax and A'r, " + precision.label(), pass, pass / read);
    }
    double step = millis(on, QuasiNewtonStep.class, "run", Precision.DOUBLE);
    print(PASS_LINE, "logistic iteration, quasi-newton", step, step / read);
    return read;
  }

  private void gram(Case on) throws RunnerException {
    double flops = (double) rows * columns * (columns + 1);
    print(
        "Gram matrix, %d x %d, OPENBLAS_NUM_THREADS=%s",
        rows, columns, Objects.requireNonNullElse(System.getenv("OPENBLAS_NUM_THREADS"), "unset"));
    double own = flops / millis(on, Gram.class, "run", Precision.DOUBLE) / 1e6;
    if (on.kind() == DeviceKind.GPU) {
      print("  %-32s %9.1f GFlop/s", Gpus.hasCublas() ? "Cleave, cuBLAS" : "Cleave, tiled", own);
      return;
    }
    String name = "Cleave";
    if (!Blas.systemInstalled()) {
      print("  %-32s %9.1f GFlop/s; install OpenBLAS to compare", name, own);
      return;
    }
    double system = flops / millis(on, Gram.class, "system", Precision.DOUBLE) / 1e6;
    print("  %-32s %9.1f GFlop/s", "system dsyrk", system);
    print("  %-32s %9.1f GFlop/s %6.2f x its rate", name, own, own / system);
  }

  /** The median over the samples of the time of one call. */
  private double millis(Case on, Class<?> benchmark, String method, Precision precision)
      throws RunnerException {
    TimeValue sample = TimeValue.milliseconds((long) Math.ceil(1000 * seconds / SAMPLES));
    PrintStream log =
        verbose
            ? System.err
            : new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
    return new Runner(
            new OptionsBuilder()
                .include(Pattern.quote(benchmark.getName() + "." + method) + "$")
                .param("shape", on.data().shape().name())
                .param("rows", Integer.toString(on.data().rows()))
                .param("columns", Integer.toString(on.data().columns()))
                .param("kind", on.kind().name())
                .param("precision", precision.name())
                .mode(benchmark == QuasiNewtonStep.class ? Mode.SampleTime : Mode.AverageTime)
                .timeUnit(TimeUnit.MILLISECONDS)
                .forks(1)
                .warmupIterations(benchmark == Gram.class ? 1 : SAMPLES)
                .warmupTime(sample)
                .measurementIterations(SAMPLES)
                .measurementTime(sample)
                .shouldFailOnError(true)
                .build(),
            OutputFormatFactory.createFormatInstance(log, VerboseMode.NORMAL))
        .runSingle()
        .getPrimaryResult()
        .getStatistics()
        .getPercentile(50);
  }

  @SuppressWarnings("AnnotateFormatMethod") // the annotation is not on the class path
  private void print(String format, Object... values) {
    spec.commandLine().getOut().println(String.format(Locale.ROOT, format, values));
  }
}
