package cleave.internal.engine.spark;

import cleave.core.InputException;
import cleave.internal.engine.BlockPool;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.PartitionPruningRDD;
import scala.Tuple2;
import scala.runtime.AbstractFunction1;

/** Starts Spark jobs with a name, and waits for them so that an interrupt cancels them. */
public final class Jobs {
  private static final String DESCRIPTION = "spark.job.description";

  private static final int MOST_REPLIES = 32;

  private Jobs() {}

  /** Runs the code with the Spark UI's job description set, keeping the caller's as a prefix. */
  public static <T> T named(SparkContext context, String description, Supplier<T> code) {
    String before = context.getLocalProperty(DESCRIPTION);
    context.setLocalProperty(
        DESCRIPTION, before == null ? description : before + " (" + description + ")");
    try {
      return code.get();
    } finally {
      context.setLocalProperty(DESCRIPTION, before);
    }
  }

  /** Collects small results. Bad input that a task found is thrown as it is. */
  public static <T extends Serializable> List<T> collect(
      JavaRDD<Parcel<T>> rdd, String description) {
    JavaFutureAction<List<Parcel<T>>> job = named(rdd.context(), description, rdd::collectAsync);
    try {
      return job.get().stream().map(Parcel::value).toList();
    } catch (InterruptedException e) {
      job.cancel(true);
      throw BlockPool.interrupted();
    } catch (ExecutionException e) {
      throwIfCancelled(e);
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof InputException input) {
          throw input;
        }
      }
      throw new IllegalStateException(description + " failed", e.getCause());
    }
  }

  /** Merges small results in any order, on executors first so that the driver gets few. */
  @SuppressWarnings("serial") // its lambdas travel only to this application's executors
  public static <T extends Serializable> T reduce(
      JavaRDD<Parcel<T>> rdd, Merger<T> merger, String description) {
    JavaRDD<Parcel<T>> few =
        rdd.getNumPartitions() <= MOST_REPLIES
            ? rdd
            : rdd.mapToPair(
                    value -> new Tuple2<>(TaskContext.getPartitionId() % MOST_REPLIES, value))
                .reduceByKey(
                    (first, second) -> new Parcel<>(merger.apply(first.value(), second.value())),
                    MOST_REPLIES)
                .values();
    return collect(few, description).stream().reduce(merger).orElseThrow();
  }

  /** Whether a second executor can hold a copy of what one caches. */
  public static boolean canReplicate(SparkContext context) {
    return !context.isLocal() && context.getExecutorMemoryStatus().size() > 2;
  }

  /** Only these partitions, so that a job starts no task for the others. */
  public static <T> JavaRDD<T> partitions(JavaRDD<T> rdd, int from, int to) {
    return PartitionPruningRDD.create(rdd.rdd(), new Within(from, to)).toJavaRDD();
  }

  private static final class Within extends AbstractFunction1<Object, Object>
      implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int from;
    private final int to;

    Within(int from, int to) {
      this.from = from;
      this.to = to;
    }

    @Override
    public Object apply(Object partition) {
      return (Integer) partition >= from && (Integer) partition < to;
    }
  }

  /** A merger that can travel. */
  @FunctionalInterface
  public interface Merger<T> extends BinaryOperator<T>, Serializable {}

  /** Drops a cached RDD. Spark would refuse on an interrupted thread, and keep it. */
  public static void unpersist(JavaRDD<?> rdd) {
    boolean interrupted = Thread.interrupted();
    try {
      if (!rdd.context().isStopped()) {
        rdd.unpersist(false);
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Spark has no type for a cancelled job, only its wording. */
  static void throwIfCancelled(ExecutionException failure) {
    Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
    String first = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    if (first.contains(" cancelled") && !first.contains("stage failure")) {
      throw new CancellationException("the solve's Spark job was cancelled: " + first);
    }
  }
}
