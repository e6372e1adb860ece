package cleave.internal.conic.bordered;

import cleave.internal.engine.BlockInfo;

/** The constants of the search for a border. Work is entries, plus {@link #LINE_WORK} a line. */
public final class BorderTuning {
  public static final int LINE_WORK = BlockInfo.ROW_COST; // of a row or a column
  public static final int MOST_LINKS = 6000; // linking rows and columns; their factor is dense
  public static final long MOST_PIECE = 20_000_000; // work of a piece, which one task must hold
  static final int LINES_PER_LINK = 8; // the fewest, if the border is to count as small
  public static final int LEAST_DEGREE = 3; // of a line that is worth setting aside
  static final int LEAST_PIECES = 4; // no piece may have more than one part in so many
  static final int SPARE_LINKS = 8; // that the border may grow by, to halve the largest piece
  static final double SPARE_SHARE = 0.25; // and this share of its size more
  static final long BLOCK_WORK = 2_000_000; // of a block, unless the border is large
  static final long LEAST_BLOCK_WORK = 100_000; // below which a core is not worth a block

  private BorderTuning() {}

  /**
   * How many of the densest lines are candidates for the border. Lines that tie with the first that
   * is left out are the bulk, and are not.
   *
   * @param degrees the most entries of any lines, descending: {@link #MOST_LINKS} and one more
   */
  public static int candidates(long[] degrees, long lines) {
    int count = (int) Math.min(Math.min(MOST_LINKS, degrees.length), lines / LINES_PER_LINK);
    long bulk = Math.max(LEAST_DEGREE - 1, count < degrees.length ? degrees[count] : 0);
    while (count > 0 && degrees[count - 1] <= bulk) {
      count--;
    }
    return count;
  }

  /** The blocks for so many cores. Each replies with a triangle of the border's order. */
  static int blocks(long work, int links, int cores) {
    long reply = (long) links * links;
    long useful = Math.max(1, Math.min(cores, work / Math.max(LEAST_BLOCK_WORK, reply / 16)));
    long most = Math.max(BLOCK_WORK, Math.min(MOST_PIECE / 2, reply));
    return (int) (useful * (1 + work / (useful * most)));
  }
}
