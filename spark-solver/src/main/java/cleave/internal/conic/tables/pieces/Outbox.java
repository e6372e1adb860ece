package cleave.internal.conic.tables.pieces;

import cleave.internal.primitive.Words;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Words on their way to other partitions. Each target gets one array, so a shuffle moves few
 * objects.
 */
final class Outbox {
  private static final int LETTER_WORDS = 1 << 15;

  private final @Nullable Words[] targets;
  private final List<Tuple2<Integer, long[]>> letters = new ArrayList<>();

  Outbox(int partitions) {
    targets = new Words[partitions];
  }

  /** Where to add one record, which arrives in one piece. */
  Words to(int partition) {
    Words words = targets[partition];
    if (words == null) {
      words = new Words();
      targets[partition] = words;
    } else if (words.size() > LETTER_WORDS) {
      letters.add(new Tuple2<>(partition, words.drain()));
    }
    return words;
  }

  Words toOwnerOf(long id) {
    return to(KeyIds.owner(id, targets.length));
  }

  /** The arrays that arrive in each of so many partitions, in no fixed order. */
  @SuppressWarnings("serial") // its lambdas travel only to this application's executors
  static JavaRDD<long[]> deliver(JavaRDD<Outbox> boxes, int partitions) {
    return boxes
        .flatMapToPair(Outbox::letters)
        .partitionBy(new HashPartitioner(partitions))
        .values();
  }

  private Iterator<Tuple2<Integer, long[]>> letters() {
    for (int partition = 0; partition < targets.length; partition++) {
      Words rest = targets[partition];
      if (rest != null) {
        letters.add(new Tuple2<>(partition, rest.drain()));
      }
    }
    return letters.iterator();
  }
}
