package cleave.examples.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cleave.DataMatrix;
import cleave.GraphProblem;
import cleave.GraphSolution;
import cleave.KeyedProblem;
import cleave.KeyedSolution;
import cleave.Separable;
import cleave.core.EngineKind;
import cleave.core.Method;
import cleave.core.Projection;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.examples.bench.structured.LpFamily;
import cleave.examples.graph.Draws;
import cleave.function.Functions;
import java.util.Arrays;
import org.junit.AfterClass;
import org.junit.BeforeClass;
import org.junit.Test;

/** A quick few faults on real executors, with authentication, encryption and Kryo. */
public class FaultsTest {
  private static FragileCluster cluster;

  @BeforeClass
  public static void start() {
    cluster = new FragileCluster();
    cluster.awaitExecutors();
  }

  @AfterClass
  public static void stop() {
    cluster.close();
  }

  private static void survives(Method method, Fault... faults) {
    Workload.Run clean = Workload.solve(cluster.session(), method, iteration -> {});
    for (Fault fault : faults) {
      Trial trial = Trial.run(cluster, method, fault, 1, clean);
      assertThat(trial.recovered()).as("%s", trial).isTrue();
    }
  }

  @Test(timeout = 300_000)
  public void graphProjectionSurvives() {
    survives(Method.GRAPH, Fault.EVICTED_CACHE, Fault.FROZEN_WORKER, Fault.KILLED_MID_ROUND);
  }

  @Test(timeout = 300_000)
  public void theOtherMethodsSurviveAFailedTask() {
    survives(Method.PROJECTIVE, Fault.FAILED_TASK);
    survives(Method.SUPERSCS, Fault.FAILED_TASK);
  }

  @Test(timeout = 300_000)
  public void quasiNewtonSurvives() {
    survives(Method.QUASI_NEWTON, Fault.FAILED_TASK, Fault.KILLED_MID_ROUND);
  }

  @Test(timeout = 300_000)
  public void aKilledExecutorCostsTheInteriorMethodAFewIterationsAndNotItsAnswer() {
    cluster.awaitExecutors();
    KeyedProblem problem = LpFamily.TALL.tables(cluster.session(), 400, 10, 0).problem();
    Settings settings = Settings.defaults().withEngine(EngineKind.SPARK).withBlocks(2);
    Settings killing =
        settings.withListener(
            line -> {
              if (line.number() == 6) {
                cluster.killExecutor(0);
              }
            });
    try (KeyedSolution clean = problem.solve(settings);
        KeyedSolution disturbed = problem.solve(killing)) {
      assertThat(disturbed.status()).isEqualTo(Status.OPTIMAL);
      assertThat(disturbed.method()).isEqualTo(Method.INTERIOR);
      assertThat(disturbed.iterations() - clean.iterations()).isBetween(1, 5);
      assertThat(disturbed.variables().count()).isEqualTo(10);
      assertThat(disturbed.objective()).isCloseTo(clean.objective(), within(1e-9));
    }
    cluster.awaitExecutors();
  }

  @Test(timeout = 300_000)
  public void largeMessagesAreSplitAndCombined() {
    Draws draws = new Draws(1);
    int n = 200_000; // each x and each reply is 1.6 MB
    double[][] a = draws.matrix(7, n, 1);
    GraphProblem problem =
        GraphProblem.of(DataMatrix.of(a))
            .f(Separable.of(Functions.square()).b(draws.normal(7, 0, 1)))
            .g(Separable.of(Functions.square()).c(n));
    Settings settings = Settings.defaults().withBlocks(2).withProjection(Projection.CGLS);
    GraphSolution remote = problem.solve(settings.withEngine(EngineKind.SPARK));
    assertThat(remote.status()).isEqualTo(Status.OPTIMAL);
    assertThat(Arrays.equals(remote.x(), problem.solve(settings).x())).isTrue();

    // An odd count leaves some executor with replies that the tree cannot join.
    GraphSolution combined = problem.solve(settings.withBlocks(7).withEngine(EngineKind.SPARK));
    assertThat(combined.status()).isEqualTo(Status.OPTIMAL);
    assertThat(combined.objective())
        .isCloseTo(remote.objective(), within(1e-6 * remote.objective()));
  }
}
