package cleave.examples.bench.tables;

import cleave.examples.graph.Draws;
import java.util.SplittableRandom;
import org.apache.spark.ml.linalg.SparseVector;

/**
 * Documents of about 100 words, as counts scaled to unit length. Half of a document's words come
 * from the common vocabulary and the rest from two of 50 topics. Each of these ranks the 100,000
 * words in its own order, and draws them by Zipf's law. A word's planted effect is that of the
 * topics that favour it, plus its own.
 */
public final class DocumentRows implements RowGenerator {
  private static final long serialVersionUID = 1L;

  /** The number of columns. */
  public static final int WORDS = 100_000;

  private static final int TOPICS = 50;
  private static final double MEDIAN_LENGTH = 90;

  /** The deviation of the logarithm of a document's length. */
  private static final double LENGTH_SPREAD = 0.5;

  /** How many of a topic's most frequent words carry its effect. */
  private static final int TELLING_WORDS = 300;

  /** Rank k of topic t is the word (starts[t] + k strides[t]) mod WORDS; the last is the common. */
  private final long[] starts = new long[TOPICS + 1];

  private final long[] strides = new long[TOPICS + 1];
  private final double[] truth = new Draws(0).halfSparse(WORDS, 2);

  /** Plants the topics. */
  public DocumentRows() {
    SplittableRandom random = new SplittableRandom(Long.MIN_VALUE);
    for (int topic = 0; topic <= TOPICS; topic++) {
      starts[topic] = random.nextInt(WORDS);
      strides[topic] = 10L * random.nextInt(WORDS / 10) + 7; // coprime to WORDS
      double effect = topic == TOPICS ? 0 : random.nextGaussian();
      for (int rank = 0; rank < TELLING_WORDS; rank++) {
        truth[word(topic, rank)] += effect;
      }
    }
  }

  @Override
  public Drawn row(long index) {
    SplittableRandom random = new SplittableRandom(-index - 1);
    int[] sources = {TOPICS, TOPICS, random.nextInt(TOPICS), random.nextInt(TOPICS)};
    int[] words =
        new int[1 + (int) (MEDIAN_LENGTH * StrictMath.exp(LENGTH_SPREAD * random.nextGaussian()))];
    for (int k = 0; k < words.length; k++) {
      words[k] = word(sources[random.nextInt(sources.length)], Tally.rank(random, WORDS));
    }
    SparseVector row = Tally.of(WORDS, words);
    double[] values = row.values();
    double length = Math.sqrt(Draws.dot(values, values));
    double score = 0;
    for (int k = 0; k < values.length; k++) {
      values[k] /= length;
      score += values[k] * truth[row.indices()[k]];
    }
    return Drawn.of(row, score, new Draws(index + 1));
  }

  private int word(int topic, int rank) {
    return (int) ((starts[topic] + rank * strides[topic]) % WORDS);
  }
}
