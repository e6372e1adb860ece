package cleave.examples.bench.structured;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cleave.KeyedSolution;
import cleave.core.InputException;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.examples.TinySpark;
import cleave.internal.launch.EmbeddedSpark;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.AfterClass;
import org.junit.Test;

public class LpFamilyTest {
  private static final double TOLERANCE = 1e-6;
  private static final String PARTITIONS = "spark.sql.leafNodeDefaultParallelism";

  private static final EmbeddedSpark SPARK = TinySpark.create();

  @AfterClass
  public static void stop() {
    SPARK.close();
  }

  @Test
  public void eachFamilyIsSolvedAndPassesTheCheck() {
    for (LpFamily family : LpFamily.values()) {
      LpTables lp = local(family.tables(SPARK.session(), 600, 20, 0));
      try (KeyedSolution solution =
          lp.problem().solve(Settings.defaults().withTolerance(TOLERANCE))) {
        assertThat(solution.status()).as(family.label()).isEqualTo(Status.OPTIMAL);
        SqlCheck check = SqlCheck.of(lp, solution.variables(), solution.rows());
        assertThat(check.passes(TOLERANCE)).as("%s: %s", family, check).isTrue();
        assertThat(check.objective())
            .isCloseTo(solution.objective(), within(TOLERANCE * Math.abs(solution.objective())));
        if (family == LpFamily.ALLOCATION) {
          assertThat(solution.rows().filter("row.kind = 'budget' AND dual > 0.01").count())
              .isEqualTo(20);
        }
      }
    }
  }

  /** Transport is the one family that adds numbers across partitions. */
  @Test
  public void theSeedDecidesTheTablesAndThePartitionsDoNot() {
    assertThat(constraints(3, 0)).isEqualTo(constraints(1, 0)).isNotEqualTo(constraints(1, 1));
  }

  @Test
  public void aBorderThatDoesNotFitIsRefused() {
    assertThatThrownBy(() -> LpFamily.TALL.require(5000, 1000))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--size of at least 10000");
  }

  @Test
  public void aWrongAnswerShowsInEachError() {
    SqlCheck check = check("('a', 3.75D, 0.5D), ('b', 2.375D, 0.25D)", 1);
    assertThat(check)
        .isEqualTo(new SqlCheck(16, 2.125 / 4, 0.75 / 3, 0.25, 1.5 / 3, (16 - 5.5) / 16));
  }

  @Test
  public void aMissingVariableFails() {
    SqlCheck check = check("('a', 3D, 1D)", 2);
    assertThat(check.bounds()).isNaN();
    assertThat(check.passes(1e6)).isFalse();
  }

  @Test
  public void anyOneErrorFails() {
    for (int k = 0; k < 5; k++) {
      double[] errors = new double[5];
      errors[k] = 2 * TOLERANCE;
      assertThat(
              new SqlCheck(1, errors[0], errors[1], errors[2], errors[3], errors[4])
                  .passes(TOLERANCE))
          .isFalse();
    }
  }

  /** Of max 3a + 2b with a + b ≤ 4, 0 ≤ a ≤ 3 and b ≥ 0. */
  private static SqlCheck check(String variables, double price) {
    LpTables lp =
        new LpTables(
            true,
            table("('a', 3D, 0D, 3D), ('b', 2D, 0D, NULL)", "column, cost, lower, upper"),
            table("('r', 'a', 1D), ('r', 'b', 1D)", "row, column, value"),
            table("('r', 4D)", "row, upper"));
    return SqlCheck.of(
        lp, table(variables, "column, value, dual"), table("('r', " + price + "D)", "row, dual"));
  }

  private static Dataset<Row> table(String values, String columns) {
    return SPARK.session().sql("SELECT * FROM VALUES " + values + " AS t(" + columns + ")");
  }

  private static Set<Row> constraints(int partitions, int seed) {
    SparkSession session = SPARK.session().newSession();
    session.conf().set(PARTITIONS, partitions);
    return Set.copyOf(
        LpFamily.TRANSPORT.tables(session, 600, 20, seed).constraints().collectAsList());
  }

  /** Spares each later query the planning of the generator. */
  private static LpTables local(LpTables lp) {
    return new LpTables(
        lp.maximize(), local(lp.variables()), local(lp.coefficients()), local(lp.constraints()));
  }

  private static Dataset<Row> local(Dataset<Row> table) {
    return SPARK.session().createDataFrame(table.collectAsList(), table.schema());
  }
}
