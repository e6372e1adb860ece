package cleave.internal.conic.bordered;

import cleave.internal.primitive.UnionFind;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * A border, and how the pieces are packed into blocks of equal work. The pieces lie in a row, which
 * is cut into blocks: first those that hold a candidate that was not needed, then the others.
 *
 * @param links the border is so many of the densest candidates
 * @param groups for each later candidate, the first one in its piece
 * @param groupBlocks for each such first one, its block
 * @param groupWork where the other pieces start in the row
 * @param largest the work of the largest piece
 */
public record BorderPlan(
    int links,
    int blocks,
    int[] groups,
    int[] groupBlocks,
    long groupWork,
    long work,
    long pieces,
    long largest)
    implements Serializable {

  /**
   * The smallest border that leaves pieces well within a block; empty if there is none.
   *
   * @param named whether the user has named the border, which is then all candidates
   * @param blocks their number, if it is fixed
   */
  public static Optional<BorderPlan> of(
      PieceSurvey survey, boolean named, OptionalInt blocks, int cores) {
    long work = survey.work();
    long most = Math.min(BorderTuning.MOST_PIECE, named ? work : work / BorderTuning.LEAST_PIECES);
    if (survey.largest > most) {
      return Optional.empty();
    }
    long[] largest = largestPieces(survey);
    // The border does not depend on the blocks, so that a checkpoint outlasts a change of cluster.
    long fitting = Math.min(work / (2 * BorderTuning.LEAST_PIECES), BorderTuning.BLOCK_WORK / 2);
    int links =
        named
            ? survey.candidates
            : links(largest, Math.min(most, Math.max(2 * survey.largest, fitting)));
    int count = blocks.orElseGet(() -> BorderTuning.blocks(work, links, cores));
    return Optional.of(pack(survey, links, count, largest[links]));
  }

  /** The work of the largest piece, for each size of the border. */
  private static long[] largestPieces(PieceSurvey survey) {
    int count = survey.candidates;
    long[] largest = new long[count + 1];
    long[] works = new long[count];
    UnionFind sets = new UnionFind();
    largest[count] = survey.largest;
    int next = 0;
    for (int k = count - 1; k >= 0; k--) {
      works[k] = survey.attached[k] + survey.own[k];
      for (; next < survey.ties.length && survey.ties[next] / count == k; next++) {
        int other = sets.find(survey.ties[next] % count);
        works[k] += works[other];
        sets.attach(other, k);
      }
      largest[k] = Math.max(largest[k + 1], works[k]);
    }
    return largest;
  }

  /**
   * The fewest links that bring the pieces within the limit, and a few more if those halve them.
   */
  private static int links(long[] largest, long limit) {
    int fewest =
        IntStream.range(0, largest.length)
            .filter(k -> largest[k] <= limit)
            .findFirst()
            .orElseThrow();
    double last = fewest + BorderTuning.SPARE_LINKS + BorderTuning.SPARE_SHARE * fewest;
    int best = fewest;
    for (int k = fewest + 1; k < largest.length && k <= last; k++) {
      best = 2 * largest[k] <= largest[best] ? k : best;
    }
    return best;
  }

  private static BorderPlan pack(PieceSurvey survey, int links, int blocks, long largest) {
    int count = survey.candidates;
    UnionFind sets = new UnionFind();
    Arrays.stream(survey.ties)
        .filter(tie -> tie / count >= links)
        .forEach(tie -> sets.unite(tie / count, tie % count));
    int[] groups = IntStream.range(0, count).map(sets::find).toArray();
    long[] works = new long[count];
    for (int k = links; k < count; k++) {
      works[groups[k]] += survey.attached[k] + survey.own[k];
    }
    long groupWork = Arrays.stream(works).sum();
    long pieces =
        survey.loosePieces
            + Arrays.stream(survey.attachedPieces, 0, links).sum()
            + IntStream.range(links, count).filter(k -> groups[k] == k).count();
    BorderPlan plan =
        new BorderPlan(
            links,
            blocks,
            groups,
            new int[count],
            groupWork,
            groupWork + survey.separateWork(links),
            pieces,
            largest);
    long position = 0;
    for (int k = links; k < count; k++) {
      plan.groupBlocks[k] = plan.blockAt(position, works[k]);
      position += works[k];
    }
    return plan;
  }

  /** The block of a piece that starts at this position in the row. */
  public int blockAt(long position, long pieceWork) {
    return (int) Math.min(blocks - 1, (position + pieceWork / 2.0) * blocks / Math.max(1, work));
  }

  /** The block of a candidate that is not in the border, and of the pieces that go to it. */
  public int blockOf(int candidate) {
    return groupBlocks[groups[candidate]];
  }

  /** What was found, for the log and the summary. */
  public String describe(Corner corner) {
    return String.format(
        Locale.ROOT,
        "%,d linking rows and %,d linking variables leave %,d independent pieces, in %,d blocks",
        corner.rows(),
        corner.columns(),
        pieces,
        blocks);
  }
}
