package cleave.internal.engine.spark;

import cleave.internal.engine.Published;
import cleave.internal.engine.RowValues;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/** Row results in Spark's cache. */
public record SparkRows(SparkKept<RowValues> kept) implements Published {
  /** One element per block. */
  public JavaRDD<Parcel<RowValues>> rdd() {
    return kept.rdd();
  }

  @Override
  public List<RowValues> collect() {
    return kept.collect();
  }

  @Override
  public void close() {
    kept.close();
  }
}
