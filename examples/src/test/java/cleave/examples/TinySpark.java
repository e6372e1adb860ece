package cleave.examples;

import cleave.internal.launch.EmbeddedSpark;
import java.util.Map;

/** Spark for tests on tiny tables, which are not worth optimising or compiling for. */
public final class TinySpark {
  private TinySpark() {}

  public static EmbeddedSpark create() {
    return new EmbeddedSpark(
        "local[2]",
        Map.of(
            "spark.default.parallelism", "1",
            "spark.sql.shuffle.partitions", "1",
            "spark.sql.adaptive.enabled", "false",
            "spark.sql.autoBroadcastJoinThreshold", "-1",
            "spark.sql.codegen.wholeStage", "false",
            "spark.sql.codegen.factoryMode", "NO_CODEGEN",
            "spark.sql.constraintPropagation.enabled", "false"));
  }
}
