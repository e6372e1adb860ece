package cleave.internal.conic.tables;

import java.util.Iterator;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Words on their way to other partitions. Each target gets one array, so a shuffle moves few
 * objects.
 */
final class Outbox {
  private final @Nullable Words[] targets;

  Outbox(int partitions) {
    targets = new Words[partitions];
  }

  Words to(int partition) {
    Words words = targets[partition];
    if (words == null) {
      words = new Words();
      targets[partition] = words;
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
    return IntStream.range(0, targets.length)
        .filter(partition -> targets[partition] != null)
        .mapToObj(partition -> new Tuple2<>(partition, to(partition).toArray()))
        .iterator();
  }
}
