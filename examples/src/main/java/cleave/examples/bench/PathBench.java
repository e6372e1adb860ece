package cleave.examples.bench;

import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.glm.Fit;
import cleave.internal.glm.FitData;
import cleave.internal.glm.FitSpec;
import cleave.internal.glm.LinearFitter;
import cleave.internal.launch.EmbeddedSpark;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** A lasso path against one fit, from a cached DataFrame to coefficients. */
@Command(
    name = "path",
    description = "Times a 100-value lasso path against one Cleave fit and one MLlib fit.")
final class PathBench implements Runnable {
  private static final int VALUES = 100;

  /** The last penalty as a share of the first, which is the least that gives all zeros. */
  private static final double RANGE = 1e-3;

  private static final Settings SETTINGS = Settings.defaults().withTolerance(Contest.TOLERANCE);

  @Mixin private Lines lines = new Lines();

  @Override
  public void run() {
    try (EmbeddedSpark embedded = new EmbeddedSpark(null)) {
      SparkSession spark = embedded.session();
      for (double correlation : new double[] {0, 0.95}) {
        Dataset<Row> data =
            Synthetic.dense(
                    spark, 100_000, 500, correlation, spark.sparkContext().defaultParallelism())
                .cache();
        path(data); // warm-ups
        Contest.LASSO.peer(data, OptionalInt.empty());
        Timed<List<Fit>> path = Timed.best(() -> path(data));
        double one = Timed.best(() -> Contest.LASSO.own(data, SETTINGS)).seconds();
        lines.print(
            Lines.of(correlation == 0 ? "path-independent" : "path-correlated")
                .put("seconds", path.seconds())
                .put("oneFitSeconds", one)
                .put(
                    "peerOneFitSeconds",
                    Timed.best(() -> Contest.LASSO.peer(data, OptionalInt.empty())).seconds())
                .put(
                    "optimal",
                    path.value().stream()
                        .filter(fit -> fit.result().status() == Status.OPTIMAL)
                        .count())
                .put(
                    "iterations",
                    path.value().stream().mapToInt(fit -> fit.result().iterations()).sum()));
        data.unpersist(true);
      }
    }
  }

  private static List<Fit> path(Dataset<Row> data) {
    FitSpec spec = Contest.LASSO.spec();
    return LinearFitter.with(
        FitData.of(data, "features", "target", null),
        true,
        SETTINGS,
        fitter -> {
          double first = fitter.largestL1(spec);
          return IntStream.range(0, VALUES)
              .mapToObj(
                  k -> fitter.fit(spec.withPenalty(first * Math.pow(RANGE, k / (VALUES - 1.0)), 0)))
              .toList();
        });
  }
}
