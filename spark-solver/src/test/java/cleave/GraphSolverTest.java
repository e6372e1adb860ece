package cleave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cleave.core.Equilibration;
import cleave.core.Method;
import cleave.core.Projection;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.function.Functions;
import cleave.function.VectorFunctions;
import cleave.testing.Samples;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.Test;

/** The choices in the settings, warm starts and re-solves, in process. */
public class GraphSolverTest {
  private static final Settings TIGHT = Settings.defaults().withTolerance(1e-7);
  private static final Separable ABS = Separable.of(Functions.abs());

  private static GraphProblem huberLasso(Samples data) {
    return GraphProblem.of(DataMatrix.of(data.a()))
        .withIntercept()
        .f(Separable.of(Functions.huber()).b(data.target()))
        .g(ABS.c(3));
  }

  /** The gradient of the loss must be a subgradient of −λ‖x‖₁, and sum to 0 for the intercept. */
  private static void assertOptimal(Samples data, GraphSolution solution, double lambda) {
    assertThat(solution.status()).as("%s", solution).isEqualTo(Status.OPTIMAL);
    double[] x = solution.x();
    double[] y = data.times(x);
    double[] slopes =
        IntStream.range(0, y.length)
            .mapToDouble(
                i -> Math.max(-1, Math.min(1, y[i] + solution.intercept() - data.target()[i])))
            .toArray();
    double[] gradient = data.transposeTimes(slopes);
    assertThat(Arrays.stream(slopes).sum()).isCloseTo(0, within(1e-3));
    assertThat(solution.rowDuals()).containsExactly(slopes, within(1e-4));
    for (int j = 0; j < x.length; j++) {
      double expected =
          x[j] == 0
              ? Math.max(-lambda, Math.min(lambda, gradient[j]))
              : -lambda * Math.signum(x[j]);
      assertThat(gradient[j]).isCloseTo(expected, within(2e-3));
    }
  }

  @Test
  public void everyProjectionAndEquilibrationFindsTheOptimum() {
    for (Samples data : List.of(Samples.of(200, 15, 1), Samples.of(40, 700, 2))) {
      for (Projection projection : List.of(Projection.DIRECT, Projection.CGLS)) {
        for (Equilibration equilibration : Equilibration.values()) {
          GraphSolution solution =
              huberLasso(data)
                  .solve(
                      TIGHT
                          .withProjection(projection)
                          .withEquilibration(equilibration)
                          .withBlocks(3));
          assertOptimal(data, solution, 3);
          assertThat(solution.projection()).contains(projection);
          assertThat(solution.iterations()).isLessThan(400);
        }
      }
    }
  }

  @Test
  public void accelerationAndAdaptationEachSaveIterations() {
    Samples data = Samples.of(400, 20, 3);
    GraphProblem problem =
        GraphProblem.of(DataMatrix.of(data.a()))
            .f(Separable.of(Functions.quantile(0.9)).b(data.target()));
    Settings settings = Settings.defaults().withMaxIterations(5000);
    int both = problem.solve(settings).iterations();
    int accelerated = problem.solve(settings.withAdaptive(false)).iterations();
    assertThat(both).isLessThan(150).isLessThan(accelerated);
    assertThat(accelerated)
        .isLessThan(
            problem.solve(settings.withAdaptive(false).withAccelerationMemory(0)).iterations());
  }

  @Test
  public void theSameInputGivesTheSameBits() {
    Samples data = Samples.of(3000, 40, 4);
    GraphProblem problem =
        GraphProblem.of(DataMatrix.of(data.a()))
            .f(
                Separable.of(Functions.logistic())
                    .d(Arrays.stream(data.label()).map(b -> -b).toArray()))
            .g(ABS);
    double[] first = problem.solve(TIGHT.withBlocks(5)).x();
    for (int run = 0; run < 5; run++) {
      assertThat(problem.solve(TIGHT.withBlocks(5)).x()).isEqualTo(first);
    }
  }

  @Test
  public void aWarmStartAtTheOptimumStopsAtOnce() {
    Samples data = Samples.of(200, 15, 5);
    GraphSolution cold = huberLasso(data).solve(TIGHT);
    assertThat(huberLasso(data).startingFrom(cold).solve().iterations()).isEqualTo(1);
  }

  @Test
  public void resolvingFollowsNewFunctionsWithFewerIterations() {
    Samples data = Samples.of(200, 15, 6);
    GraphProblem problem = huberLasso(data);
    Separable squares = Separable.of(Functions.square()).b(data.target());
    try (GraphSolver solver = problem.prepare(TIGHT)) {
      assertOptimal(data, solver.solve(), 3);
      assertThat(solver.solve().iterations()).isLessThanOrEqualTo(2);
      assertOptimal(data, solver.solve(problem.g(ABS.c(10))), 10);
      for (GraphProblem variant :
          List.of(
              problem.f(squares),
              problem.f(squares.b(data.label())),
              problem.f(squares.c(5)),
              problem.f(ABS.b(data.target())),
              problem.plus(VectorFunctions.l2Ball(0.2)),
              problem)) {
        assertThat(solver.solve(variant).objective())
            .isCloseTo(variant.solve(TIGHT).objective(), within(1e-3));
      }
      assertThatThrownBy(() -> solver.solve(huberLasso(data))).hasMessageContaining("must keep");
    }
  }

  @Test
  public void aPathOfSquaredLossesReadsTheMatrixOnlyToReturnItsRows() {
    Samples data = Samples.of(200, 15, 7);
    GraphProblem problem =
        GraphProblem.of(DataMatrix.of(data.a()))
            .f(Separable.of(Functions.square()).b(data.target()));
    try (GraphSolver solver = problem.prepare(TIGHT)) {
      List<GraphSolution> path =
          solver.solveAll(
              Stream.of(30.0, 10.0, 3.0).map(lambda -> problem.g(ABS.c(lambda))).toList());

      assertThat(path.get(2).passes()).isLessThan(path.get(2).iterations() / 2);
    }
  }

  @Test
  public void aLargeSmoothFitTakesAFewQuasiNewtonSteps() {
    Random random = new Random(8);
    double[][] a =
        Stream.generate(() -> random.doubles(250, -1, 1).toArray())
            .limit(16_000)
            .toArray(double[][]::new);
    Samples data =
        new Samples(
            a,
            Arrays.stream(a).mapToDouble(row -> row[0] - row[1] + random.nextGaussian()).toArray(),
            new double[0]);
    GraphSolution solution = huberLasso(data).solve(TIGHT.withBlocks(2));
    assertOptimal(data, solution, 3);
    assertThat(solution.method()).isEqualTo(Method.QUASI_NEWTON);
    assertThat(solution.passes()).isLessThan(25);

    Samples correlated = Samples.of(16_000, 250, 9);
    Arrays.stream(correlated.a()).forEach(row -> Arrays.parallelPrefix(row, Double::sum));
    GraphSolution harder = huberLasso(correlated).solve(TIGHT.withBlocks(2));
    assertThat(harder.status()).isEqualTo(Status.OPTIMAL);
    assertThat(harder.iterations()).isLessThan(150);
  }

  @Test
  public void breezeMatricesAndVectorsAreAccepted() {
    breeze.linalg.DenseMatrix<Object> a =
        new breeze.linalg.DenseMatrix<>(2, 2, new double[] {1, 0, 1, 2});
    breeze.linalg.DenseVector<Object> b = new breeze.linalg.DenseVector<>(new double[] {3, 4});
    assertThat(
            GraphProblem.of(DataMatrix.of(a)).f(Separable.of(Functions.square()).b(b)).solve().x())
        .containsExactly(new double[] {1, 2}, within(1e-6));
  }

  @Test
  public void aTimeLimitEndsTheSolve() {
    GraphSolution solution =
        huberLasso(Samples.of(200, 15, 1)).solve(TIGHT.withTimeLimit(Duration.ofNanos(1)));
    assertThat(solution.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(solution.objective()).isFinite();
  }
}
