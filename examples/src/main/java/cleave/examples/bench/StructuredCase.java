package cleave.examples.bench;

import cleave.examples.bench.structured.LpFamily;
import cleave.examples.bench.structured.LpTables;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that {@link StructuredBench} hands on to the JVM of each solve. */
final class StructuredCase {
  @Option(
      names = "--size",
      paramLabel = "N",
      description = "Variables; for tall, rows (default: 1000000).")
  private long size = 1_000_000;

  @Option(
      names = "--border",
      paramLabel = "N",
      description =
          "Budgets (default: 200), depots (100), first-stage variables (50), or columns of tall (1000).")
  private @Nullable Integer border;

  @Option(names = "--seed", paramLabel = "N", description = "Default: 0.")
  private int seed;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Default: local[2]. For two executor JVMs, local-cluster[2,1,MB].")
  String master = "local[2]";

  @Option(names = "--verbose", description = "Print each logged iteration to standard error.")
  boolean verbose;

  void require(LpFamily family) {
    family.require(size, border(family));
  }

  LpTables tables(LpFamily family, SparkSession session) {
    return family.tables(session, size, border(family), seed);
  }

  /** These options, as the command line of {@link StructuredMain}. */
  List<String> arguments(LpFamily family, Path out) {
    return List.of(
        "--size=" + size,
        "--border=" + border(family),
        "--seed=" + seed,
        "--master=" + master,
        "--verbose=" + verbose,
        "--family=" + family.label(),
        "--out=" + out);
  }

  private int border(LpFamily family) {
    return border == null ? family.usualBorder() : border;
  }
}
