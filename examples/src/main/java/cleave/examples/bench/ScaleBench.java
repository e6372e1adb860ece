package cleave.examples.bench;

import cleave.GraphProblem;
import cleave.GraphSolution;
import cleave.GraphSolver;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.examples.graph.RadiationPlan;
import cleave.internal.graph.solve.GraphResult;
import cleave.internal.launch.EmbeddedSpark;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The largest problems, memory beside the bytes of A, and two cores against one. */
@Command(
    name = "scale",
    description =
        "A billion coefficients, a large radiation plan, memory, and two cores against one.")
final class ScaleBench implements Runnable {
  private static final Map<String, String> LARGE_CACHE = Map.of("spark.memory.fraction", "0.9");
  private static final double GIGABYTE = 1e9;

  @Option(
      names = "--case",
      paramLabel = "REGEX",
      description = "Run only cores, memory, radiation or billion (which needs a 14 GB heap).")
  private String pattern = ".*";

  @Mixin private Lines lines = new Lines();

  @Override
  public void run() {
    if ("cores".matches(pattern)) {
      cores();
    }
    try (EmbeddedSpark embedded = new EmbeddedSpark(null, LARGE_CACHE)) {
      if ("memory".matches(pattern)) {
        memory(embedded.session());
      }
      if ("radiation".matches(pattern)) {
        radiation(embedded.session());
      }
      if ("billion".matches(pattern)) {
        billion(embedded.session());
      }
    }
  }

  private void cores() {
    List<Contest> contests = List.of(Contest.LASSO, Contest.LOGISTIC, Contest.SVM);
    List<List<Double>> seconds = new ArrayList<>();
    for (int cores = 2; cores >= 1; cores--) {
      try (EmbeddedSpark embedded = new EmbeddedSpark("local[" + cores + "]")) {
        Dataset<Row> data = Synthetic.dense(embedded.session(), 100_000, 500, 0.95, 2).cache();
        contests.forEach(contest -> contest.own(data, Settings.defaults()));
        seconds.add(
            contests.stream()
                .map(contest -> Timed.best(() -> contest.own(data, Settings.defaults())).seconds())
                .toList());
      }
    }
    for (int k = 0; k < contests.size(); k++) {
      lines.print(
          Lines.of("cores-" + contests.get(k).name())
              .put("oneCoreSeconds", seconds.get(1).get(k))
              .put("twoCoreSeconds", seconds.get(0).get(k))
              .put("speedup", seconds.get(1).get(k) / seconds.get(0).get(k)));
    }
  }

  /**
   * The live heap in mid-solve, beyond what the application held before. The input is not cached.
   */
  private void memory(SparkSession spark) {
    Dataset<Row> data = Synthetic.dense(spark, 100_000, 500, 0.95, 2);
    Contest.SVM.own(data.limit(1000), Settings.defaults());
    long before = liveBytes();
    long[] during = {0};
    Contest.SVM.own(
        data,
        Settings.defaults()
            .withListener(
                iteration ->
                    during[0] =
                        iteration.number() % 20 == 0
                            ? Math.max(during[0], liveBytes())
                            : during[0]));
    lines.print(
        Lines.of("memory")
            .put("gigabytes", (during[0] - before) / GIGABYTE)
            .put("shareOfA", (during[0] - before) / (8 * 100_000 * 500.0)));
  }

  private void radiation(SparkSession spark) {
    List<Double> weights = List.of(1.0, 1.5);
    GraphProblem problem =
        RadiationPlan.problem(
            new RadiationPlan(360_000, 360).table(spark, weights), weights.size());
    try (GraphSolver solver = problem.prepare(Settings.defaults())) {
      for (int k = 0; k < weights.size(); k++) {
        resetPeak();
        GraphSolution plan = solver.solve(problem.f(RadiationPlan.cost(k)));
        lines.print(
            account(
                k == 0 ? "radiation-cold" : "radiation-warm",
                plan.status(),
                plan.seconds(),
                plan.iterations(),
                plan.passes()));
      }
    }
  }

  /** A is 1,000,000 × 1,000 and is generated as it is packed; the time includes that. */
  private void billion(SparkSession spark) {
    Dataset<Row> data =
        Synthetic.dense(spark, 1_000_000, 1000, 0, 4 * spark.sparkContext().defaultParallelism());
    for (Contest contest : List.of(Contest.LASSO, Contest.LOGISTIC)) {
      resetPeak();
      GraphResult result = contest.own(data, Settings.defaults()).result();
      double solving = result.log().get(result.log().size() - 1).seconds();
      lines.print(
          account(
                  "billion-" + contest.name(),
                  result.status(),
                  result.seconds(),
                  result.iterations(),
                  result.passes())
              .put("solveSeconds", solving));
    }
  }

  private static ObjectNode account(
      String name, Status status, double seconds, int iterations, long passes) {
    long peak = heapPools().mapToLong(pool -> pool.getPeakUsage().getUsed()).sum();
    return Lines.of(name)
        .put("status", status.label())
        .put("seconds", seconds)
        .put("iterations", iterations)
        .put("passes", passes)
        .put("peakHeapGigabytes", peak / GIGABYTE);
  }

  private static void resetPeak() {
    System.gc();
    heapPools().forEach(MemoryPoolMXBean::resetPeakUsage);
  }

  private static long liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static Stream<MemoryPoolMXBean> heapPools() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP);
  }
}
