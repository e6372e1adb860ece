package cleave.internal.conic.tables.pieces;

import cleave.internal.conic.bordered.BorderTuning;
import cleave.internal.engine.spark.Jobs;
import cleave.internal.engine.spark.Parcel;
import cleave.internal.primitive.IdIndex;
import cleave.internal.primitive.Words;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;

/** The lines that may form the border, ranked from the densest. */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class Candidates implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Added to the entries of a cone's row, which must stay with its cone. */
  private static final long BARRED = -(1L << 40);

  private static final Comparator<Line> DENSEST =
      Comparator.comparingLong((Line line) -> -line.entries()).thenComparingLong(Line::id);

  private final IdIndex ranks;

  private record Line(long id, long entries) implements Serializable {}

  Candidates(long[] ids) {
    ranks = new IdIndex(4 * ids.length); // most searches miss, and end sooner where it is empty
    Arrays.stream(ids).forEach(id -> ranks.add(id, 0));
  }

  /** Counts each line's entries, and takes the densest of all these lines. */
  static Candidates densest(JavaRDD<long[]> facts, long lines, int partitions) {
    JavaRDD<long[]> counts =
        Outbox.deliver(facts.map(batch -> count(batch, partitions)), partitions);
    Line[] top =
        Jobs.reduce(
            counts.mapPartitions(arrived -> List.of(new Parcel<>(top(arrived))).iterator()),
            (first, second) -> top(Stream.of(first, second).flatMap(Arrays::stream)),
            "Cleave: count entries");
    int count =
        BorderTuning.candidates(Arrays.stream(top).mapToLong(Line::entries).toArray(), lines);
    return new Candidates(Arrays.stream(top, 0, count).mapToLong(Line::id).toArray());
  }

  private static Outbox count(long[] batch, int partitions) {
    IdIndex lines = new IdIndex();
    Words counts = new Words();
    for (Facts fact = new Facts(batch); fact.next(); ) {
      if (fact.kind() == Facts.Kind.MEMBER) {
        counts.increase(lines.add(fact.first(), 0), BARRED);
      } else if (fact.kind().pair()) {
        counts.increase(lines.add(fact.first(), 0), 1);
        counts.increase(lines.add(fact.second(), 0), 1);
      }
    }
    Outbox box = new Outbox(partitions);
    for (int k = 0; k < lines.size(); k++) {
      Words target = box.toOwnerOf(lines.id(k));
      target.add(lines.id(k));
      target.add(counts.get(k));
    }
    return box;
  }

  private static Line[] top(Iterator<long[]> arrived) {
    IdIndex lines = new IdIndex();
    Words counts = new Words();
    arrived.forEachRemaining(
        pairs -> {
          for (int k = 0; k < pairs.length; k += 2) {
            counts.increase(lines.add(pairs[k], 0), pairs[k + 1]);
          }
        });
    // Lines that tie with the last that fits are never candidates, so any of them can stand for
    // all.
    long[] sorted =
        Arrays.stream(counts.toArray())
            .filter(count -> count >= BorderTuning.LEAST_DEGREE)
            .sorted()
            .toArray();
    long least =
        sorted.length > BorderTuning.MOST_LINKS
            ? sorted[sorted.length - 1 - BorderTuning.MOST_LINKS]
            : BorderTuning.LEAST_DEGREE;
    IntStream above = IntStream.range(0, lines.size()).filter(k -> counts.get(k) > least);
    IntStream level = IntStream.range(0, lines.size()).filter(k -> counts.get(k) == least);
    return top(
        IntStream.concat(above, level)
            .limit(BorderTuning.MOST_LINKS + 1)
            .mapToObj(k -> new Line(lines.id(k), counts.get(k))));
  }

  private static Line[] top(Stream<Line> lines) {
    return lines.sorted(DENSEST).limit(BorderTuning.MOST_LINKS + 1).toArray(Line[]::new);
  }

  int size() {
    return ranks.size();
  }

  /** −1 for a line that is no candidate. */
  int rank(long id) {
    return ranks.find(id, 0);
  }

  long id(int rank) {
    return ranks.id(rank);
  }

  /** The line that a fact goes with: one that is no candidate, or else the later of two. */
  long anchor(Facts fact) {
    int first = rank(fact.first());
    if (first < 0) {
      return fact.first();
    }
    int second = rank(fact.second());
    return second < 0 || second > first ? fact.second() : fact.first();
  }
}
