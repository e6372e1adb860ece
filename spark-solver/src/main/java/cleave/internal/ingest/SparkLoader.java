package cleave.internal.ingest;

import cleave.core.DeviceKind;
import cleave.core.EngineKind;
import cleave.core.InputException;
import cleave.core.Settings;
import cleave.internal.device.KernelWarmUp;
import cleave.internal.engine.BlockData;
import cleave.internal.engine.BlockInfo;
import cleave.internal.engine.BlockSet;
import cleave.internal.engine.LocalBlocks;
import cleave.internal.engine.spark.Jobs;
import cleave.internal.engine.spark.Parcel;
import cleave.internal.engine.spark.SparkBlocks;
import cleave.internal.engine.spark.SparkInternals;
import cleave.internal.matrix.BadEntryException;
import cleave.internal.matrix.HostMatrix;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Packs each partition into a block and caches it, then evens the blocks out if they need it. */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
public final class SparkLoader {
  /** Up to this much work in a pass, the driver solves sooner than a job could start. */
  private static final long IN_PROCESS_WORK = 2_000_000;

  /** Small partitions are merged up to this, to spare each round their replies. */
  private static final long MERGED_WORK = 16_000_000;

  /** The first bad row of a partition, which stands in for its block. */
  private static final String BAD_ROW = "\0bad row";

  private record Summary(BlockInfo info, int columns, String home, @Nullable String problem)
      implements Serializable {}

  private record Slice(long workBefore, BlockData data) implements Serializable {}

  private SparkLoader() {}

  /** Packs the rows into as many blocks as the settings, the cluster and their size call for. */
  public static <T> BlockSet load(
      JavaRDD<T> rows, RowReader<T> reader, List<String> carried, int keyCount, Settings settings) {
    JavaRDD<Parcel<BlockData>> packed = pack(rows, reader, carried, keyCount);
    SparkBlocks blocks = cache(packed, () -> {});
    try {
      long work = blocks.blocks().stream().mapToLong(BlockInfo::work).sum();
      if (settings.engine() == EngineKind.LOCAL
          || (settings.engine() == EngineKind.AUTO
              && settings.device() != DeviceKind.GPU // the driver may have none
              && work <= IN_PROCESS_WORK)) {
        List<BlockData> parts =
            Jobs.collect(
                packed.filter(block -> block.value().matrix().rows() > 0), "Cleave: fetch rows");
        blocks.close();
        return LocalSource.inProcess(BlockData.concatenate(parts), settings);
      }
      OptionalInt wanted =
          settings.blocks().isPresent()
              ? settings.blocks()
              : betterCount(blocks, SparkInternals.slots(rows.context()));
      if (wanted.isEmpty()
          || (settings.blocks().isPresent() && wanted.getAsInt() == blocks.blocks().size())) {
        return blocks;
      }
      SparkBlocks regrouped =
          cache(
              regroup(
                  packed,
                  blocks,
                  new Regrouping(work, (int) Math.min(blocks.rows(), wanted.getAsInt()))),
              () -> {});
      blocks.close();
      return regrouped;
    } catch (RuntimeException e) {
      blocks.close();
      throw e;
    }
  }

  /** One block for each partition, as it is. */
  public static <T> JavaRDD<Parcel<BlockData>> pack(
      JavaRDD<T> rows, RowReader<T> reader, List<String> carried, int keyCount) {
    List<String> names = List.copyOf(carried);
    return rows.mapPartitions(
        partition -> {
          KernelWarmUp.start();
          RowPacker packer = new RowPacker(names, keyCount);
          Consumer<T> consumer = reader.open(packer);
          while (partition.hasNext()) {
            T row = partition.next();
            try {
              consumer.accept(row);
            } catch (BadEntryException e) {
              return List.of(
                      badRow(packer.rows(), reader.columnName(e.column()) + ": " + e.problem()))
                  .iterator();
            } catch (InputException e) {
              return List.of(badRow(packer.rows(), String.valueOf(e.getMessage()))).iterator();
            }
          }
          return List.of(new Parcel<>(packer.build())).iterator();
        });
  }

  /**
   * Reports by value: a thrown error would be retried, and only the driver knows the row's number.
   */
  private static Parcel<BlockData> badRow(int row, String problem) {
    return new Parcel<>(
        new BlockData(HostMatrix.of(0), Map.of(), new Object[][] {{BAD_ROW, row, problem}}, 0));
  }

  /** Caches an RDD with one block in each partition; {@code release} runs when it is dropped. */
  public static SparkBlocks cache(JavaRDD<Parcel<BlockData>> blocks, Runnable release) {
    blocks.setName("Cleave blocks").persist(StorageLevel.MEMORY_AND_DISK());
    Runnable drop =
        () -> {
          Jobs.unpersist(blocks);
          release.run();
        };
    try {
      List<Summary> summaries =
          Jobs.collect(
              blocks.map(block -> new Parcel<>(summarise(block.value()))), "Cleave: pack rows");
      List<SparkBlocks.Placed> placed = new ArrayList<>();
      long firstRow = 0;
      int columns = -1;
      for (int partition = 0; partition < summaries.size(); partition++) {
        Summary summary = summaries.get(partition);
        if (summary.problem() != null) {
          throw new InputException(
              "row " + (firstRow + summary.info().firstRow() + 1) + ": " + summary.problem());
        }
        if (summary.info().rows() == 0) {
          continue;
        }
        if (columns >= 0 && summary.columns() != columns) {
          throw new InputException(
              "row "
                  + (firstRow + 1)
                  + ": the vector has "
                  + summary.columns()
                  + " entries, but earlier ones have "
                  + columns);
        }
        columns = summary.columns();
        placed.add(
            new SparkBlocks.Placed(
                summary.info().placed(placed.size(), firstRow), partition, summary.home()));
        firstRow += summary.info().rows();
      }
      if (placed.isEmpty()) {
        throw new InputException("the data has no rows");
      }
      return new SparkBlocks(blocks, columns, placed, drop);
    } catch (RuntimeException e) {
      drop.run();
      throw e;
    }
  }

  private static Summary summarise(BlockData data) {
    Object[][] keys = data.keys();
    boolean bad =
        data.matrix().rows() == 0
            && keys.length == 1
            && keys[0].length > 0
            && BAD_ROW.equals(keys[0][0]);
    return new Summary(
        BlockInfo.of(0, bad ? (Integer) keys[0][1] : 0, data),
        data.matrix().columns(),
        SparkInternals.location(),
        bad ? (String) keys[0][2] : null);
  }

  /**
   * A number of blocks that is worth a shuffle, if the partitions would leave cores idle or are
   * tiny.
   */
  private static OptionalInt betterCount(BlockSet blocks, int slots) {
    long total = blocks.blocks().stream().mapToLong(BlockInfo::work).sum();
    long largest = blocks.blocks().stream().mapToLong(BlockInfo::work).max().orElse(0);
    int count = blocks.blocks().size();
    // A block's reply is n long, so a block should hold many more entries than that.
    long least = Math.max(LocalBlocks.WORK_PER_THREAD, 4L * blocks.columns());
    long useful = Math.max(1, Math.min(slots, total / least));
    if (largest <= 1.5 * total / useful && (count <= slots || total / count >= least)) {
      return OptionalInt.empty();
    }
    long perCore = Math.max(1, total / useful / Math.max(MERGED_WORK, 4 * least));
    return OptionalInt.of((int) (useful * perCore));
  }

  private static JavaRDD<Parcel<BlockData>> regroup(
      JavaRDD<Parcel<BlockData>> packed, SparkBlocks blocks, Regrouping regrouping) {
    long[] workBefore = new long[packed.getNumPartitions()];
    long work = 0;
    for (SparkBlocks.Placed block : blocks.placed()) {
      workBefore[block.partition()] = work;
      work += block.info().work();
    }
    JavaRDD<Tuple2<Integer, Parcel<Slice>>> slices =
        packed.mapPartitionsWithIndex(
            (partition, block) ->
                regrouping.cut(block.next().value(), workBefore[partition]).entrySet().stream()
                    .map(
                        piece ->
                            new Tuple2<>(
                                piece.getKey(),
                                new Parcel<>(new Slice(workBefore[partition], piece.getValue()))))
                    .iterator(),
            false);
    return JavaPairRDD.fromJavaRDD(slices)
        .partitionBy(new HashPartitioner(regrouping.count()))
        .mapPartitions(
            arrived -> {
              List<Slice> parts = new ArrayList<>();
              arrived.forEachRemaining(slice -> parts.add(slice._2().value()));
              parts.sort(Comparator.comparingLong(Slice::workBefore));
              BlockData block =
                  parts.isEmpty()
                      ? BlockData.of(HostMatrix.of(0))
                      : BlockData.concatenate(parts.stream().map(Slice::data).toList());
              return List.of(new Parcel<>(block)).iterator();
            });
  }
}
