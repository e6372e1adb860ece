package cleave.internal.conic.tables.pieces;

import cleave.core.InputException;
import cleave.core.Settings;
import cleave.internal.conic.bordered.BorderPlan;
import cleave.internal.conic.bordered.Corner;
import cleave.internal.conic.bordered.PartValues;
import cleave.internal.conic.bordered.PieceSurvey;
import cleave.internal.conic.tables.Tables;
import cleave.internal.engine.BlockData;
import cleave.internal.engine.BlockSet;
import cleave.internal.engine.spark.Jobs;
import cleave.internal.engine.spark.Parcel;
import cleave.internal.engine.spark.SparkBlocks;
import cleave.internal.engine.spark.SparkInternals;
import cleave.internal.ingest.SparkLoader;
import cleave.internal.team.TeamFiles;
import cleave.internal.team.TeamRun;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.LongConsumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * A problem in tables, cut along its border into cached parts. The driver holds only the border.
 *
 * <p>The tables are read once. Their facts then go to the owner of the line that they belong to,
 * which knows its piece; from there to the owner of that piece, which surveys it; and last to its
 * block.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
public final class BorderedTables implements AutoCloseable {
  private static final long PARTITION_WORDS = 1 << 23; // of facts, that a task holds at once
  private static final long LEAST_WORDS = 1 << 18; // that are worth a task

  private final KeyIds ids;
  private final KeyedPart border;
  private final Corner corner;
  private final String structure;
  private final JavaRDD<Parcel<BlockData>> parts;
  private final SparkBlocks blocks;
  private final @Nullable TeamFiles files;

  /** What is known once the tables are read. */
  private record Census(
      long words, long lines, long variables, long fingerprint, @Nullable TableFault fault)
      implements Serializable {
    static final Census NONE = new Census(0, 0, 0, 0, null);

    static Census of(FactReader.Batch batch) {
      long lines = 0;
      long variables = 0;
      long fingerprint = 0;
      for (Facts fact = new Facts(batch.words()); fact.next(); ) {
        lines += fact.kind().heading() ? 1 : 0;
        variables += fact.kind() == Facts.Kind.VARIABLE ? 1 : 0;
        fingerprint += fact.fingerprint();
      }
      return new Census(batch.words().length, lines, variables, fingerprint, batch.fault());
    }

    Census plus(Census other) {
      return new Census(
          words + other.words,
          lines + other.lines,
          variables + other.variables,
          fingerprint + other.fingerprint,
          fault == null ? other.fault : fault);
    }
  }

  /**
   * What is asked for.
   *
   * @param sign 1 to minimise, −1 to maximise
   * @param last the answer to start from, in place of the table {@code start}
   */
  public record Request(
      Tables tables,
      double sign,
      @Nullable Dataset<Row> start,
      @Nullable BorderedAnswer last,
      Settings settings) {}

  private BorderedTables(
      KeyIds ids,
      JavaRDD<long[]> routed,
      BorderPlan plan,
      double sign,
      @Nullable TeamFiles files,
      String notes) {
    this.ids = ids;
    this.files = files;
    int count = plan.blocks();
    JavaRDD<long[]> linking = Jobs.partitions(routed, count, count + 1);
    BlockData own =
        PartReader.read(
            Jobs.collect(linking.map(Parcel::new), "Cleave: fetch the border").iterator(),
            List.of(),
            sign);
    if (own.content(Serializable.class) instanceof TableFault fault) {
      throw fault.explained(ids);
    }
    border = own.content(KeyedPart.class);
    corner = new Corner(border.part());
    structure = plan.describe(corner) + notes;
    List<LineKeys> shared = List.of(border.columns(), border.rows());
    JavaRDD<Parcel<BlockData>> packed =
        Jobs.partitions(routed, 0, count)
            .mapPartitions(
                arrived ->
                    List.of(new Parcel<>(PartReader.read(arrived, shared, sign))).iterator());
    // With a copy on another executor's disk, a lost block does not repeat all these shuffles.
    if (Jobs.canReplicate(routed.context())) {
      packed.setName("Cleave spare blocks").persist(StorageLevel.DISK_ONLY_2());
    }
    parts = packed.map(part -> part);
    blocks = SparkLoader.cache(parts, () -> Jobs.unpersist(packed));
    try {
      JavaRDD<Parcel<TableFault>> faults =
          parts
              .map(part -> part.value().content(Serializable.class))
              .filter(TableFault.class::isInstance)
              .map(fault -> new Parcel<>((TableFault) fault));
      for (TableFault fault : Jobs.collect(faults, "Cleave: check rows")) {
        throw fault.explained(ids);
      }
    } catch (RuntimeException e) {
      blocks.close();
      throw e;
    }
  }

  /**
   * Reads, checks and packs the tables, and tells how many variables they have; empty if they have
   * no small border.
   */
  public static Optional<BorderedTables> of(Request request, LongConsumer variables) {
    Dataset<Row> start = request.last() == null ? request.start() : null;
    KeyIds ids = new KeyIds(request.tables(), start);
    JavaRDD<Parcel<FactReader.Batch>> read =
        FactReader.of(request.tables(), start, ids)
            .setName("Cleave tables")
            .persist(StorageLevel.MEMORY_AND_DISK());
    try {
      JavaRDD<Parcel<Census>> counted =
          read.mapPartitions(
              batches -> {
                Census sum = Census.NONE;
                while (batches.hasNext()) {
                  sum = sum.plus(Census.of(batches.next().value()));
                }
                return List.of(new Parcel<>(sum)).iterator();
              });
      Census census =
          Jobs.collect(counted, "Cleave: read tables").stream().reduce(Census.NONE, Census::plus);
      if (census.fault() != null) {
        throw census.fault().explained(ids);
      }
      if (census.variables() == 0) {
        throw new InputException("the variables table has no rows");
      }
      variables.accept(census.variables());
      return cut(request, ids, read.map(batch -> batch.value().words()), census);
    } finally {
      Jobs.unpersist(read);
    }
  }

  private static Optional<BorderedTables> cut(
      Request request, KeyIds ids, JavaRDD<long[]> facts, Census census) {
    int slots = SparkInternals.slots(facts.context());
    long useful = Math.max(2, Math.min(slots, census.words() / LEAST_WORDS));
    int partitions = (int) (useful * (1 + census.words() / (useful * PARTITION_WORDS)));
    StringBuilder notes = new StringBuilder();
    Optional<Candidates> named =
        NamedBlocks.border(request.tables(), ids, note -> notes.append("; ").append(note));
    Candidates candidates =
        named.orElseGet(() -> Candidates.densest(facts, census.lines(), partitions));
    long mostIds = named.isPresent() ? Long.MAX_VALUE : census.lines() / 2;
    try (PieceLabels labels = PieceLabels.of(facts, candidates, mostIds, partitions).orElse(null)) {
      if (labels == null) {
        return Optional.empty();
      }
      JavaRDD<long[]> all =
          request.last() == null ? facts : facts.union(request.last().resumption());
      JavaRDD<Pieces> pieces =
          byPiece(all, candidates, labels, partitions)
              .mapPartitions(arrived -> List.of(new Pieces(arrived, candidates)).iterator());
      List<PieceSurvey> surveys =
          Jobs.collect(pieces.map(own -> new Parcel<>(own.survey())), "Cleave: survey pieces");
      Settings settings = request.settings();
      long fingerprint = BlockData.mix(census.fingerprint(), (long) request.sign());
      TeamFiles files =
          settings
              .checkpoint()
              .map(directory -> new TeamFiles(directory, fingerprint))
              .orElse(null);
      OptionalInt count =
          files != null && files.blocks().isPresent() ? files.blocks() : settings.blocks();
      return BorderPlan.of(PieceSurvey.of(surveys), named.isPresent(), count, slots)
          .map(
              plan ->
                  new BorderedTables(
                      ids,
                      byBlock(pieces, surveys, plan),
                      plan,
                      request.sign(),
                      files,
                      notes.toString()));
    }
  }

  private static JavaRDD<long[]> byPiece(
      JavaRDD<long[]> facts, Candidates candidates, PieceLabels labels, int partitions) {
    JavaRDD<Outbox> toLines =
        facts.map(
            batch -> {
              Outbox box = new Outbox(partitions);
              for (Facts fact = new Facts(batch); fact.next(); ) {
                fact.copyTo(box.toOwnerOf(candidates.anchor(fact)));
              }
              return box;
            });
    JavaRDD<Outbox> toPieces =
        Outbox.deliver(toLines, partitions)
            .zipPartitions(
                labels.rdd(),
                (arrived, known) -> {
                  PieceLabels.Sets sets = known.next().value();
                  Outbox box = new Outbox(partitions);
                  while (arrived.hasNext()) {
                    for (Facts fact = new Facts(arrived.next()); fact.next(); ) {
                      long label = sets.label(candidates.anchor(fact));
                      fact.copyTo(box.toOwnerOf(label), label);
                    }
                  }
                  return List.of(box).iterator();
                });
    return Outbox.deliver(toPieces, partitions);
  }

  private static JavaRDD<long[]> byBlock(
      JavaRDD<Pieces> pieces, List<PieceSurvey> surveys, BorderPlan plan) {
    long[] firsts = new long[surveys.size()];
    long position = plan.groupWork();
    for (int k = 0; k < firsts.length; k++) {
      firsts[k] = position;
      position += surveys.get(k).separateWork(plan.links());
    }
    return Outbox.deliver(
        pieces.mapPartitionsWithIndex(
            (partition, own) -> List.of(own.next().route(plan, firsts[partition])).iterator(),
            false),
        plan.blocks() + 1);
  }

  public BlockSet blocks() {
    return blocks;
  }

  public Corner corner() {
    return corner;
  }

  public @Nullable TeamFiles files() {
    return files;
  }

  /** What was found. */
  public String structure() {
    return structure;
  }

  /** The key of a line, which follows the rank of the copy that holds it in the high half. */
  public String nameOf(long line) {
    int rank = (int) (line >> Integer.SIZE);
    int own = (int) line;
    long id =
        rank == 0
            ? border.id(corner.lineOf(own))
            : Jobs.collect(
                    Jobs.partitions(parts, rank - 1, rank)
                        .map(part -> new Parcel<>(part.value().content(KeyedPart.class).id(own))),
                    "Cleave: name a row")
                .get(0);
    return KeyIds.Space.of(id) == KeyIds.Space.ROW ? ids.name(id) : "a variable's bound";
  }

  /** Keeps a team's results; if {@code again}, also for another solve to start from. */
  public BorderedAnswer keep(
      PartValues linking, TeamRun.Results<PartValues> members, boolean again) {
    return new BorderedAnswer(border, linking, members, again);
  }

  @Override
  public void close() {
    blocks.close();
  }
}
