package cleave.internal.conic.bordered;

import cleave.internal.primitive.UnionFind;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What is left of a problem without its candidates for the border: connected pieces, and how they
 * tie the candidates together. Its size depends on the number of candidates alone.
 *
 * <p>Candidates are ranked from the densest, and a border is the first k of them. A piece that
 * touches later ones merges with them. So its work goes to the last that it touches, and a chain
 * through all that it touches holds those ties for every k.
 */
public final class PieceSurvey implements Serializable {
  private static final long serialVersionUID = 1L;

  final int candidates;

  /** For each candidate, the work of the pieces that go to it, and how many they are. */
  final long[] attached;

  final long[] attachedPieces;

  /** Its own work, with its entries in earlier candidates. */
  final long[] own;

  /** The same for the pieces that touch none. */
  long loose;

  long loosePieces;
  long largest;

  /** The ties that connect anything, as earlier × candidates + later, descending. */
  int[] ties = {};

  public PieceSurvey(int candidates) {
    this.candidates = candidates;
    attached = new long[candidates];
    attachedPieces = new long[candidates];
    own = new long[candidates];
  }

  /** Adds a piece, given the last candidate that it touches or −1. */
  public void addPiece(long work, int last) {
    largest = Math.max(largest, work);
    if (last < 0) {
      loose += work;
      loosePieces += Long.signum(work);
    } else {
      attached[last] += work;
      attachedPieces[last]++;
    }
  }

  public void addOwn(int candidate, long work) {
    own[candidate] += work;
  }

  /**
   * Adds which candidates each piece touches, and each candidate itself.
   *
   * @param touches results of {@link #touch}, in any order; they are sorted here
   */
  public void addTouches(long[] touches) {
    Arrays.sort(touches);
    BitSet chains = new BitSet();
    for (int k = 1; k < touches.length; k++) {
      if (touches[k] != touches[k - 1]
          && touches[k] >> Integer.SIZE == touches[k - 1] >> Integer.SIZE) {
        chains.set((int) touches[k - 1] * candidates + (int) touches[k]);
      }
    }
    span(chains);
  }

  public static long touch(int piece, int candidate) {
    return (long) piece << Integer.SIZE | candidate;
  }

  /** The survey of all these pieces. */
  public static PieceSurvey of(List<PieceSurvey> surveys) {
    PieceSurvey all = new PieceSurvey(surveys.get(0).candidates);
    BitSet ties = new BitSet();
    for (PieceSurvey survey : surveys) {
      for (int k = 0; k < all.candidates; k++) {
        all.attached[k] += survey.attached[k];
        all.attachedPieces[k] += survey.attachedPieces[k];
        all.own[k] += survey.own[k];
      }
      all.loose += survey.loose;
      all.loosePieces += survey.loosePieces;
      all.largest = Math.max(all.largest, survey.largest);
      Arrays.stream(survey.ties).forEach(ties::set);
    }
    all.span(ties);
    return all;
  }

  /** Kruskal's forest, from the ties that last the longest as the border grows. */
  private void span(BitSet all) {
    UnionFind sets = new UnionFind();
    IntStream.Builder forest = IntStream.builder();
    for (int tie = all.length() - 1; tie >= 0; tie = all.previousSetBit(tie - 1)) {
      if (sets.find(tie / candidates) != sets.find(tie % candidates)) {
        sets.unite(tie / candidates, tie % candidates);
        forest.add(tie);
      }
    }
    ties = forest.build().toArray();
  }

  /** The work of the pieces that merge with no candidate under a border of this size. */
  public long separateWork(int links) {
    return loose + Arrays.stream(attached, 0, links).sum();
  }

  long work() {
    return separateWork(candidates) + Arrays.stream(own).sum();
  }
}
