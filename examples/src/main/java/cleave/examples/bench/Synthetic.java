package cleave.examples.bench;

import cleave.examples.bench.tables.RowGenerator;
import cleave.examples.bench.tables.RowGenerator.Drawn;
import cleave.examples.graph.Draws;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Generated DataFrames with the columns features, target (a number) and label (0 or 1). */
final class Synthetic {
  private Synthetic() {}

  /**
   * Standard normal columns with this correlation between neighbours. Half of the true coefficients
   * are zero and the rest N(0, 4/n); the target has outliers, and the label follows the logistic
   * model.
   */
  static Dataset<Row> dense(
      SparkSession spark, int rows, int columns, double correlation, int partitions) {
    double[] truth = new Draws(0).halfSparse(columns, 4.0 / columns);
    double fresh = Math.sqrt(1 - correlation * correlation);
    RowGenerator generator =
        row -> {
          Draws draws = new Draws(row + 1);
          double[] features = draws.normal(columns, 0, 1);
          for (int j = 1; j < columns; j++) {
            features[j] = correlation * features[j - 1] + fresh * features[j];
          }
          return Drawn.of(Vectors.dense(features), Draws.dot(features, truth), draws);
        };
    return generator.frame(spark, rows, partitions);
  }

  /**
   * Rows of ones in distinct columns, where the column of rank k is drawn with a probability near
   * 1/k (Zipf's law). Ranks are scattered over the columns, as hashing scatters words.
   */
  static Dataset<Row> sparse(
      SparkSession spark, int rows, int columns, int perRow, int partitions) {
    double[] ones = Draws.vector(perRow, k -> 1);
    RowGenerator generator =
        row -> {
          SplittableRandom random = new SplittableRandom(-row - 1);
          int[] indices =
              random
                  .doubles()
                  .mapToInt(
                      u ->
                          (int)
                              (((long) Math.pow(columns + 1.0, u) - 1) * 2_147_483_647L % columns))
                  .distinct()
                  .limit(perRow)
                  .sorted()
                  .toArray();
          double score =
              Arrays.stream(indices)
                  .mapToDouble(j -> new Draws(Long.MIN_VALUE + j).halfSparse(1, 8.0 / perRow)[0])
                  .sum();
          return Drawn.of(Vectors.sparse(columns, indices, ones), score, new Draws(row + 1));
        };
    return generator.frame(spark, rows, partitions);
  }
}
