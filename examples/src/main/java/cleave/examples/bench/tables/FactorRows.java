package cleave.examples.bench.tables;

import cleave.examples.graph.Draws;
import java.util.Arrays;
import org.apache.spark.ml.linalg.Vectors;

/**
 * Dense normal columns that share five factors. Their deviations are log-normal, over about three
 * orders of magnitude, and their means are about one deviation from 0. The planted score has
 * variance 4.
 */
public final class FactorRows implements RowGenerator {
  private static final long serialVersionUID = 1L;
  private static final int FACTORS = 5;

  /** The variance of the logarithm of a column's deviation. */
  private static final double SKEW = 2;

  private final double[][] loadings;
  private final double own;
  private final double[] scales;
  private final double[] means;
  private final double[] truth;

  /**
   * @param shared the part of each column's variance that comes from the factors
   * @param informative how many of the planted coefficients are not zero
   */
  public FactorRows(int columns, double shared, int informative) {
    Draws draws = new Draws(0);
    loadings = draws.matrix(columns, FACTORS, 1);
    for (double[] loading : loadings) {
      scale(loading, Math.sqrt(shared / Draws.dot(loading, loading)));
    }
    own = Math.sqrt(1 - shared);
    scales = Arrays.stream(draws.normal(columns, 0, SKEW)).map(Math::exp).toArray();
    means = draws.normal(columns, 0, 1);
    truth = new double[columns];
    double[] values = draws.normal(informative, 0, 1);
    for (int k = 0; k < informative; k++) {
      truth[(int) ((long) k * columns / informative)] = values[k];
    }
    double[] exposure = Draws.transposeTimes(loadings, truth);
    scale(
        truth, 2 / Math.sqrt(Draws.dot(exposure, exposure) + own * own * Draws.dot(truth, truth)));
  }

  @Override
  public Drawn row(long index) {
    Draws draws = new Draws(index + 1);
    double[] factors = draws.normal(FACTORS, 0, 1);
    double[] features = draws.normal(truth.length, 0, 1);
    double score = 0;
    for (int j = 0; j < features.length; j++) {
      double standard = Draws.dot(loadings[j], factors) + own * features[j];
      score += truth[j] * standard;
      features[j] = scales[j] * (means[j] + standard);
    }
    return Drawn.of(Vectors.dense(features), score, draws);
  }

  private static void scale(double[] values, double factor) {
    Arrays.setAll(values, j -> factor * values[j]);
  }
}
