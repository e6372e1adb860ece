package cleave.internal.engine.spark;

import cleave.internal.engine.Kept;
import cleave.internal.engine.Step;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;

/**
 * Values in Spark's cache, with a second copy on a cluster. Each worker computes its own partitions
 * of this RDD in its thread, which is the only place where they can be computed.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
public final class SparkKept<T extends Serializable> implements Kept<T> {
  private static final ThreadLocal<Parcel<?>> HANDED_OVER = new ThreadLocal<>();

  /** A partition that was lost is empty. */
  private final JavaRDD<Parcel<T>> cached;

  SparkKept(SparkContext context, int blocks) {
    boolean replicate = Jobs.canReplicate(context);
    cached =
        JavaSparkContext.fromSparkContext(context)
            .parallelize(Collections.nCopies(blocks, 0), blocks)
            .<Parcel<T>>flatMap(none -> handedOver())
            .setName("Cleave results")
            .persist(replicate ? StorageLevel.MEMORY_AND_DISK_2() : StorageLevel.MEMORY_AND_DISK());
  }

  @SuppressWarnings("unchecked") // only the command of store() hands anything over
  private static <T extends Serializable> Iterator<Parcel<T>> handedOver() {
    return Stream.ofNullable((Parcel<T>) HANDED_OVER.get()).iterator();
  }

  /** The command that stores the values of these blocks. */
  Command store(List<Integer> blocks, Step<T> step) {
    RDD<Parcel<T>> target = cached.rdd();
    Partition[] own = partitions(blocks);
    return worker -> {
      for (Partition partition : own) {
        HANDED_OVER.set(new Parcel<>(worker.pool().one(partition.index(), step)));
        try {
          target.iterator(partition, worker.task()).size();
        } finally {
          HANDED_OVER.remove();
        }
      }
      return true;
    };
  }

  /** The command that hands these blocks their values, and answers whether all were there. */
  Command restore(List<Integer> blocks, Receiver<T> receiver) {
    RDD<Parcel<T>> source = cached.rdd();
    Partition[] own = partitions(blocks);
    return worker -> {
      int found = 0;
      for (Partition partition : own) {
        scala.collection.Iterator<Parcel<T>> values = source.iterator(partition, worker.task());
        for (; values.hasNext(); found++) {
          receiver.accept(worker.pool().block(partition.index()), values.next().value());
        }
      }
      return found == own.length;
    };
  }

  private Partition[] partitions(List<Integer> blocks) {
    Partition[] all = cached.rdd().partitions();
    return blocks.stream().map(block -> all[block]).toArray(Partition[]::new);
  }

  /** One element per block; reading it fails if one is lost. */
  public JavaRDD<Parcel<T>> rdd() {
    return cached.mapPartitions(
        values -> {
          if (!values.hasNext()) {
            throw new IllegalStateException(
                "the solution's rows are gone: it was closed, or the executors that held them were lost");
          }
          return values;
        });
  }

  /** The elements that are not lost. */
  public JavaRDD<Parcel<T>> remains() {
    return cached;
  }

  @Override
  public List<T> collect() {
    return Jobs.collect(rdd(), "Cleave: collect rows");
  }

  @Override
  public void close() {
    Jobs.unpersist(cached);
  }
}
