package cleave.examples.bench;

import cleave.KeyedSolution;
import cleave.SparkSettings;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.examples.bench.structured.LpFamily;
import cleave.examples.bench.structured.LpTables;
import cleave.examples.bench.structured.SqlCheck;
import cleave.internal.launch.EmbeddedSpark;
import cleave.internal.launch.ExitCode;
import cleave.internal.launch.Launcher;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The program of one JVM of {@link StructuredBench}: caches an LP, times one solve, checks it. */
@Command(name = "solve")
final class StructuredMain implements Callable<Integer> {
  /** Asked of the solver, and required of the check. */
  static final double TOLERANCE = 1e-6;

  @Mixin private StructuredCase chosen = new StructuredCase();

  @Option(names = "--family")
  private LpFamily family = LpFamily.ALLOCATION;

  @Option(names = "--out")
  private String out = "";

  public static void main(String[] args) {
    Launcher.main(new StructuredMain(), args);
  }

  @Override
  public Integer call() throws IOException {
    try (EmbeddedSpark spark = new EmbeddedSpark(chosen.master)) {
      LpTables lp = chosen.tables(family, spark.session());
      ObjectNode result =
          Lines.of(family.label())
              .put("solver", "cleave")
              .put("master", chosen.master)
              .put("variables", lp.variables().cache().count())
              .put("rows", lp.constraints().cache().count())
              .put("nonzeros", lp.coefficients().cache().count());
      measure(lp, result);
      Files.writeString(Path.of(out), result.toString());
    }
    return ExitCode.OK;
  }

  private void measure(LpTables lp, ObjectNode result) {
    HeapWatch heap = new HeapWatch();
    Timed<KeyedSolution> timed = Timed.once(() -> solveAndWrite(lp));
    try (KeyedSolution solution = timed.value()) {
      result
          .put("status", solution.status().label())
          .put("method", solution.method().label())
          .put("iterations", solution.iterations())
          .put("seconds", timed.seconds())
          .put("objective", solution.objective())
          .put("driverPeakMb", heap.peakMegabytes());
      SqlCheck check = SqlCheck.of(lp, solution.variables(), solution.rows());
      result
          .put("rowViolation", check.rows())
          .put("boundViolation", check.bounds())
          .put("dualSigns", check.dualSigns())
          .put("reducedCosts", check.reducedCosts())
          .put("gap", check.gap())
          .put(
              "passed",
              solution.status() == Status.OPTIMAL
                  && check.passes(TOLERANCE)
                  && difference(solution.objective(), check.objective()) <= TOLERANCE)
          .put("methodReason", solution.methodReason());
    }
  }

  private KeyedSolution solveAndWrite(LpTables lp) {
    Settings settings = SparkSettings.current().withTolerance(TOLERANCE);
    KeyedSolution solution =
        lp.problem().solve(chosen.verbose ? settings.withListener(System.err::println) : settings);
    for (Dataset<Row> table : List.of(solution.variables(), solution.rows())) {
      table.write().format("noop").mode("overwrite").save();
    }
    return solution;
  }

  /** The relative difference of two objectives. */
  static double difference(double objective, double reference) {
    return Math.abs(objective - reference) / Math.max(1, Math.abs(reference));
  }
}
