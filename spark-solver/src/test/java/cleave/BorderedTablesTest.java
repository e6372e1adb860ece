package cleave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cleave.core.EngineKind;
import cleave.core.InputException;
import cleave.core.Method;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.testing.PlantedBlocks;
import cleave.testing.PlantedBlocks.Shape;
import cleave.testing.TestSpark;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Bordered problems in DataFrames, whose variables stay on the executors. */
public class BorderedTablesTest {
  private static final Settings SETTINGS =
      Settings.defaults().withTolerance(1e-7).withEngine(EngineKind.SPARK).withBlocks(3);
  private static final PlantedBlocks LINEAR = planted(Shape.LINEAR);

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private final SparkSession session = TestSpark.local();

  private static PlantedBlocks planted(Shape shape) {
    return PlantedBlocks.of(5, 100, 3, 4, shape);
  }

  private static int requireSolved(
      PlantedBlocks planted, KeyedSolution found, Status status, double tolerance) {
    try (KeyedSolution solution = found) {
      assertThat(solution.status()).isEqualTo(status);
      assertThat(solution.methodReason()).contains("independent pieces");
      planted.verify(solution, tolerance);
      return solution.iterations();
    }
  }

  private Dataset<Row> table(String columns, String rows) {
    return session.sql("SELECT * FROM VALUES " + rows + " AS t(" + columns + ")");
  }

  @Test
  public void quadraticTermsAndConesAreFoundAndSolved() {
    for (Shape shape : List.of(Shape.QUADRATIC, Shape.CONES)) {
      requireSolved(
          planted(shape), planted(shape).keyed(session).solve(SETTINGS), Status.OPTIMAL, 1e-6);
    }
  }

  @Test
  public void twinsGetCertificates() {
    for (Shape shape : List.of(Shape.INFEASIBLE, Shape.UNBOUNDED)) {
      requireSolved(
          planted(shape),
          planted(shape).keyed(session).solve(SETTINGS),
          Status.valueOf(shape.name()),
          0);
    }
  }

  @Test
  public void theSummaryNamesTheBorderAndTheVariablesOutliveTheSolution() {
    KeyedSolution solution = LINEAR.keyed(session).solve(SETTINGS);
    assertThat(solution.methodReason())
        .matches(
            "3 linking rows and 4 linking variables leave \\d+ independent pieces, in 3 blocks");
    double[] values = LINEAR.problem().values(LINEAR.point(solution).x());
    for (Row row : solution.rows().collectAsList()) {
      assertThat(row.getDouble(1))
          .isCloseTo(values[Integer.parseInt(row.getString(0).substring(1))], within(1e-9));
    }
    requireSolved(LINEAR, solution, Status.OPTIMAL, 1e-9);
    assertThat(solution.variables().count()).isEqualTo(LINEAR.problem().columns());
  }

  @Test
  public void aSecondSolveStartsFromTheFirst() {
    try (KeyedSolver solver = LINEAR.keyed(session).solver(SETTINGS)) {
      int cold = requireSolved(LINEAR, solver.solve(), Status.OPTIMAL, 1e-9);
      solver.setVariables(LINEAR.variables(session).repartition(3));
      assertThat(requireSolved(LINEAR, solver.solve(), Status.OPTIMAL, 1e-9)).isLessThan(cold);
    }
  }

  @Test
  public void aCheckpointResumesOnOtherPartitionsAndRefusesAnotherProblem() {
    Settings saving = SETTINGS.withCheckpoint(folder.getRoot().toString());
    try (KeyedSolution stopped = LINEAR.keyed(session).solve(saving.withMaxIterations(7))) {
      assertThat(stopped.status()).isEqualTo(Status.ITERATION_LIMIT);
      assertThat(stopped.worstRow().orElseThrow()).matches("r\\d+|a variable's bound");
      KeyedProblem shuffled =
          LINEAR.keyed(LINEAR.variables(session).repartition(3), LINEAR.constraints(session));
      KeyedSolution resumed = shuffled.solve(saving.withBlocks(2));
      assertThat(resumed.log().get(0).gap()).isLessThan(stopped.log().get(3).gap() / 10);
      requireSolved(LINEAR, resumed, Status.OPTIMAL, 1e-9);
    }
    assertThatThrownBy(() -> planted(Shape.QUADRATIC).keyed(session).solve(saving))
        .hasMessageContaining("belongs to another problem");
  }

  @Test
  public void aBlockColumnNamesTheBorderAndIsChecked() {
    Dataset<Row> variables = LINEAR.variables(session).selectExpr("*", "piece % 2 AS block");
    Dataset<Row> constraints = LINEAR.constraints(session);
    // Two rows more than density would set aside.
    Dataset<Row> named = constraints.selectExpr("*", "if(piece = 0, NULL, piece % 2) AS block");
    long linking = named.filter("block IS NULL").count();
    try (KeyedSolution solution = LINEAR.keyed(variables, named).solve(SETTINGS)) {
      assertThat(solution.methodReason()).startsWith(linking + " linking rows and 4 linking");
      LINEAR.verify(solution, 1e-9);
    }
    try (KeyedSolution solution = LINEAR.keyed(variables, constraints).solve(SETTINGS)) {
      assertThat(solution.methodReason()).startsWith("3 linking rows and 4 linking");
    }
    try (KeyedSolution solution =
        LINEAR
            .keyed(variables, constraints.selectExpr("*", "piece % 3 AS block"))
            .solve(SETTINGS)) {
      assertThat(solution.methodReason())
          .matches(
              "3 linking rows .* was ignored: the row 'r\\d+' of block '\\d' has the variable .*");
      LINEAR.verify(solution, 1e-9);
    }
  }

  /** A chain of 300 rows is one long piece, whose labels take several rounds to meet. */
  @Test
  public void tablesWithNoBorderAreSplit() {
    KeyedProblem chain =
        KeyedProblem.minimize(
                session.range(301).selectExpr("id AS column", "1 AS cost", "0 AS lower"))
            .withConstraints(session.range(300).selectExpr("id AS row", "1 AS lower"))
            .withCoefficients(
                session
                    .range(600)
                    .selectExpr("id DIV 2 AS row", "id DIV 2 + id % 2 AS column", "1 AS value"));
    try (KeyedSolution solution = chain.solve(SETTINGS)) {
      assertThat(solution.method()).isEqualTo(Method.EMBEDDING);
      assertThat(solution.methodReason()).contains("no small border");
      assertThat(solution.objective()).isCloseTo(150, within(1e-9));
    }
  }

  /**
   * Each column has a row of its own, and their keys differ only by where a null stands, or by
   * case.
   */
  @Test
  public void keysAreToldApartAsSqlWould() {
    List<String> keys =
        new ArrayList<>(
            List.of(
                "named_struct('a', if(id % 2 = 0, id DIV 2, NULL), 'b', if(id % 2 = 1, id DIV 2, NULL))",
                "named_struct('a', if(id % 2 = 0, NULL, int(id DIV 2)), 'a', if(id % 2 = 0, int(id DIV 2), 1))"));
    if (!session.version().startsWith("3")) {
      keys.add("collate(concat(if(rand(1) < 0.5, 'k', 'K'), id), 'UTF8_LCASE')");
    }
    for (String key : keys) {
      Dataset<Row> ids = session.range(40).toDF();
      KeyedProblem problem =
          KeyedProblem.maximize(ids.selectExpr(key + " AS column", "1 AS cost"))
              .withConstraints(ids.selectExpr(key.replace("(1)", "(2)") + " AS row", "id AS upper"))
              .withCoefficients(
                  ids.selectExpr(
                      key + " AS row", key.replace("(1)", "(3)") + " AS column", "2 AS value"));
      try (KeyedSolution solution = problem.solve(SETTINGS)) {
        assertThat(solution.methodReason()).contains("40 independent pieces");
        assertThat(solution.objective()).isCloseTo(390, within(1e-9));
      }
    }
  }

  @Test
  public void badTablesAreRefusedByKeyAndNothingStaysCached() {
    Set<Object> cached =
        Set.copyOf(
            JavaSparkContext.fromSparkContext(session.sparkContext()).getPersistentRDDs().keySet());
    Dataset<Row> variables =
        session.range(40).selectExpr("id AS column", "1 AS cost", "0 AS lower");
    KeyedProblem problem =
        KeyedProblem.minimize(variables).withConstraints(table("row, upper", "('a', 1)"));
    Map<String, KeyedProblem> cases =
        Map.of(
            "the row 'a': there is no variable '77'",
            problem.withCoefficients(table("row, column, value", "('a', 77, 1)")),
            "the row 'b': it has coefficients, but",
            problem.withCoefficients(table("row, column, value", "('b', 7, 1)")),
            "the variable '3' is listed twice",
            KeyedProblem.minimize(variables.union(variables.filter("column = 3"))),
            "the start table at '41': there is no variable",
            problem.startingFrom(table("column, value", "(41, 1)")),
            "not convex",
            problem.withQuadratic(
                table("left, right, value", "(1, 1, 1), (2, 2, 1), (1, 2, 2), (2, 1, 2)")),
            "the row 'f': its position 2.0 does not follow 0.0 in the cone 'k'",
            problem.withCones(
                table(
                    "row, cone, position, kind",
                    "('e', 'k', 0, 'rotated'), ('f', 'k', 2, 'rotated')")));
    cases.forEach(
        (message, bad) ->
            assertThatThrownBy(() -> bad.solve(SETTINGS))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message));
    assertThat(cached)
        .containsAll(
            JavaSparkContext.fromSparkContext(session.sparkContext()).getPersistentRDDs().keySet());
  }

  /** Maximises the sum of 40 variables x, where each (1, x) is in a cone of this kind. */
  private KeyedProblem inCones(String kind, String... extra) {
    Dataset<Row> ids = session.range(80).toDF();
    return KeyedProblem.maximize(
            session.range(40).selectExpr("id AS column", "1 AS cost").selectExpr(extra))
        .withCoefficients(ids.selectExpr("id AS row", "id DIV 2 AS column", "id % 2 AS value"))
        .withCones(
            ids.selectExpr(
                "id AS row",
                "id DIV 2 AS cone",
                "id % 2 AS position",
                "'" + kind + "' AS kind",
                "1 - id % 2 AS offset",
                "-2 AS lower",
                "2 AS upper"));
  }

  @Test
  public void aConeWithNoBarrierIsLeftToSplittingAndTwoColumnsBlockAreIgnored() {
    try (KeyedSolution solution =
        inCones("dual-box", "*", "1 AS block", "2 AS block").solve(SETTINGS)) {
      assertThat(solution.methodReason()).contains("no barrier");
      assertThat(solution.objective()).isCloseTo(20, within(1e-5));
    }
  }

  @Test
  public void blocksAreNamedAlsoWithoutConstraints() {
    try (KeyedSolution solution =
        inCones("box", "*", "nullif(column, 7) AS block").solve(SETTINGS)) {
      assertThat(solution.methodReason()).startsWith("0 linking rows and 1 linking variables");
      assertThat(solution.objective()).isCloseTo(80, within(1e-5));
    }
  }

  @Test
  public void datesHaveTheSessionsClassAlsoInAnRdd() {
    String modern = "spark.sql.datetime.java8API.enabled";
    Dataset<Row> variables =
        session
            .range(40)
            .selectExpr("date_from_unix_date(int(id)) AS column", "1 AS cost", "0 AS lower");
    session.conf().set(modern, true);
    try (KeyedSolution solution = KeyedProblem.minimize(variables).solve(SETTINGS)) {
      assertThat(solution.variables().javaRDD().collect())
          .extracting(row -> row.get(0))
          .contains(LocalDate.EPOCH);
    } finally {
      session.conf().unset(modern);
    }
  }

  @Test
  public void crossedBoundsAreInfeasible() {
    Dataset<Row> variables =
        session.range(40).selectExpr("id AS column", "1 AS cost", "1 AS lower", "id AS upper");
    try (KeyedSolution solution = KeyedProblem.minimize(variables).solve(SETTINGS)) {
      assertThat(solution.status()).isEqualTo(Status.INFEASIBLE);
    }
  }
}
