package cleave.internal.conic.tables.pieces;

import cleave.internal.conic.bordered.BorderPlan;
import cleave.internal.conic.bordered.PieceSurvey;
import cleave.internal.primitive.IdIndex;
import cleave.internal.primitive.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/** The whole pieces that one partition holds, as facts that each follow their piece's label. */
final class Pieces {
  private final List<long[]> batches = new ArrayList<>();
  private final Candidates candidates;
  private final IdIndex labels = new IdIndex();
  private final Words works = new Words();

  /** For each piece, one more than the last candidate that it touches. */
  private final Words last = new Words();

  private final Words touches = new Words();

  Pieces(Iterator<long[]> arrived, Candidates candidates) {
    this.candidates = candidates;
    arrived.forEachRemaining(batches::add);
    for (long[] batch : batches) {
      for (Facts fact = Facts.labelled(batch); fact.next(); ) {
        int piece = labels.add(fact.label(), 0);
        works.increase(piece, fact.kind().work());
        last.increase(piece, 0);
        if (fact.kind().pair()) {
          touch(piece, candidates.rank(fact.first()));
          touch(piece, candidates.rank(fact.second()));
        }
      }
    }
  }

  private void touch(int piece, int rank) {
    if (rank >= 0) {
      touches.add(PieceSurvey.touch(piece, rank));
      last.set(piece, Math.max(last.get(piece), rank + 1));
    }
  }

  PieceSurvey survey() {
    PieceSurvey survey = new PieceSurvey(candidates.size());
    survey.addTouches(touches.toArray());
    for (int piece = 0; piece < labels.size(); piece++) {
      int rank = candidates.rank(labels.id(piece));
      if (rank >= 0) {
        survey.addOwn(rank, works.get(piece));
      } else {
        survey.addPiece(works.get(piece), (int) last.get(piece) - 1);
      }
    }
    return survey;
  }

  /**
   * Sends each fact to its block, and the border's to the partition after those.
   *
   * @param first where this partition's pieces start in the plan's row
   */
  Outbox route(BorderPlan plan, long first) {
    int[] blocks = new int[labels.size()];
    long[] names = new long[labels.size()];
    long position = first;
    for (int piece : inOrder()) {
      int rank = candidates.rank(labels.id(piece));
      int tie = rank >= 0 ? rank : (int) last.get(piece) - 1;
      names[piece] = tie >= plan.links() ? candidates.id(plan.groups()[tie]) : labels.id(piece);
      if (tie >= plan.links()) {
        blocks[piece] = plan.blockOf(tie);
      } else if (rank >= 0) {
        blocks[piece] = plan.blocks();
      } else {
        blocks[piece] = plan.blockAt(position, works.get(piece));
        position += works.get(piece);
      }
    }
    Outbox box = new Outbox(plan.blocks() + 1);
    for (long[] batch : batches) {
      for (Facts fact = Facts.labelled(batch); fact.next(); ) {
        int piece = labels.find(fact.label(), 0);
        fact.copyTo(box.to(blocks[piece]), names[piece]);
      }
    }
    return box;
  }

  /** An order that does not depend on how the facts arrived, nor on the number of partitions. */
  private int[] inOrder() {
    return IntStream.range(0, labels.size())
        .boxed()
        .sorted(Comparator.comparingLong(piece -> KeyIds.place(labels.id(piece))))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
