package cleave.examples.bench;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.xxhash64;

import cleave.examples.bench.structured.LpFamily;
import cleave.examples.bench.structured.LpTables;
import cleave.internal.launch.EmbeddedSpark;
import cleave.internal.launch.ExitCode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.Column;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Solves LPs of blocks with a border, each in a new JVM, and times HiGHS on the same LPs. */
@Command(
    name = "structured",
    description = "Solves large LPs from DataFrames, checks them in SQL, and times HiGHS beside.")
final class StructuredBench implements Callable<Integer> {
  private enum Solver {
    CLEAVE,
    HIGHS
  }

  @Option(
      names = "--family",
      paramLabel = "NAME",
      split = ",",
      description = "Of allocation, transport, two-stage and tall (default: all).")
  private List<LpFamily> families = new ArrayList<>(List.of(LpFamily.values()));

  @Option(names = "--only", paramLabel = "SOLVER", description = "Run only cleave, or only highs.")
  private @Nullable Solver only;

  @Mixin private StructuredCase chosen = new StructuredCase();
  @Mixin private Highs highs = new Highs();
  @Mixin private FreshJvm jvm = new FreshJvm();
  @Mixin private Lines lines = new Lines();

  @Override
  public Integer call() throws IOException, InterruptedException {
    families.forEach(chosen::require);
    boolean withHighs = only != Solver.CLEAVE && highs.isInstalled();
    if (only == Solver.HIGHS && !withHighs) {
      return ExitCode.BAD_INPUT;
    }
    boolean passed = true;
    Path directory = Files.createTempDirectory("cleave-structured");
    try {
      for (LpFamily family : families) {
        OptionalDouble optimum = OptionalDouble.empty();
        if (only != Solver.HIGHS) {
          ObjectNode own = solve(family, directory.resolve("result.json"));
          if (own.get("passed").asBoolean()) {
            optimum = OptionalDouble.of(own.get("objective").asDouble());
          } else {
            passed = false;
          }
        }
        if (withHighs) {
          passed &= compare(family, directory, optimum);
        }
      }
    } finally {
      FileUtils.deleteQuietly(directory.toFile());
    }
    return passed ? ExitCode.OK : ExitCode.UNFINISHED;
  }

  private ObjectNode solve(LpFamily family, Path out) throws IOException {
    jvm.run(StructuredMain.class, chosen.arguments(family, out));
    ObjectNode result = new ObjectMapper().readValue(out.toFile(), ObjectNode.class);
    lines.print(result);
    return result;
  }

  /** Runs each method of HiGHS. Returns whether those that finish agree with the optimum. */
  private boolean compare(LpFamily family, Path directory, OptionalDouble optimum)
      throws IOException, InterruptedException {
    HighsInput input = export(family, directory);
    boolean agree = true;
    for (Highs.Algorithm algorithm : Highs.Algorithm.values()) {
      ObjectNode result = Lines.of(family.label()).setAll(highs.solve(input, algorithm));
      if (optimum.isPresent() && result.has("objective")) {
        double difference =
            StructuredMain.difference(result.get("objective").asDouble(), optimum.getAsDouble());
        boolean close = difference <= StructuredMain.TOLERANCE;
        result.put("difference", difference).put("agrees", close);
        agree &= close;
      }
      lines.print(result);
    }
    return agree;
  }

  /** Rows and columns go in the order of their keys, which keeps a block together. */
  private HighsInput export(LpFamily family, Path directory) throws IOException {
    try (EmbeddedSpark spark = new EmbeddedSpark(null)) {
      LpTables lp = chosen.tables(family, spark.session());
      Column row = xxhash64(col("row"));
      Column column = xxhash64(col("column"));
      return HighsInput.write(
          directory,
          lp.maximize(),
          lp.boundedVariables()
              .orderBy("column")
              .select(column, col("cost"), col("lower"), col("upper"))
              .toLocalIterator(),
          lp.boundedConstraints()
              .orderBy("row")
              .select(row, col("lower"), col("upper"))
              .toLocalIterator(),
          lp.coefficients().select(row, column, col("value")).toLocalIterator());
    }
  }
}
