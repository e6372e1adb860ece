package cleave.internal.conic.solve;

import static org.assertj.core.api.Assertions.assertThat;

import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.conic.bordered.Corner;
import cleave.internal.conic.bordered.DriverParts;
import cleave.internal.conic.bordered.Part;
import cleave.internal.conic.bordered.PartBuilder;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.check.RowErrors;
import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.problem.TwoForms;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.linear.sparse.Triplets;
import cleave.internal.run.Progress;
import cleave.internal.team.Alone;
import cleave.testing.PlantedBlocks;
import cleave.testing.PlantedBlocks.Shape;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.Test;

/** The interior method over the parts of a bordered problem, in this process. */
public class ThreadTeamTest {
  private static final Settings SETTINGS = Settings.defaults().withTolerance(1e-7);
  private static final int SEEDS = Integer.getInteger("seeds", 3);

  private static DriverParts cut(PlantedBlocks planted, int blocks) {
    return DriverParts.of(planted.problem(), OptionalInt.of(blocks), 2).orElseThrow();
  }

  private static ConicResult solve(
      PlantedBlocks planted, int blocks, ConicPoint start, Progress progress) {
    return ThreadTeam.solve(
        TwoForms.of(planted.problem()),
        cut(planted, blocks),
        start,
        PartSolve.of(
            0, 0, SETTINGS.withPresolve(false), false, ConicDispatch.Budget.ofTeam(1e12, 0)),
        progress,
        2);
  }

  private static void requireSolved(Shape shape, Status status, double tolerance) {
    for (int seed = 0; seed < SEEDS; seed++) {
      PlantedBlocks planted =
          PlantedBlocks.of(seed, 120, seed % 3 == 0 ? 0 : 4, seed % 3 == 1 ? 0 : 5, shape);
      ConicResult result = solve(planted, 1 + seed % 4, null, new Progress(SETTINGS, 1));
      assertThat(result.status()).as("seed %d", seed).isEqualTo(status);
      planted.verify(status, result.point(), tolerance);
    }
  }

  @Test
  public void linearProgramsEndExactly() {
    requireSolved(Shape.LINEAR, Status.OPTIMAL, 1e-9);
  }

  @Test
  public void quadraticTermsMayTieAPieceToTheBorder() {
    requireSolved(Shape.QUADRATIC, Status.OPTIMAL, 1e-9);
  }

  @Test
  public void piecesMayHoldCones() {
    requireSolved(Shape.CONES, Status.OPTIMAL, 1e-6);
  }

  @Test
  public void twinsGetCertificates() {
    requireSolved(Shape.INFEASIBLE, Status.INFEASIBLE, 0);
    requireSolved(Shape.UNBOUNDED, Status.UNBOUNDED, 0);
  }

  /** So wide a border has rows of W that go through the dense kernel, and two panels of its own. */
  @Test
  public void aWideBorderGivesTheSameAnswer() {
    for (int[] links : new int[][] {{10, 10}, {120, 90}}) {
      PlantedBlocks planted = PlantedBlocks.of(1, 15 * links[0], links[0], links[1], Shape.LINEAR);
      ConicResult result = solve(planted, 3, null, new Progress(SETTINGS, 1));
      assertThat(result.status()).isEqualTo(Status.OPTIMAL);
      planted.verify(result.status(), result.point(), 1e-9);
    }
  }

  @Test
  public void aWarmStartSavesIterations() {
    PlantedBlocks planted = PlantedBlocks.of(2, 120, 4, 5, Shape.LINEAR);
    Progress cold = new Progress(SETTINGS, 1);
    Progress warm = new Progress(SETTINGS, 1);
    solve(planted, 3, solve(planted, 3, null, cold).point(), warm);
    assertThat(warm.iterations()).isLessThan(cold.iterations());
  }

  @Test
  public void theLeadersLimitStopsAll() {
    PlantedBlocks planted = PlantedBlocks.of(2, 120, 4, 5, Shape.LINEAR);
    Progress hurried = new Progress(SETTINGS.withTimeLimit(Duration.ofNanos(1)), 1);
    assertThat(solve(planted, 3, null, hurried).status()).isEqualTo(Status.TIME_LIMIT);
  }

  @Test
  public void theBorderIsThePlantedOneAndTheBlocksAreEven() {
    List<Part> parts = cut(PlantedBlocks.of(3, 400, 4, 5, Shape.LINEAR), 4).build(null);
    assertThat(parts.get(0).columns()).isEqualTo(5);
    assertThat(parts.get(0).a().rows()).isEqualTo(4);
    long[] works =
        parts.stream()
            .skip(1)
            .mapToLong(part -> DriverParts.work(part.problem(Alone.TEAM, 0)))
            .sorted()
            .toArray();
    assertThat(works).hasSize(4);
    assertThat((double) works[3]).isLessThan(1.1 * works[0]);
  }

  /**
   * The first two variables are 0. Then 0.4 of the first row, 2e-8 of the second and the third add
   * up to 0 ≤ −3e-11.
   */
  @Test
  public void aFaintContradictionIsNotCalledOptimalForLackOfPivots() {
    double none = Double.POSITIVE_INFINITY;
    double[][] a = {
      {-0.076, 0, -3.6e-6, -9.8e-8, -3e-19},
      {1e9, 0, 0, 0, 0.0076},
      {-19.9706, 1.5e-4, 1.44e-6, 3.92e-8, -1.5199999988e-10}
    };
    double[] costs = {-3396124, -339999, 0.1836, 0.004068, -2.58399999847e-5};
    double[] least = {0, 0, -5600, -570000, -none};
    double[] most = {0, 0, 2.9e8, 70000, 8.4000005e12};
    double[] limits = {-0.00686000000015, 3800, 0.00266799997176};
    int pieces = 8;
    PartBuilder whole = new PartBuilder(5 * pieces, 3 * pieces, 0, 0);
    for (int j = 0; j < 5 * pieces; j++) {
      whole.setCost(j, costs[j % 5]);
      whole.setBounds(j, least[j % 5], most[j % 5]);
      for (int i = 0; i < 3; i++) {
        int row = j / 5 * 3 + i;
        whole.setBounds(5 * pieces + row, -none, limits[i]);
        whole.addEntry(row, j, a[i][j % 5]);
      }
    }
    BoundedProblem problem = whole.build().problem(Alone.TEAM, 0);
    assertThat(gathered(problem).status()).isEqualTo(Status.INFEASIBLE);
  }

  /** As on executors: with presolve, and with the finish on the leader. */
  private static ConicResult gathered(BoundedProblem problem) {
    DriverParts cut = DriverParts.of(problem, OptionalInt.of(3), 2).orElseThrow();
    PartSolve program =
        PartSolve.of(0, 0, Settings.defaults(), false, ConicDispatch.Budget.ofTeam(1e12, 100_000));
    return ThreadTeam.solve(TwoForms.of(problem), cut, null, program, new Progress(SETTINGS, 1), 2);
  }

  @Test
  public void aSmallProblemIsFinishedOnTheLeader() {
    for (Shape shape : Shape.values()) {
      PlantedBlocks planted = PlantedBlocks.of(5, 120, 4, 5, shape);
      ConicResult result = gathered(planted.problem());
      assertThat(result.status())
          .isEqualTo(
              Double.isNaN(planted.optimum()) ? Status.valueOf(shape.name()) : Status.OPTIMAL);
      planted.verify(result.status(), result.point(), shape == Shape.CONES ? 1e-4 : 1e-9);
    }
  }

  /** The border alone: 0 ≤ x ≤ 1 and a·x ≤ a/2. */
  private static Part leadingPart(double a) {
    PartBuilder border = new PartBuilder(1, 1, 0, 0);
    border.setBounds(0, 0, 1);
    border.setBounds(1, Double.NEGATIVE_INFINITY, a / 2);
    border.addEntry(0, 0, a);
    return new Corner(border.build()).leadingPart();
  }

  @Test
  public void aLinkingRowIsJudgedAtItsOwnScaleAndNotAtItsSlacks() {
    TwoForms forms = TwoForms.of(leadingPart(1e-9).problem(Alone.TEAM, 0));
    for (double x : new double[] {0.5, 0.9}) {
      ConicPoint point =
          forms.toConic(new BoundedPoint(Status.OPTIMAL, new double[] {x, 0.5e-9}, new double[4]));
      assertThat(RowErrors.of(forms.conic(), Status.OPTIMAL, point, 1e-7).hold())
          .isEqualTo(x == 0.5);
    }
  }

  @Test
  public void aLinkingVariableIsMovedIntoItsBounds() {
    Part part = leadingPart(1);
    assertThat(part.confined(part.problem(Alone.TEAM, 0).border(), new double[] {-1e-8, -1}))
        .containsExactly(0, -1);
  }

  @Test
  public void aRandomMatrixHasNoBorder() {
    Random random = new Random(1);
    Triplets entries = new Triplets();
    IntStream.range(0, 6000).forEach(k -> entries.add(random.nextInt(500), k / 6, 1));
    BoundedProblem problem =
        new BoundedProblem(
            SparseMatrix.zero(1000, 1000),
            new double[1000],
            0,
            entries.toMatrix(500, 1000),
            new double[1500],
            new double[1500],
            List.of());
    assertThat(DriverParts.of(problem, OptionalInt.empty(), 2)).isEmpty();
  }

  @Test
  public void autoTakesTheTeamForALargeProblemOnTheDriver() {
    PlantedBlocks planted = PlantedBlocks.of(4, 7000, 4, 5, Shape.LINEAR);
    Settings settings = SETTINGS.withBlocks(2).withPresolve(false);
    ConicResult result =
        new ConicDispatch(settings, new LocalSplitting(), ConicDispatch.Budget.DEFAULT)
            .solve(TwoForms.of(planted.problem()), null);
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.reason()).startsWith("4 linking rows and 5 linking variables leave");
    planted.verify(result.status(), result.point(), 1e-9);
  }
}
