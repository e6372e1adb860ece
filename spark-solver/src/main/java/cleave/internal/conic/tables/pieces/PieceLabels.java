package cleave.internal.conic.tables.pieces;

import cleave.internal.conic.bordered.BorderTuning;
import cleave.internal.engine.spark.Jobs;
import cleave.internal.engine.spark.Parcel;
import cleave.internal.primitive.IdIndex;
import cleave.internal.primitive.UnionFind;
import cleave.internal.primitive.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/**
 * The connected pieces of a problem without its candidates, each named by its least id. In a round,
 * each id's owner gets all its edges, unites the sets that it sees, and replaces the edges by ones
 * to each set's least id. Paths shorten about as fast as by pointer jumping, and the rounds end
 * when no edge changes.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class PieceLabels implements AutoCloseable {
  /** A set with more ids than this is too large for a block, so its task stops reading. */
  private static final long MOST_IDS = BorderTuning.MOST_PIECE / BorderTuning.LINE_WORK;

  private final JavaRDD<Parcel<Sets>> settled;

  private enum State {
    SETTLED,
    MOVING,
    TOO_LARGE
  }

  /** What one partition has seen: some ids, each with the least that it is known to be tied to. */
  static final class Sets implements Serializable {
    private static final long serialVersionUID = 1L;

    private final IdIndex ids;
    private final int[] roots;
    private final State state;

    private Sets(IdIndex ids, int[] roots, State state) {
      this.ids = ids;
      this.roots = roots;
      this.state = state;
    }

    /** For an id that this partition owns. */
    long label(long id) {
      int number = ids.find(id, 0);
      return number < 0 ? id : ids.id(roots[number]);
    }

    private Outbox edges(int partitions) {
      Outbox box = new Outbox(partitions);
      for (int k = 0; k < roots.length; k++) {
        long id = ids.id(k);
        long root = ids.id(roots[k]);
        if (id != root) {
          send(box.toOwnerOf(id), id, root);
          if (KeyIds.owner(id, partitions) != KeyIds.owner(root, partitions)) {
            send(box.toOwnerOf(root), id, root);
          }
        }
      }
      return box;
    }

    private static void send(Words target, long id, long root) {
      target.add(id);
      target.add(root);
    }
  }

  /** Unites the ends of edges. */
  private static final class Forest {
    private final IdIndex ids = new IdIndex();
    private final UnionFind sets = new UnionFind();
    private final Words sizes = new Words();
    private final long most;
    private boolean tooLarge;

    Forest(long most) {
      this.most = most;
    }

    void unite(long first, long second) {
      int left = sets.find(number(first));
      int right = sets.find(number(second));
      if (left != right) {
        int root = ids.id(left) < ids.id(right) ? left : right;
        int other = left + right - root;
        sets.attach(other, root);
        sizes.increase(root, sizes.get(other));
        tooLarge |= sizes.get(root) > most;
      }
    }

    private int number(long id) {
      int number = ids.add(id, 0);
      if (number == sizes.size()) {
        sizes.add(1);
      }
      return number;
    }

    Sets sets(State state) {
      return new Sets(ids, IntStream.range(0, ids.size()).map(sets::find).toArray(), state);
    }
  }

  private PieceLabels(JavaRDD<Parcel<Sets>> settled) {
    this.settled = settled;
  }

  /** The labels; empty as soon as a piece is seen to have more than this many ids. */
  static Optional<PieceLabels> of(
      JavaRDD<long[]> facts, Candidates candidates, long mostIds, int partitions) {
    long most = Math.min(MOST_IDS, mostIds);
    JavaRDD<Outbox> edges = facts.map(batch -> first(batch, candidates).edges(partitions));
    List<JavaRDD<Parcel<Sets>>> cached = new ArrayList<>();
    try {
      while (true) {
        JavaRDD<Parcel<Sets>> round =
            Outbox.deliver(edges, partitions)
                .mapPartitions(arrived -> List.of(new Parcel<>(unite(arrived, most))).iterator())
                .persist(StorageLevel.MEMORY_AND_DISK());
        cached.add(round);
        State state =
            Collections.max(
                Jobs.collect(
                    round.map(sets -> new Parcel<>(sets.value().state)), "Cleave: find pieces"));
        if (state != State.MOVING) {
          return state == State.SETTLED
              ? Optional.of(new PieceLabels(cached.remove(cached.size() - 1)))
              : Optional.empty();
        }
        if (cached.size() > 1) {
          Jobs.unpersist(cached.remove(0));
        }
        edges = round.map(sets -> sets.value().edges(partitions));
      }
    } finally {
      cached.forEach(Jobs::unpersist);
    }
  }

  private static Sets first(long[] batch, Candidates candidates) {
    Forest forest = new Forest(Long.MAX_VALUE);
    for (Facts fact = new Facts(batch); fact.next(); ) {
      if (fact.kind().pair()
          && candidates.rank(fact.first()) < 0
          && candidates.rank(fact.second()) < 0) {
        forest.unite(fact.first(), fact.second());
      }
    }
    return forest.sets(State.MOVING);
  }

  /** The edges are settled if each already leads to the least id of its set. */
  private static Sets unite(Iterator<long[]> arrived, long most) {
    Forest forest = new Forest(most);
    BitSet heads = new BitSet();
    while (arrived.hasNext() && !forest.tooLarge) {
      long[] edges = arrived.next();
      for (int k = 0; k < edges.length; k += 2) {
        forest.unite(edges[k], edges[k + 1]);
        heads.set(forest.number(edges[k + 1]));
      }
    }
    if (forest.tooLarge) {
      return new Forest(0).sets(State.TOO_LARGE);
    }
    return forest.sets(
        heads.stream().allMatch(head -> forest.sets.find(head) == head)
            ? State.SETTLED
            : State.MOVING);
  }

  /** One element a partition, which knows the labels of the ids that it owns. */
  JavaRDD<Parcel<Sets>> rdd() {
    return settled;
  }

  @Override
  public void close() {
    Jobs.unpersist(settled);
  }
}
