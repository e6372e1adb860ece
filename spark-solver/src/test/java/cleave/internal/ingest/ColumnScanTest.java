package cleave.internal.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cleave.core.EngineKind;
import cleave.core.Settings;
import cleave.internal.engine.BlockSet;
import cleave.internal.engine.Engine;
import cleave.internal.engine.EngineOptions;
import cleave.internal.matrix.DensePanel;
import cleave.testing.TestSpark;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Rows read from column batches are the rows that Spark gives. */
public class ColumnScanTest {
  private static final List<String> NUMBERS = List.of("d", "f", "l", "i", "s", "b", "t");
  private static final StructType SCHEMA =
      StructType.fromDDL(
              "d double, f float, l long, i int, s short, b byte, t boolean, a array<double>, gap int")
          .add("v", SQLDataTypes.VectorType());
  private static final int ROWS = 50;
  private static final int GAP = 37;

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private final SparkSession spark = TestSpark.local().newSession();

  @Test
  public void aCacheOfSeveralBatchesGivesTheSameBlocks() {
    spark.conf().set("spark.sql.inMemoryColumnarStorage.batchSize", 16);
    Dataset<Row> cached = frame().cache();
    try {
      assertReadAs(cached.withColumnRenamed("v", "w").withColumnRenamed("w", "v"), frame());
      Dataset<Row> filtered = cached.filter("i > 100").select("v");
      assertThat(ColumnScan.of(filtered)).isEmpty();

      assertThat(ColumnScan.of(cached.select(cached.col("d").plus(1)))).isEmpty();
    } finally {
      cached.unpersist(true);
    }
    assertThat(ColumnScan.of(cached.select("v"))).as("once the cache is dropped").isEmpty();
  }

  @Test
  public void denseVectorsStayInTheCache() {
    Dataset<Row> dense = frame().filter("i % 3 = 0").select("v");
    Features features = Features.vectors(dense, "v");
    Settings settings = Settings.defaults().withEngine(EngineKind.SPARK);
    List<String> none = List.of();
    long plain;
    try (BlockSet blocks = new FrameSource(dense, features, true).load(none, none, settings)) {
      plain = blocks.fingerprint();
    }
    dense.cache();
    try (BlockSet blocks = new FrameSource(dense, features, true).load(none, none, settings);
        Engine engine = blocks.open(new EngineOptions(settings, false, "lent"))) {
      assertThat(blocks.fingerprint()).isEqualTo(plain);
      dense.unpersist(true);
      assertThat(
              engine.<Boolean>all(block -> ((DensePanel) block.original().panels().get(0)).lent()))
          .containsExactly(true);
    } finally {
      dense.unpersist(true);
    }
  }

  @Test
  public void aNullVectorOrANaNInTheCacheIsReportedWithItsRow() {
    Dataset<Row> cached =
        frame()
            .selectExpr("v", "if(gap is null, null, v) w", "if(gap is null, double('NaN'), d) d")
            .cache();
    try {
      assertThatThrownBy(() -> fingerprint(cached, Features.vectors(cached, "w"), List.of()))
          .hasMessage("row " + (GAP + 1) + ": column 'w' is null");
      assertThatThrownBy(() -> fingerprint(cached, Features.vectors(cached, "v"), List.of("d")))
          .hasMessage("row " + (GAP + 1) + ": column 'd' is NaN");
    } finally {
      cached.unpersist(true);
    }
  }

  @Test
  public void parquetGivesTheSameBlocks() {
    spark.conf().set("spark.sql.parquet.columnarReaderBatchSize", 16);
    String path = folder.getRoot() + "/rows";
    frame().write().parquet(path);
    assertReadAs(spark.read().parquet(path), frame());
  }

  private static void assertReadAs(Dataset<Row> batched, Dataset<Row> plain) {
    assertThat(ColumnScan.of(plain.select("v"))).isEmpty();
    assertThat(
            ColumnScan.of(
                batched.select(
                    functions.col("v"), functions.col("a"), Columns.number(batched, "t"))))
        .isPresent();
    for (Features features :
        List.of(
            Features.vectors(plain, "v"),
            Features.vectors(plain, "a"),
            new Features.Numbers(NUMBERS))) {
      assertThat(fingerprint(batched, features, NUMBERS))
          .isEqualTo(fingerprint(plain, features, NUMBERS));
    }
    assertThatThrownBy(() -> fingerprint(batched, Features.vectors(plain, "v"), List.of("gap")))
        .hasMessage("row " + (GAP + 1) + ": column 'gap' is null");
  }

  private static long fingerprint(Dataset<Row> data, Features features, List<String> carried) {
    Settings settings = Settings.defaults().withEngine(EngineKind.SPARK);
    try (BlockSet blocks =
        new FrameSource(data, features, true).load(carried, List.of(), settings)) {
      assertThat(blocks.rows()).isEqualTo(ROWS);
      return blocks.fingerprint();
    }
  }

  /** The same rows each time, in an RDD of their own, so that Spark finds no cache for them. */
  private Dataset<Row> frame() {
    SplittableRandom random = new SplittableRandom(1);
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < ROWS; i++) {
      double[] values = random.doubles(3).toArray();
      rows.add(
          RowFactory.create(
              random.nextDouble(),
              random.nextFloat(),
              random.nextLong(),
              7 * i,
              (short) (i / 20),
              (byte) -i,
              random.nextBoolean(),
              values,
              i == GAP ? null : i,
              i % 3 == 0
                  ? Vectors.dense(values)
                  : Vectors.sparse(3, new int[] {i % 3}, new double[] {i})));
    }
    return spark.createDataFrame(
        JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(rows, 1), SCHEMA);
  }
}
