package cleave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cleave.PlantedFit.Kind;
import cleave.core.Method;
import cleave.core.Projection;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.function.Functions;
import cleave.function.VectorFunctions;
import cleave.testing.Samples;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.JUnitSoftAssertions;
import org.junit.Rule;
import org.junit.Test;

/** Seeded problems whose answers are known, and on which relative tests alone would be misled. */
public class GraphClaimsTest {
  private static final int SEEDS = Integer.getInteger("cleave.seeds", 24);
  private static final Separable FREE = Separable.of(Functions.zero());
  private static final double NONE = Double.POSITIVE_INFINITY;
  private static final List<Settings> METHODS =
      List.of(
          Settings.defaults(),
          Settings.defaults().withBlocks(3),
          Settings.defaults().withProjection(Projection.CGLS),
          Settings.defaults().withBlocks(2).withMethod(Method.CONSENSUS),
          Settings.defaults().withBlocks(2).withMethod(Method.PROJECTIVE).withSynchronous(true));

  /** The methods for a loss with separable penalties. */
  private static final List<Settings> FIT_METHODS =
      Stream.concat(
              METHODS.stream(), Stream.of(Settings.defaults().withMethod(Method.QUASI_NEWTON)))
          .toList();

  @Rule public final JUnitSoftAssertions softly = new JUnitSoftAssertions();

  @SafeVarargs
  private static <T> T pick(Random random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static Random random(int seed) {
    return new Random(new SplittableRandom(seed).nextLong());
  }

  private static Settings method(int seed) {
    return METHODS.get(seed % METHODS.size());
  }

  private static Settings fitMethod(int seed) {
    int turn = seed % FIT_METHODS.size();
    return turn < METHODS.size() ? method(seed) : FIT_METHODS.get(turn);
  }

  private void check(String name, PlantedFit planted, GraphSolution solution, double accuracy) {
    softly.assertThat(solution.status()).as("%s: %s", name, solution).isEqualTo(Status.OPTIMAL);
    softly.assertThat(planted.error(solution)).as("%s: %s", name, solution).isLessThan(accuracy);
  }

  private static PlantedFit gaussian(Kind kind, Random random, int rows, double[] x, double code) {
    PlantedFit planted = new PlantedFit(kind, random);
    for (int i = 0; i < rows; i++) {
      double[] features = planted.gaussians(x.length);
      planted.add(
          features, PlantedFit.dot(features, x), i % 7 == 0 ? code * pick(random, 1, 1, -1) : 0);
    }
    return planted;
  }

  @Test
  public void missingValueCodesAmongTheLabelsChangeNothing() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = random(seed);
      Kind kind = pick(random, Kind.HUBER, Kind.ABSOLUTE, Kind.HIGH_QUANTILE);
      double[] x = random.doubles(pick(random, 1, 13), -5, 5).toArray();
      double code = pick(random, 999999999.0, 1e12, 1e15, 3.4e38);
      PlantedFit planted = gaussian(kind, random, pick(random, 40, 250, 1000), x, code);
      GraphProblem problem =
          random.nextBoolean() ? planted.problem() : planted.problem().withIntercept();
      check(kind + " " + seed, planted, problem.solve(fitMethod(seed)), 1e-6);
    }
  }

  @Test
  public void codesChangeNothingWhereColumnsAreTooManyForAFinish() {
    Random random = random(1);
    int n = 1100;
    double[] x = random.doubles(n, -3, 3).toArray();
    PlantedFit planted = new PlantedFit(Kind.HUBER, random);
    for (int i = 0; i < 3 * n; i++) {
      double[] features = new double[n];
      features[i % n] = 1;
      features[random.nextInt(n)] += 0.3;
      planted.add(features, PlantedFit.dot(features, x), i < n / 2 ? 1e15 : 0);
    }
    check(
        "wide",
        planted,
        planted.problem().solve(Settings.defaults().withProjection(Projection.CGLS)),
        1e-2);
  }

  @Test
  public void powersOfAYearOrADateEndAtTheOptimum() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = random(seed);
      int[] dates =
          pick(
              random,
              new int[] {1990, 30, 3},
              new int[] {1947, 60, 4},
              new int[] {45000, 400, 3},
              new int[] {20240101, 1130, 2});
      Kind kind = pick(random, Kind.values());
      double[] shape = random.doubles(dates[2], -2, 2).toArray();
      PlantedFit planted = new PlantedFit(kind, random);
      for (int i = pick(random, 16, 300, 4000); i > 0; i--) {
        int day = random.nextInt(dates[1]);
        planted.add(
            powers(dates[0] + day, dates[2]),
            PlantedFit.dot(powers(day / (double) dates[1], dates[2]), shape),
            0);
      }
      check(
          kind + " " + seed,
          planted,
          planted.problem().withIntercept().solve(fitMethod(seed)),
          1e-3);
    }
  }

  private static double[] powers(double value, int degree) {
    return IntStream.rangeClosed(1, degree).mapToDouble(power -> Math.pow(value, power)).toArray();
  }

  @Test
  public void aFarFeatureThatIsPredictedWellChangesNothing() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = random(seed);
      Kind kind = pick(random, Kind.LOGISTIC, Kind.POISSON);
      PlantedFit planted =
          gaussian(kind, random, pick(random, 20, 6000), new double[] {0.8, -0.3}, 0);
      planted.addIdle(new double[] {-pick(random, 1e4, 999999999.0, 1e15), 1}, 0, 1);
      check(
          kind + " " + seed,
          planted,
          planted.problem().withIntercept().solve(fitMethod(seed)),
          1e-3);
    }
  }

  @Test
  public void aFarFeatureChangesNothingWhereColumnsAreTooManyForAFinish() {
    Random random = random(1);
    int n = 1100;
    double[] x = random.doubles(n, -1, 1).toArray();
    x[0] = 2.3;
    PlantedFit planted = new PlantedFit(Kind.LOGISTIC, random);
    for (int i = 0; i < 2 * n; i++) {
      double[] features = new double[n];
      features[i % n] = 1;
      features[0] = 0.3 * random.nextGaussian();
      planted.add(features, PlantedFit.dot(features, x), 0);
    }
    double[] far = new double[n];
    far[0] = 999999999;
    planted.addIdle(far, 1, 1);
    check("wide", planted, planted.problem().solve(), 2e-2);
  }

  @Test
  public void aFarFeatureMisleadsNoMethodUnderAGroupPenalty() {
    Samples data = Samples.of(600, 3, 1);
    double[] signs =
        IntStream.range(0, 600)
            .mapToDouble(i -> (data.label()[i] > 0 ? 1 : -1) * (i % 9 == 8 ? -1 : 1))
            .toArray();
    int claims = 0;
    for (Separable loss :
        List.of(
            Separable.of(Functions.negativePart()).a(signs).b(1),
            Separable.of(Functions.logistic()).a(Arrays.stream(signs).map(s -> -s).toArray()))) {
      Function<Settings, GraphSolution> fit =
          settings ->
              GraphProblem.of(DataMatrix.of(data.a()))
                  .f(loss)
                  .plus(VectorFunctions.groupLasso(2), new int[] {0, 1})
                  .solve(settings);
      data.a()[0][0] = 100 * signs[0];
      GraphSolution near = fit.apply(Settings.defaults().withTolerance(1e-7));
      data.a()[0][0] = 999999999 * signs[0];
      for (Settings settings : METHODS) {
        // Some methods crawl beside such an entry, and may say so.
        GraphSolution far = fit.apply(settings.withMaxIterations(600));
        if (far.status() == Status.OPTIMAL) {
          claims++;
          softly.assertThat(far.x()).as("%s", far).containsExactly(near.x(), within(3e-2));
        }
      }
    }
    assertThat(claims).isGreaterThan(2);
  }

  @Test
  public void aFarFeatureDoesNotHoldAHingeBack() {
    double[] signs = {1, 1, -1, -1, 1};
    for (int seed = 0; seed < FIT_METHODS.size(); seed++) {
      double[][] a = {{1}, {2}, {-1}, {0.5}, {1e15}};
      GraphSolution solution =
          GraphProblem.of(DataMatrix.of(a))
              .f(Separable.of(Functions.negativePart()).a(signs).b(1))
              .solve(fitMethod(seed));
      softly
          .assertThat(solution.x())
          .as("%s", solution)
          .containsExactly(new double[] {1}, within(1e-8));
    }
  }

  @Test
  public void aFarFeatureDoesNotHoldManyHingesBack() {
    Samples data = Samples.of(8000, 3, 1);
    double[] signs =
        IntStream.range(0, 8000)
            .mapToDouble(i -> (data.label()[i] > 0 ? 1 : -1) * (i % 9 == 8 ? -1 : 1))
            .toArray();
    Separable hinges = Separable.of(Functions.negativePart()).a(signs).b(1);
    data.a()[0][0] = 30 * signs[0];
    Settings tight = Settings.defaults().withTolerance(1e-8);
    double[] near = GraphProblem.of(DataMatrix.of(data.a())).f(hinges).solve(tight).x();
    data.a()[0][0] = 1e12 * signs[0];
    for (Settings settings : FIT_METHODS) {
      GraphSolution far = GraphProblem.of(DataMatrix.of(data.a())).f(hinges).solve(settings);
      softly.assertThat(far.status()).isEqualTo(Status.OPTIMAL);
      softly.assertThat(far.x()).as("%s", far).containsExactly(near, within(1e-4));
    }
  }

  @Test
  public void theCubeOfADateIsSeenAmongManyColumns() {
    for (int seed = 0; seed < FIT_METHODS.size(); seed++) {
      Random random = random(seed);
      PlantedFit planted = new PlantedFit(Kind.SQUARED, random);
      for (int i = 0; i < 4000; i++) {
        int day = random.nextInt(2000);
        double[] features = planted.gaussians(10);
        System.arraycopy(powers(738000 + day, 3), 0, features, 0, 3);
        planted.add(features, Math.pow(day / 1000.0 - 1, 3) + features[3], 0);
      }
      check(
          "seed " + seed, planted, planted.problem().withIntercept().solve(fitMethod(seed)), 1e-4);
    }
  }

  @Test
  public void aPoorStartChangesNothing() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = random(seed);
      Kind kind = pick(random, Kind.values());
      PlantedFit planted = gaussian(kind, random, 60, new double[] {0.8, -0.3}, 0);
      double far = pick(random, 10.0, -30.0, 1e3, 1e12);
      GraphProblem problem =
          planted.problem().withIntercept().startingFrom(new double[] {far, far});
      check(kind + " " + seed, planted, problem.solve(fitMethod(seed)), 1e-3);
    }
  }

  @Test
  public void rowsOfWeightZeroChangeNothing() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = random(seed);
      Kind kind = pick(random, Kind.values());
      PlantedFit planted =
          gaussian(kind, random, pick(random, 30, 6000), new double[] {0.8, -0.3}, 0);
      double sentinel = pick(random, 1500.0, 9.99e14, 3.4e38, -1e300);
      for (int k = 0; k < 20; k++) {
        planted.addIdle(new double[] {sentinel, 1}, pick(random, 0.0, sentinel), 0);
      }
      GraphProblem problem =
          random.nextBoolean() ? planted.problem() : planted.problem().withIntercept();
      GraphSolution solution = problem.solve(fitMethod(seed));
      check(kind + " " + seed + " " + sentinel, planted, solution, 5e-3);
      softly
          .assertThat(solution.y()[solution.y().length - 1] / sentinel)
          .isCloseTo(0.8, within(1e-2));
    }
  }

  @Test
  public void aRowThatWasBlankedCountsOnceItHasWeight() {
    Separable squares = Separable.of(Functions.square()).b(new double[] {1, 2, 3e9});
    GraphProblem problem = GraphProblem.of(DataMatrix.of(new double[][] {{1}, {2}, {1e9}}));
    for (Settings settings : FIT_METHODS) {
      try (GraphSolver solver = problem.prepare(settings)) {
        for (double weight : new double[] {0, 1, 0}) {
          assertThat(solver.solve(problem.f(squares.c(new double[] {1, 1, weight}))).x()[0])
              .isCloseTo(1 + 2 * weight, within(1e-3));
        }
      }
    }
  }

  @Test
  public void boundsOf1e20AreInfinite() {
    GraphProblem sum = GraphProblem.of(DataMatrix.of(new double[][] {{1, 1}}));
    for (double huge : new double[] {1e20, 1e30, Double.MAX_VALUE}) {
      GraphProblem bounded = sum.f(FREE.lower(5).upper(huge));
      GraphSolution cheapest =
          bounded.g(FREE.d(new double[] {4, 7}).lower(0).upper(huge)).solve(method(0));
      assertThat(cheapest.status()).isEqualTo(Status.OPTIMAL);
      assertThat(cheapest.x()).containsExactly(new double[] {5, 0}, within(1e-9));
      assertThat(bounded.g(FREE.d(-1).lower(-huge).upper(huge)).solve(method(0)).status())
          .isEqualTo(Status.UNBOUNDED);
    }
  }

  @Test
  public void anInfeasibleProblemWithARayIsNotUnbounded() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = random(seed);
      double gap = pick(random, 1.0, 1e-2, 1e-5);
      double level = pick(random, 0.0, 1.0, 1000.0);
      GraphProblem rows =
          GraphProblem.of(DataMatrix.of(new double[][] {{1, -1, 0}, {1, -1, 0}, {0, 1, 1}}))
              .g(FREE.d(new double[] {-1, -1, -pick(random, 1.0, 1e4)}).lower(0));
      Separable above = FREE.lower(new double[] {level + gap, -NONE, 1});
      Status status =
          rows.f(above.upper(new double[] {NONE, level, NONE}))
              .solve(method(seed).withMaxIterations(2000))
              .status();
      softly.assertThat(status).as("seed %d", seed).isIn(Status.INFEASIBLE, Status.ITERATION_LIMIT);
      softly
          .assertThat(
              rows.f(above.upper(new double[] {NONE, level + 2 * gap, NONE}))
                  .solve(method(0))
                  .status())
          .as("seed %d", seed)
          .isEqualTo(Status.UNBOUNDED);
    }
  }

  @Test
  public void aSmallConflictBesideLargeValuesIsNotOptimal() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = random(seed);
      double large = pick(random, 1e3, 1e6, 1.7e9);
      double little = Math.max(large * 1e-10, pick(random, 1e-4, 1e-2, 60.0));
      // A start no earlier than a time, an end no later than another, and a length between them.
      GraphProblem plan =
          GraphProblem.of(DataMatrix.of(new double[][] {{-1, 1}}))
              .g(FREE.d(1).lower(new double[] {large, 0}).upper(new double[] {NONE, large + 100}));
      Settings settings = method(seed).withMaxIterations(2000);
      softly
          .assertThat(plan.f(FREE.lower(100 + little)).solve(settings).status())
          .as("seed %d", seed)
          .isIn(Status.INFEASIBLE, Status.ITERATION_LIMIT);
      GraphSolution tight = plan.f(FREE.lower(100 - little)).solve(settings);
      softly.assertThat(tight.status()).as("seed %d", seed).isEqualTo(Status.OPTIMAL);
      softly
          .assertThat(tight.x())
          .as("seed %d", seed)
          .containsExactly(new double[] {large, large + 100 - little}, within(little / 20));
    }
  }

  @Test
  public void nearlyParallelConstraintsMeetWhereTheyDo() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = random(seed);
      double tilt = Math.scalb(1.0, -pick(random, 10, 20, 27, 33));
      double[][] a = {{1, -1}, {1, -1 - tilt}};
      // Both are tight only at (1 + 1/tilt, 1/tilt), which is the nearest or the farthest point.
      boolean nearest = random.nextBoolean();
      Separable rows =
          nearest
              ? FREE.lower(new double[] {1, -NONE}).upper(new double[] {NONE, 0})
              : FREE.upper(new double[] {1, NONE}).lower(new double[] {-NONE, 0});
      GraphSolution solution =
          GraphProblem.of(DataMatrix.of(a))
              .f(rows)
              .g(FREE.d(nearest ? 1 : -1).lower(0))
              .solve(method(seed));
      softly
          .assertThat(solution.status())
          .as("seed %d, %s %s", seed, tilt, nearest)
          .isEqualTo(Status.OPTIMAL);
      softly
          .assertThat(Arrays.stream(solution.x()).sum() * tilt)
          .as("seed %d", seed)
          .isCloseTo(2 + tilt, within(1e-5));
    }
  }

  @Test
  public void aColumnThatOnlyWeightlessRowsTouchStaysAtItsPenaltysLeast() {
    GraphProblem problem =
        GraphProblem.of(DataMatrix.of(new double[][] {{1, 0}, {2, 0}, {3, 0}, {0, 1}}))
            .f(
                Separable.of(Functions.abs())
                    .b(new double[] {1, 5, 2, 0})
                    .c(new double[] {1, 1, 1, 0}));
    for (Separable penalty :
        List.of(Separable.of(Functions.square()), Separable.of(Functions.abs()))) {
      for (Settings settings : FIT_METHODS) {
        GraphSolution solution = problem.g(penalty.lower(-0.1).upper(0.1)).solve(settings);
        softly.assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
        softly.assertThat(solution.x()).containsExactly(new double[] {0.1, 0}, within(1e-4));
      }
    }
  }
}
