package cleave.examples.bench;

import cleave.core.InputException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * What one JVM measured for one side of a case.
 *
 * @param data a checksum of the data and the penalty
 * @param seconds the time of each fit
 * @param objective the worst of the fits' objectives, recomputed from the data
 * @param status Cleave's, the first that is not optimal; for MLlib, its BLAS
 * @param steps the iterations of the first fit that {@code history} belongs to
 * @param history the fitter's own account of the objective, scaled to end at the recomputed one
 */
record Lap(
    String data,
    double[] seconds,
    double objective,
    String status,
    long passes,
    int[] steps,
    double[] history) {

  double first() {
    return seconds[0];
  }

  int iterations() {
    return steps[steps.length - 1];
  }

  /** Whether the objective is no worse than {@code other}, to the tolerance. */
  boolean reaches(double other) {
    return reaches(objective, other);
  }

  private static boolean reaches(double value, double other) {
    return value <= other + Contest.TOLERANCE * Math.abs(other);
  }

  /** The iteration from which the history stays no worse than {@code other}. */
  int stepThatReaches(double other) {
    int k = history.length - 1;
    while (k > 0 && reaches(history[k - 1], other)) {
      k--;
    }
    return Math.max(1, steps[k]);
  }

  /** The lap with the worst objective, given the median time of each fit. */
  static Lap median(List<Lap> laps) {
    Lap lap = laps.stream().max(Comparator.comparingDouble(Lap::objective)).orElseThrow();
    double[] seconds =
        new double[laps.stream().mapToInt(each -> each.seconds.length).min().orElseThrow()];
    for (int k = 0; k < seconds.length; k++) {
      int fit = k;
      double[] sorted = laps.stream().mapToDouble(each -> each.seconds[fit]).sorted().toArray();
      seconds[k] = (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
    return new Lap(
        lap.data, seconds, lap.objective, lap.status, lap.passes, lap.steps, lap.history);
  }

  static Optional<Lap> read(Path file) {
    try {
      return Files.exists(file)
          ? Optional.of(new ObjectMapper().readValue(file.toFile(), Lap.class))
          : Optional.empty();
    } catch (IOException e) {
      throw new InputException("cannot read the result in " + file + "; delete it", e);
    }
  }

  void write(Path file) {
    try {
      new ObjectMapper().writeValue(file.toFile(), this);
    } catch (IOException e) {
      throw new InputException("cannot write " + file, e);
    }
  }
}
