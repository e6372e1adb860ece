package cleave.examples.bench;

import cleave.internal.launch.EmbeddedSpark;
import cleave.internal.launch.Launcher;
import cleave.ml.TrainingSummary;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The program of one JVM of {@link MllibBench}: it caches the data, and times one side's fits. */
@Command(name = "lap")
final class LapMain implements Runnable {
  @Option(names = "--case")
  private String name = "";

  @Option(names = "--peer")
  private boolean peer;

  @Option(names = "--fits")
  private int fits = 1;

  @Option(names = "--iterations")
  private @Nullable Integer iterations;

  @Option(names = "--time-limit")
  private double timeLimit = 60;

  @Option(names = "--scale")
  private double scale = 1;

  @Option(names = "--partitions")
  private int partitions = 1;

  @Option(names = "--master")
  private @Nullable String master;

  @Option(names = "--out")
  private String out = "";

  @Parameters(arity = "0..1")
  private @Nullable String directory;

  public static void main(String[] args) {
    Launcher.main(new LapMain(), args);
  }

  @Override
  public void run() {
    FitCase chosen =
        FitCase.all(scale, partitions, directory).stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow();
    Contest contest = chosen.contest();
    OptionalInt limit = iterations == null ? OptionalInt.empty() : OptionalInt.of(iterations);
    try (EmbeddedSpark embedded = new EmbeddedSpark(master)) {
      embedded
          .session()
          .conf()
          .set("spark.cleave.timeLimit", BigDecimal.valueOf(timeLimit).toPlainString());
      Dataset<Row> data = chosen.data().apply(embedded.session()).cache();
      data.count();
      List<Contest.Model> models = new ArrayList<>();
      double[] seconds = new double[fits];
      for (int k = 0; k < fits && models.stream().allMatch(LapMain::finished); k++) {
        Timed<Contest.Model> fit =
            Timed.once(() -> peer ? contest.peer(data, limit) : contest.own(data, limit));
        seconds[k] = fit.seconds();
        models.add(fit.value());
      }
      lap(models, Arrays.copyOf(seconds, models.size()), contest.grade(data, models))
          .write(Path.of(out));
    }
  }

  private static boolean finished(Contest.Model model) {
    return model.ending() == null || model.ending().converged();
  }

  private static Lap lap(List<Contest.Model> models, double[] seconds, Contest.Graded graded) {
    Contest.Model first = models.get(0);
    double[] history = first.history();
    double last = history[history.length - 1];
    double objective = graded.objectives()[0];
    List<TrainingSummary> endings =
        models.stream().map(Contest.Model::ending).filter(Objects::nonNull).toList();
    return new Lap(
        graded.data(),
        seconds,
        Arrays.stream(graded.objectives()).max().orElseThrow(),
        endings.stream()
            .min(Comparator.comparing(TrainingSummary::converged))
            .map(ending -> ending.status().label())
            .orElseGet(() -> dev.ludovic.netlib.blas.BLAS.getInstance().getClass().getSimpleName()),
        endings.isEmpty() ? 0 : endings.get(0).passes(),
        first.steps(),
        Arrays.stream(history)
            .map(value -> last == 0 ? objective : objective * value / last)
            .toArray());
  }
}
