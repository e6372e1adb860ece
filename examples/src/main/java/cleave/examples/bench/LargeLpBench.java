package cleave.examples.bench;

import cleave.KeyedSolution;
import cleave.core.EngineKind;
import cleave.core.InputException;
import cleave.core.Iteration;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.examples.bench.structured.LpFamily;
import cleave.examples.bench.structured.LpTables;
import cleave.examples.bench.structured.SqlCheck;
import cleave.internal.launch.EmbeddedSpark;
import cleave.internal.launch.ExitCode;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Solves a tall LP that exists only as DataFrames, and checks the answer in Spark SQL. */
@Command(
    name = "large-lp",
    description = "Solves an LP with millions of constraints from DataFrames on executors.")
final class LargeLpBench implements Callable<Integer> {
  private static final int ENTRIES_PER_ROW = 10;

  @Option(names = "--rows", paramLabel = "M", description = "Constraints (default: 2000000).")
  long rows = 2_000_000;

  @Option(names = "--columns", paramLabel = "N", description = "Variables (default: 1000).")
  int columns = 1000;

  @Option(names = "--master", paramLabel = "URL", description = "Default: two executor JVMs.")
  String master = "local-cluster[2,1,2048]";

  @Option(names = "--verbose", description = "Print each logged iteration.")
  boolean verbose;

  @Override
  public Integer call() {
    if (columns < ENTRIES_PER_ROW || rows < 10L * columns) {
      throw new InputException("the LP needs at least 10 columns, and 10 rows for each column");
    }
    try (EmbeddedSpark spark = new EmbeddedSpark(master)) {
      LpTables lp = LpFamily.TALL.tables(spark.session(), rows, columns, 0);
      Settings settings =
          Settings.defaults().withEngine(EngineKind.SPARK).withListener(this::report);
      try (KeyedSolution solution = lp.problem().solve(settings)) {
        print(
            "%,d constraints, %,d variables, %,d nonzeros on %s; driver heap %.1f GB",
            rows,
            columns,
            rows * ENTRIES_PER_ROW,
            master,
            Runtime.getRuntime().maxMemory() / (double) (1 << 30));
        print("%s", solution);
        double iterating = solution.log().get(solution.log().size() - 1).seconds();
        print(
            "%.1f s to shuffle, pack and return rows, %.1f s to solve",
            solution.seconds() - iterating, iterating);
        boolean right =
            solution.status() == Status.OPTIMAL && check(lp, solution).passes(settings.tolerance());
        return right ? ExitCode.OK : ExitCode.UNFINISHED;
      }
    }
  }

  private void report(Iteration line) {
    if (verbose) {
      print("%s", line);
    }
  }

  private static SqlCheck check(LpTables lp, KeyedSolution solution) {
    SqlCheck check = SqlCheck.of(lp, solution.variables(), solution.rows());
    print(
        "checked in SQL: violation %.1e, dual residual %.1e, gap %.1e",
        check.rows(), Math.max(check.reducedCosts(), check.dualSigns()), check.gap());
    return check;
  }

  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
