package cleave.internal.conic.tables.pieces;

import cleave.internal.conic.bordered.BorderTuning;
import cleave.internal.engine.BlockData;
import cleave.internal.primitive.Words;

/**
 * A cursor over lines of the tables, packed into longs so that a shuffle moves no objects. A fact
 * is a header, its first key's id, and what its {@link Kind} lists. The header holds the kind, the
 * first key's check, and the second key's check or else the words of the key that ends the fact.
 */
final class Facts {
  /** The bits of a key's second hash. */
  static final int CHECK_BITS = 30;

  private static final int KIND_BITS = 4;
  private static final int MASK = (1 << CHECK_BITS) - 1;
  private static final Kind[] KINDS = Kind.values();

  enum Kind {
    /** A row's id, a column's, and the coefficient. */
    ENTRY(4),
    /** Two columns' ids, and their entry of P. */
    QUADRATIC(4),
    /** Its id, lower, upper and cost, and its key. */
    VARIABLE(5),
    /** Its id, lower and upper, and its key. */
    CONSTRAINT(4),
    /**
     * A cone's row: its id, the cone's, lower, upper, offset, exponent, position, kind, the cone's
     * check, and its key.
     */
    MEMBER(10),
    /** A column's id, its value and its dual, from the user. */
    START(4),
    /** The same for a column or a row from the last solve, which need not exist any more. */
    RESUME(4);

    private final int words;

    Kind(int words) {
      this.words = words;
    }

    /** Whether it declares a line. */
    boolean heading() {
      return this == VARIABLE || this == CONSTRAINT || this == MEMBER;
    }

    /** Whether it ties two ids together. */
    boolean pair() {
      return this == ENTRY || this == QUADRATIC || this == MEMBER;
    }

    int work() {
      return heading() ? BorderTuning.LINE_WORK : pair() ? 1 : 0;
    }
  }

  private final long[] words;
  private final int labelWords;
  private int at;
  private int next;

  /** A cursor before the first fact. */
  Facts(long[] words) {
    this(words, 0);
  }

  private Facts(long[] words, int labelWords) {
    this.words = words;
    this.labelWords = labelWords;
  }

  /** The same for facts that each follow a label. */
  static Facts labelled(long[] words) {
    return new Facts(words, 1);
  }

  @SuppressWarnings("EnumOrdinal") // facts are never stored
  static long header(Kind kind, int check, int checkOrKeyWords) {
    return kind.ordinal()
        | (long) (check & MASK) << KIND_BITS
        | (long) (checkOrKeyWords & MASK) << (KIND_BITS + CHECK_BITS);
  }

  boolean next() {
    if (next == words.length) {
      return false;
    }
    moveTo(next + labelWords);
    return true;
  }

  private Facts moveTo(int position) {
    at = position;
    next = at + kind().words + (kind().heading() ? secondCheck() : 0);
    return this;
  }

  Kind kind() {
    return KINDS[(int) words[at] & ((1 << KIND_BITS) - 1)];
  }

  long first() {
    return words[at + 1];
  }

  int firstCheck() {
    return (int) (words[at] >>> KIND_BITS) & MASK;
  }

  /** Of a pair; else the first again. */
  long second() {
    return words[at + (kind().pair() ? 2 : 1)];
  }

  int secondCheck() {
    return (int) (words[at] >>> (KIND_BITS + CHECK_BITS)) & MASK;
  }

  /** The numbers after the ids, from 0. */
  double number(int k) {
    return Double.longBitsToDouble(words[at + (kind().pair() ? 3 : 2) + k]);
  }

  void copyTo(Words target) {
    target.add(words, at, next - at);
  }

  void copyTo(Words target, long label) {
    target.add(label);
    copyTo(target);
  }

  long label() {
    return words[at - 1];
  }

  /** A cursor of its own at this fact. */
  Facts copy() {
    return new Facts(words, labelWords).moveTo(at);
  }

  void copyKeyTo(long[] target, int place) {
    System.arraycopy(words, at + kind().words, target, place, secondCheck());
  }

  /** A hash of what the fact says of the problem. Sums of these do not depend on the order. */
  long fingerprint() {
    long hash = 0;
    for (int k = 0; kind().work() > 0 && k < kind().words; k++) {
      hash = BlockData.mix(hash, words[at + k]);
    }
    return hash;
  }
}
