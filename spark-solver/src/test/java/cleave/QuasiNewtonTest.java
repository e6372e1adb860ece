package cleave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cleave.core.InputException;
import cleave.core.Method;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.function.Functions;
import cleave.internal.glm.Fit;
import cleave.internal.glm.FitData;
import cleave.internal.glm.FitSpec;
import cleave.internal.glm.LinearFitter;
import cleave.internal.glm.Loss;
import cleave.internal.glm.Structure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.junit.Test;

/** The quasi-Newton method against optimality conditions, and against graph projection. */
public class QuasiNewtonTest {
  private static final Settings AUTO = Settings.defaults().withBlocks(2).withTolerance(1e-6);
  private static final Settings NAMED = AUTO.withMethod(Method.QUASI_NEWTON);
  private static final Settings GRAPH = AUTO.withMethod(Method.GRAPH).withTolerance(1e-8);

  private record Table(List<Vector> rows, double[] scores, double[] labels) {
    static Table of(List<Vector> rows, Random random) {
      double[] truth = random.doubles(rows.get(0).size(), -0.6, 0.6).toArray();
      double[] scores = rows.stream().mapToDouble(row -> row.dot(Vectors.dense(truth))).toArray();
      Arrays.setAll(scores, i -> scores[i] + random.nextGaussian());
      return new Table(rows, scores, Arrays.stream(scores).map(s -> s > 0.5 ? 1 : 0).toArray());
    }

    Fit fit(FitSpec spec, Settings settings) {
      double[] targets = spec.loss().family().ofResidual() ? scores : labels;
      return LinearFitter.fit(FitData.of(rows, targets, null), true, spec, settings);
    }
  }

  /** Four ids of skewed frequency, each beside its group and that group's group. */
  private static Table nested(int count, int ids) {
    Random random = new Random(1);
    List<Vector> rows = new ArrayList<>();
    double[] ones = new double[12];
    Arrays.fill(ones, 1);
    for (int i = 0; i < count; i++) {
      int[] columns = new int[12];
      for (int field = 0; field < 4; field++) {
        int id = (int) Math.pow(ids, random.nextDouble()) * 7919 % ids;
        columns[3 * field] = 2 * ids * field + id;
        columns[3 * field + 1] = 2 * ids * field + ids + id / 8;
        columns[3 * field + 2] = 2 * ids * field + 3 * ids / 2 + id / 64;
      }
      rows.add(Vectors.sparse(8 * ids, columns, ones));
    }
    return Table.of(rows, random);
  }

  /** Columns that share a factor, with unlike scales and means; the last repeats the first. */
  private static Table dense(int count, int columns) {
    Random random = new Random(2);
    List<Vector> rows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double shared = random.nextGaussian();
      double[] row = new double[columns];
      Arrays.setAll(row, j -> (shared + 0.3 * random.nextGaussian() + j % 2) / (1 + j % 7));
      row[columns - 1] = row[0];
      rows.add(Vectors.dense(row));
    }
    return Table.of(rows, random);
  }

  /** Sparse rows of equally frequent columns. */
  private static Table wordy(int count, int columns, int perRow) {
    Random random = new Random(4);
    List<Vector> rows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int[] indices = random.ints(perRow, 0, columns).distinct().sorted().toArray();
      rows.add(Vectors.sparse(columns, indices, random.doubles(indices.length).toArray()));
    }
    return Table.of(rows, random);
  }

  private static FitSpec logistic(double l1, double l2) {
    return FitSpec.of(Loss.LOGISTIC, 0).withPenalty(l1, l2);
  }

  /** The slope of the mean loss cancels the penalties' in each standardised column. */
  private static void assertStationary(Table table, Fit fit) {
    double[] x = fit.coefficients();
    double[] gradient = new double[x.length];
    double total = 0;
    for (int i = 0; i < table.rows.size(); i++) {
      SparseVector row = table.rows.get(i).toSparse();
      double chance = 1 / (1 + Math.exp(-row.dot(Vectors.dense(x)) - fit.intercept()));
      double slope = (chance - table.labels[i]) / table.rows.size();
      total += slope;
      for (int k = 0; k < row.indices().length; k++) {
        gradient[row.indices()[k]] += slope * row.values()[k];
      }
    }
    double worst = Math.abs(total);
    for (int k = 0; k < fit.design().columns(); k++) {
      int j = fit.design().userColumn(k);
      double deviation = fit.design().deviations()[k];
      double pull =
          deviation == 0 ? 0 : gradient[j] / deviation + fit.spec().l2() * deviation * x[j];
      double l1 = fit.spec().l1();
      worst =
          Math.max(
              worst, x[j] == 0 ? Math.abs(pull) - l1 : Math.abs(pull + Math.copySign(l1, x[j])));
    }
    assertThat(fit.result().status()).isEqualTo(Status.OPTIMAL);
    assertThat(fit.result().method()).isEqualTo(Method.QUASI_NEWTON);
    assertThat(fit.result().projection()).isIn("direct", "cgls");
    assertThat(worst).isLessThan(1e-5);
  }

  @Test
  public void autoFitsNestedCategoriesWithAboutOnePassAnIteration() {
    Table table = nested(6000, 2000);
    for (FitSpec spec : List.of(logistic(0, 1e-3), logistic(1e-3, 0), logistic(1e-3, 1e-3))) {
      Fit fit = table.fit(spec, AUTO);
      assertStationary(table, fit);
      assertThat(fit.result().iterations()).isLessThan(600);
      assertThat(fit.result().passes())
          .isBetween((long) fit.result().iterations(), fit.result().iterations() + 80L);
    }
  }

  @Test
  public void autoFitsATallTableInAFewNewtonSteps() {
    Table table = dense(45_000, 40);
    for (FitSpec spec : List.of(logistic(0, 1e-4), logistic(2e-3, 0))) {
      Fit fit = table.fit(spec, AUTO);
      assertStationary(table, fit);
      assertThat(fit.result().iterations()).isLessThan(40);
    }
  }

  @Test
  public void everyLossAndBoundAgreesWithGraphProjection() {
    double[] lower = {-0.05};
    double[] upper = {0.2};
    for (Table table : List.of(dense(300, 12), nested(400, 64))) {
      for (Loss loss :
          List.of(
              Loss.SQUARED, Loss.HUBER, Loss.LOGISTIC, Loss.POISSON, Loss.HINGE, Loss.QUANTILE)) {
        FitSpec ridge = FitSpec.of(loss, 0.7).withPenalty(0, 0.05);
        for (FitSpec spec :
            List.of(ridge, ridge.withPenalty(0.01, 0.05).withBounds(lower, upper))) {
          Fit fit = table.fit(spec, NAMED);
          double optimum = table.fit(spec, GRAPH).objective();
          assertThat(fit.result().status()).as("%s", spec).isEqualTo(Status.OPTIMAL);
          assertThat(fit.result().method()).as("%s", spec).isEqualTo(Method.QUASI_NEWTON);
          assertThat(fit.objective())
              .as("%s", spec)
              .isCloseTo(optimum, within(3e-6 * Math.abs(optimum)));
          assertThat(Arrays.stream(fit.coefficients()))
              .allMatch(x -> x >= spec.lower()[0] && x <= spec.upper()[0]);
        }
      }
    }
  }

  @Test
  public void aPathAgreesWithSingleFitsAndMayChangeItsMethod() {
    Table table = nested(1500, 512);
    Structure grouped =
        new Structure(
            Structure.NONE.factors(), List.of(new int[] {0, 1, 2}), 0.01, List.of(), 0, List.of());
    List<FitSpec> specs =
        List.of(
            logistic(2e-2, 0),
            logistic(1e-2, 0),
            logistic(1e-2, 0).withStructure(grouped),
            logistic(0, 1e-2));
    List<Fit> path =
        LinearFitter.with(
            FitData.of(table.rows, table.labels, null),
            true,
            AUTO,
            fitter -> specs.stream().map(fitter::fit).toList());
    for (int k = 0; k < specs.size(); k++) {
      assertThat(path.get(k).result().status()).isEqualTo(Status.OPTIMAL);
      assertThat(path.get(k).objective())
          .isCloseTo(table.fit(specs.get(k), AUTO).objective(), within(2e-6));
    }
    assertThat(path.get(1).result().method()).isEqualTo(Method.QUASI_NEWTON);
    assertThat(path.get(2).result().method()).isEqualTo(Method.GRAPH);
  }

  @Test
  public void aStrongPenaltyReadsFewColumnsAndIsOptimalInAll() {
    Table table = dense(500, 1200);
    Fit fit = table.fit(logistic(2e-2, 0), NAMED.withTolerance(1e-11));
    assertStationary(table, fit);
    assertThat(fit.result().passes()).isLessThan(fit.result().iterations());
  }

  /** Each penalty frees columns that the last one's working set may have left out. */
  @Test
  public void aPathOutgrowsItsWorkingSets() {
    for (Table table : List.of(dense(500, 1200), wordy(1500, 4000, 200))) {
      List<FitSpec> specs =
          DoubleStream.iterate(0.06, l1 -> 0.88 * l1)
              .limit(10)
              .mapToObj(l1 -> logistic(l1, 0))
              .toList();
      List<Fit> path =
          LinearFitter.with(
              FitData.of(table.rows, table.labels, null),
              true,
              NAMED,
              fitter -> specs.stream().map(fitter::fit).toList());
      path.forEach(fit -> assertStationary(table, fit));
      assertThat(path).anyMatch(fit -> fit.result().passes() < fit.result().iterations());
    }
  }

  @Test
  public void aLossWithKinksReadsOnlyTheRowsNearThem() {
    Table table = dense(6000, 40);
    for (Loss loss : List.of(Loss.HINGE, Loss.QUANTILE)) {
      FitSpec spec = FitSpec.of(loss, 0.7).withPenalty(1e-3, 1e-3);
      Fit fit = table.fit(spec, NAMED);
      double optimum = table.fit(spec, GRAPH).objective();
      assertThat(fit.result().status()).isEqualTo(Status.OPTIMAL);
      assertThat(fit.result().method()).isEqualTo(Method.QUASI_NEWTON);
      assertThat(fit.objective()).isCloseTo(optimum, within(3e-6 * optimum));
      assertThat(fit.result().passes()).isLessThan(fit.result().iterations());
    }
  }

  /** With no intercept, the working set then has no column at all. */
  @Test
  public void aPenaltyMayHoldEveryColumnOfALossWithKinks() {
    for (Table table : List.of(dense(6000, 40), wordy(3000, 400, 100))) {
      FitSpec spec = FitSpec.of(Loss.HINGE, 0).withPenalty(10, 0);
      Fit fit = LinearFitter.fit(FitData.of(table.rows, table.labels, null), false, spec, NAMED);
      assertThat(fit.result().status()).isEqualTo(Status.OPTIMAL);
      assertThat(fit.coefficients()).containsOnly(0);
      assertThat(fit.objective()).isCloseTo(1, within(1e-9));
    }
  }

  @Test
  public void aCopyInFloatsNeitherLimitsTheAccuracyNorTakesWhatTheyCannotHold() {
    Table table = dense(400, 1000);
    Settings tight = NAMED.withTolerance(1e-10);
    Fit fit = table.fit(logistic(0, 1e-3), tight);
    assertStationary(table, fit);
    table.rows.forEach(row -> row.toArray()[5] *= 1e-60);
    Fit tiny = table.fit(logistic(0, 1e-3), tight);
    assertStationary(table, tiny);
    assertThat(tiny.objective()).isCloseTo(fit.objective(), within(1e-11));
  }

  /**
   * There are too many columns for a Gram matrix. With only a diagonal, L1 takes over 400 steps.
   */
  @Test
  public void columnsThatShareAFactorTakeFewSteps() {
    Table table = dense(1500, 800);
    for (FitSpec spec :
        List.of(
            logistic(2e-3, 0),
            logistic(0, 1e-2).withBounds(new double[] {-0.1}, new double[] {0.1}))) {
      Fit fit = table.fit(spec, NAMED);

      assertThat(fit.result().status()).isEqualTo(Status.OPTIMAL);
      assertThat(fit.result().method()).isEqualTo(Method.QUASI_NEWTON);
      assertThat(fit.result().iterations()).isLessThan(200);
      if (spec.l1() > 0) {
        assertStationary(table, fit);
      }
    }
  }

  @Test
  public void aLimitReturnsAPointNoWorseThanAnEarlierOne() {
    Table table = nested(1500, 512);
    double last = Double.POSITIVE_INFINITY;
    for (int limit = 1; limit < 8; limit++) {
      Fit fit = table.fit(logistic(1e-3, 0), NAMED.withMaxIterations(limit));
      assertThat(fit.result().status()).isEqualTo(Status.ITERATION_LIMIT);
      assertThat(fit.objective()).isLessThanOrEqualTo(last + 1e-12);
      last = fit.objective();
    }
  }

  /** Only the small difference of two columns fits the labels, and the second starts held at 0. */
  @Test
  public void aGentlePullOffAKinkOrBoundIsNotOptimal() {
    Random random = new Random(3);
    double[][] rows = new double[200][];
    double[] labels = new double[rows.length];
    for (int i = 0; i < rows.length; i += 2) {
      double shared = random.nextGaussian();
      labels[i] = random.nextGaussian();
      labels[i + 1] = -labels[i];
      rows[i] = new double[] {shared, shared + 1e-5 * labels[i]};
      rows[i + 1] = new double[] {shared, shared - 1e-5 * labels[i]};
    }
    GraphProblem problem =
        GraphProblem.of(DataMatrix.of(rows)).f(Separable.of(Functions.huber(5)).b(labels));
    Settings loose = NAMED.withTolerance(1e-4);
    for (Separable g :
        List.of(
            Separable.of(Functions.nonNegative()).c(new double[] {0, 1}),
            Separable.of(Functions.abs()).c(new double[] {0, 1e-6}))) {
      try (GraphSolver solver = problem.prepare(loose)) {
        solver.solve(problem.g(g.upper(new double[] {Double.POSITIVE_INFINITY, 0})));
        for (GraphSolution found : List.of(problem.g(g).solve(loose), solver.solve(problem.g(g)))) {
          assertThat(found.status()).isEqualTo(Status.OPTIMAL);
          assertThat(found.x()[1]).isCloseTo(1e5, within(1e3));
        }
      }
    }
  }

  @Test
  public void itRefusesConstraintsOnRowsByName() {
    GraphProblem problem =
        GraphProblem.of(DataMatrix.of(new double[][] {{1, 2}, {3, 4}}))
            .f(Separable.of(Functions.nonNegative()).b(1))
            .g(Separable.of(Functions.square()));
    assertThatThrownBy(() -> problem.solve(NAMED))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("quasi-newton");
  }

  @Test
  public void separableClassesEndSoonWithAWarning() {
    Table table = dense(200, 5);
    Arrays.setAll(table.labels, i -> table.rows.get(i).apply(1) > 0.5 ? 1 : 0);
    Fit fit = table.fit(logistic(0, 0), NAMED);
    assertThat(fit.separation().complete()).isTrue();
    assertThat(fit.result().iterations()).isLessThan(500);
  }
}
