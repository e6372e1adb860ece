package cleave.examples.bench.tables;

import cleave.examples.graph.Draws;
import java.util.SplittableRandom;

/**
 * A click log of 24 categorical fields, hashed into 2¹⁸ columns: 8 ids with log-uniform frequencies
 * and 150 to 160,000 values, and two coarser groupings of each. A group's column is the sum of its
 * members', but for collisions. Every value has a planted effect, and clicks are the rarer class.
 */
public final class ClickRows implements RowGenerator {
  private static final long serialVersionUID = 1L;

  /** The number of columns. */
  public static final int COLUMNS = 1 << 18;

  private static final int[] VALUES = {150, 400, 1100, 3000, 8000, 22_000, 60_000, 160_000};

  /** How many ids make a value at each level: the id, its group, and that group's group. */
  private static final int[] MEMBERS = {1, 8, 64};

  private static final double EFFECT_DEVIATION = 0.3;
  private static final double BASE_SCORE = -1.5;

  @Override
  public Drawn row(long index) {
    SplittableRandom random = new SplittableRandom(-index - 1);
    int[] columns = new int[VALUES.length * MEMBERS.length];
    double score = BASE_SCORE;
    int field = 0;
    for (int values : VALUES) {
      // The multiplier is prime, so ids are permuted and the frequent ones fall in different
      // groups.
      long id = Tally.rank(random, values) * 2_147_483_647L % values;
      for (int members : MEMBERS) {
        SplittableRandom hash = new SplittableRandom(((field + 1L) << 40) + id / members);
        columns[field++] = hash.nextInt(COLUMNS);
        score += EFFECT_DEVIATION * hash.nextGaussian();
      }
    }
    return Drawn.of(Tally.of(COLUMNS, columns), score, new Draws(index + 1));
  }
}
