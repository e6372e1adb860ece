package cleave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import cleave.PlantedFit.Kind;
import cleave.core.Method;
import cleave.core.Projection;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.function.Functions;
import cleave.function.VectorFunctions;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.assertj.core.api.JUnitSoftAssertions;
import org.junit.Rule;
import org.junit.Test;

/** Nearly dependent columns in fits that get no exact finish. The predictions are planted. */
public class WideClaimsTest {
  private static final int SEEDS = Integer.getInteger("cleave.seeds", 6);
  private static final int LEVELS = 1010;
  private static final int NUMERIC = 3;
  private static final List<Settings> METHODS =
      List.of(
          Settings.defaults(),
          Settings.defaults().withMethod(Method.GRAPH).withProjection(Projection.DIRECT),
          Settings.defaults().withMethod(Method.GRAPH).withProjection(Projection.CGLS),
          Settings.defaults().withMethod(Method.QUASI_NEWTON),
          Settings.defaults().withBlocks(2).withMethod(Method.CONSENSUS),
          Settings.defaults().withBlocks(2).withMethod(Method.PROJECTIVE).withSynchronous(true));

  @Rule public final JUnitSoftAssertions softly = new JUnitSoftAssertions();

  private enum Trap {
    YEARS,
    DATES,
    TIMESTAMPS,
    NEAR_COPY,
    EXACT;

    /** Writes the first three features, and returns their part of the prediction. */
    double write(Random random, double[] features) {
      int step = random.nextInt(30);
      double signal = step / 15.0 - 1;
      double other = random.nextInt(1000) / 1000.0;
      double time = this == YEARS ? 1990 + step : 45_000 + 10 * step;
      double start = 1.7e9 + random.nextInt(30_000_000);
      double[] own =
          switch (this) {
            case YEARS, DATES -> new double[] {time, time * time, time * time * time};
            case TIMESTAMPS -> new double[] {start, other, start + step};
            case NEAR_COPY -> new double[] {other, random.nextDouble(), other + 1e-7 * signal};
            case EXACT -> new double[] {signal, other, signal + other};
          };
      System.arraycopy(own, 0, features, 0, NUMERIC);
      return this == YEARS || this == DATES ? signal * signal * signal : signal;
    }
  }

  private static PlantedFit beside(int levels, Trap trap, Kind kind, Random random) {
    return beside(levels, 0, trap, kind, random);
  }

  private static PlantedFit beside(int levels, int empty, Trap trap, Kind kind, Random random) {
    double[] effects = random.doubles(levels, -1, 1).toArray();
    PlantedFit planted = new PlantedFit(kind, random);
    for (int i = 0; i < Math.max(300, 3 * levels); i++) {
      double[] features = new double[NUMERIC + levels + empty];
      features[NUMERIC + i % levels] = 1;
      planted.add(features, trap.write(random, features) + effects[i % levels], 0);
    }
    return planted;
  }

  private void check(String name, PlantedFit planted, GraphSolution solution) {
    softly.assertThat(solution.status()).as("%s: %s", name, solution).isEqualTo(Status.OPTIMAL);
    softly.assertThat(planted.error(solution)).as("%s: %s", name, solution).isLessThan(5e-2);
  }

  @Test
  public void everyMethodEndsAtTheOptimumBesideManyIndicators() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      Trap trap = Trap.values()[seed % Trap.values().length];
      Kind kind = List.of(Kind.SQUARED, Kind.LOGISTIC, Kind.HUBER).get(random.nextInt(3));
      PlantedFit planted = beside(LEVELS, trap, kind, random);
      boolean intercept = random.nextBoolean();
      GraphProblem problem = intercept ? planted.problem().withIntercept() : planted.problem();
      check(
          seed + " " + trap + " " + kind + " " + intercept,
          planted,
          problem.solve(METHODS.get(seed % METHODS.size()).withMaxIterations(2000)));
    }
  }

  @Test
  public void underASmallPenaltyTheObjectiveIsThatOfAFinish() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      Trap trap = Trap.values()[seed % Trap.values().length];
      Kind kind = Kind.values()[random.nextInt(Kind.values().length)];
      boolean ridge = random.nextBoolean();
      double weight = Math.pow(10, -random.nextInt(10));
      Separable penalty = Separable.of(ridge ? Functions.square() : Functions.abs()).c(weight);
      // Empty columns change nothing, but leave no finish.
      GraphSolution narrow =
          beside(4, trap, kind, new Random(seed))
              .problem()
              .withIntercept()
              .g(penalty)
              .solve(Settings.defaults().withTolerance(1e-8));
      GraphSolution wide =
          beside(4, LEVELS, trap, kind, new Random(seed))
              .problem()
              .withIntercept()
              .g(penalty)
              .solve(METHODS.get(seed % METHODS.size()).withMaxIterations(2000));
      String name = seed + " " + trap + " " + kind + " " + ridge + " " + weight;
      softly.assertThat(wide.status()).as("%s: %s", name, wide).isEqualTo(Status.OPTIMAL);
      softly
          .assertThat(wide.objective())
          .as("%s: %s", name, wide)
          .isCloseTo(narrow.objective(), withinPercentage(0.1));
    }
  }

  @Test
  public void aSolveInAnotherBasisNamesTheMethodThatEndedIt() {
    PlantedFit planted = beside(4, LEVELS, Trap.YEARS, Kind.SQUARED, new Random(1));
    GraphProblem problem = planted.problem().withIntercept();
    Settings settings = Settings.defaults().withMethod(Method.QUASI_NEWTON);
    GraphSolution free = problem.solve(settings);
    check("free", planted, free);
    softly.assertThat(free.method()).isEqualTo(Method.QUASI_NEWTON);
    // In the other basis a penalty becomes rows, which only graph projection takes.
    GraphSolution penalised = problem.g(Separable.of(Functions.abs()).c(1e-12)).solve(settings);
    check("penalised", planted, penalised);
    softly.assertThat(penalised.method()).isEqualTo(Method.GRAPH);
  }

  @Test
  public void aGroupOrFusedPenaltyOnOtherColumnsHidesNothing() {
    for (int seed = 0; seed < METHODS.size(); seed++) {
      Settings settings = METHODS.get(seed);
      if (settings.method() != Method.QUASI_NEWTON) {
        PlantedFit planted = beside(4, Trap.values()[seed % 4], Kind.SQUARED, new Random(seed));
        GraphProblem problem = planted.problem().withIntercept();
        double[][] difference = {{0, 0, 0, 1, -1, 0, 0}};
        check(
            "group " + seed,
            planted,
            problem.plus(VectorFunctions.groupLasso(0.1), new int[] {3, 4}).solve(settings));
        check(
            "fused " + seed,
            planted,
            problem
                .plus(VectorFunctions.groupLasso(0.1), Coefficients.of(difference))
                .solve(settings));
        // A group of columns of very unlike sizes may end at a limit.
        GraphSolution tied =
            problem
                .plus(VectorFunctions.groupLasso(1e-10), new int[] {0, 2})
                .solve(settings.withMaxIterations(500));
        if (tied.status() == Status.OPTIMAL) {
          check("tiny group " + seed, planted, tied);
        }
      }
    }
  }

  @Test
  public void aNearCopyIsFoundAmongManyNumericColumns() {
    Random random = new Random(1);
    int n = 1200;
    PlantedFit planted = new PlantedFit(Kind.SQUARED, random);
    for (int i = 0; i < 4 * n; i++) {
      double[] features = new double[n + 2];
      features[i % n] = 1 + random.nextDouble();
      double signal = i % 1600 == 0 ? 2 * random.nextDouble() + 1 : 0;
      features[n] = signal == 0 ? 0 : 1 + random.nextDouble(); // rarer than all the others
      features[n + 1] = features[n] + 1e-7 * signal;
      planted.add(features, features[i % n] + signal, 0);
    }
    check("numeric", planted, planted.problem().solve(METHODS.get(2)));
  }

  @Test
  public void aFitThatIsCutShortClaimsNothing() {
    PlantedFit planted = beside(LEVELS, Trap.NEAR_COPY, Kind.SQUARED, new Random(2));
    GraphProblem problem = planted.problem().withIntercept();
    int needed = problem.solve(METHODS.get(3)).iterations();
    for (int limit : new int[] {needed / 2, needed - 1}) {
      GraphSolution solution = problem.solve(METHODS.get(3).withMaxIterations(limit));
      assertThat(solution.status()).isEqualTo(Status.ITERATION_LIMIT);
    }
  }
}
