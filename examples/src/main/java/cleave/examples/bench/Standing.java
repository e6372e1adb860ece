package cleave.examples.bench;

import cleave.core.Status;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What is known of a case. A result that does not answer today's others is left out.
 *
 * @param matched MLlib with enough iterations for Cleave's objective, or at the cap
 * @param passing Cleave with enough iterations for the objective of MLlib's defaults
 */
record Standing(
    FitCase fitCase,
    Optional<Lap> own,
    Optional<Lap> peer,
    Optional<Lap> matched,
    Optional<Lap> passing) {

  /** Whether Cleave did not end optimal, which loses the case and leaves it out of the means. */
  boolean unfinished() {
    return own.filter(lap -> !lap.status().equals(Status.OPTIMAL.label())).isPresent();
  }

  /** MLlib's time at its defaults over Cleave's, for the fit of this index. */
  OptionalDouble ratio(int fit) {
    return own.isPresent()
            && peer.isPresent()
            && !unfinished()
            && fit < Math.min(own.get().seconds().length, peer.get().seconds().length)
        ? OptionalDouble.of(peer.get().seconds()[fit] / own.get().seconds()[fit])
        : OptionalDouble.empty();
  }

  /** Why the run fails on this case, if it does. */
  Optional<String> failure() {
    if (own.isEmpty()) {
      return Optional.empty();
    }
    Lap lap = own.get();
    if (unfinished()) {
      return Optional.of("Cleave ended with " + lap.status());
    }
    return Stream.concat(peer.stream(), matched.stream())
        .filter(other -> !lap.reaches(other.objective()))
        .findFirst()
        .map(
            other ->
                "Cleave's objective is " + lap.objective() + ", and MLlib's " + other.objective());
  }

  ObjectNode line() {
    ObjectNode line = Lines.of(fitCase.name());
    own.ifPresent(
        lap ->
            times(line, "", lap)
                .put("status", lap.status())
                .put("iterations", lap.iterations())
                .put("passes", lap.passes()));
    peer.ifPresent(
        lap ->
            times(line, "peer", lap)
                .put("peerIterations", lap.iterations())
                .put("peerBlas", lap.status()));
    ratio(0).ifPresent(ratio -> line.put("firstRatio", ratio));
    ratio(1).ifPresent(ratio -> line.put("secondRatio", ratio));
    passing.ifPresent(lap -> line.put("passesPeerAfter", lap.first()));
    matched.ifPresent(
        lap ->
            line.put("matchedFirst", lap.first())
                .put("matchedIterations", lap.iterations())
                .put("matchedObjective", lap.objective())
                .put("matchedStop", matchedStop(lap)));
    return line;
  }

  /** The row of a Markdown table under {@link #HEADER}. */
  String row() {
    return String.join(
            " | ",
            "| `" + fitCase.name() + "`",
            own.map(Standing::bothFits).orElse(""),
            peer.map(Standing::bothFits).orElse(""),
            unfinished() ? loss() : times(ratio(0)),
            times(ratio(1)),
            own.flatMap(lap -> peer.map(other -> excess(other, lap))).orElse(""),
            passing.map(lap -> figure(lap.first())).orElse(""),
            matched.map(this::matchedCell).orElse(""))
        + " |";
  }

  /** What stands in place of the ratios of an unfinished case. */
  String loss() {
    return "lost: " + own.orElseThrow().status();
  }

  static final String HEADER =
      "| case | Cleave, s | MLlib, s | first fit | second fit | MLlib's excess | Cleave passes it, s"
          + " | MLlib matches Cleave, s |\n|---|---|---|---|---|---|---|---|";

  private String matchedStop(Lap lap) {
    return lap.reaches(own.orElseThrow().objective()) ? "matched" : "short";
  }

  private String matchedCell(Lap lap) {
    return lap.reaches(own.orElseThrow().objective())
        ? figure(lap.first())
        : String.format(
            Locale.ROOT,
            "over %s: %s short after %d iterations",
            figure(lap.first()),
            excess(lap, own.orElseThrow()),
            lap.iterations());
  }

  private static String excess(Lap lap, Lap best) {
    return String.format(Locale.ROOT, "%.0e", lap.objective() / best.objective() - 1);
  }

  private static String bothFits(Lap lap) {
    return Arrays.stream(lap.seconds())
        .limit(2)
        .mapToObj(Standing::figure)
        .collect(Collectors.joining(", "));
  }

  static String times(OptionalDouble ratio) {
    return ratio.isPresent() ? figure(ratio.getAsDouble()) + "×" : "";
  }

  private static String figure(double value) {
    return String.format(Locale.ROOT, value < 1 ? "%.2f" : value < 10 ? "%.1f" : "%.0f", value);
  }

  private static ObjectNode times(ObjectNode line, String side, Lap lap) {
    double[] seconds = lap.seconds();
    line.put(side.isEmpty() ? "first" : side + "First", seconds[0]);
    if (seconds.length > 1) {
      line.put(side.isEmpty() ? "second" : side + "Second", seconds[1]);
    }
    if (seconds.length > 2) {
      line.put(side.isEmpty() ? "best" : side + "Best", Arrays.stream(seconds).min().orElseThrow());
    }
    return line.put(side.isEmpty() ? "objective" : side + "Objective", lap.objective());
  }
}
