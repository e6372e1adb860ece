package cleave.examples.bench.tables;

import cleave.examples.graph.Draws;
import java.io.Serializable;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Training rows without end. A row depends on its index alone, so any part can be made anywhere.
 */
public interface RowGenerator extends Serializable {
  /** The columns of {@link #frame}. */
  StructType SCHEMA =
      new StructType()
          .add("features", SQLDataTypes.VectorType(), false)
          .add("target", DataTypes.DoubleType, false)
          .add("label", DataTypes.DoubleType, false);

  /** A row, with a number to regress on and a class, 0 or 1. */
  record Drawn(Vector features, double target, double label) {
    /** The target is the score plus noise with outliers; the label follows the logistic model. */
    public static Drawn of(Vector features, double score, Draws draws) {
      return new Drawn(features, score + draws.noiseWithOutliers(1)[0], draws.classOf(score));
    }
  }

  /** The row of this index, counted from 0. */
  Drawn row(long index);

  /** The first {@code rows} rows. */
  default Dataset<Row> frame(SparkSession spark, long rows, int partitions) {
    Function<Long, Row> make =
        index -> {
          Drawn row = row(index);
          return RowFactory.create(row.features(), row.target(), row.label());
        };
    return spark.createDataFrame(spark.range(0, rows, 1, partitions).toJavaRDD().map(make), SCHEMA);
  }
}
