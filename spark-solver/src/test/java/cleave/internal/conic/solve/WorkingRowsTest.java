package cleave.internal.conic.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cleave.cone.Cone;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.check.RowErrors;
import cleave.internal.conic.check.StrictCheck;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.splitting.BlockProblem;
import cleave.internal.conic.splitting.ConicRows;
import cleave.internal.conic.splitting.ReusedFactor;
import cleave.internal.engine.Block;
import cleave.internal.engine.BlockData;
import cleave.internal.engine.LocalBlocks;
import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.linear.sparse.Triplets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.Test;

/** Claims about rows that the driver does not hold pass the same check as any other. */
public class WorkingRowsTest {
  private static final Settings SETTINGS = Settings.defaults();

  private record Rows(double[] b, List<List<Cone>> byBlock) implements ConicRows {
    @Override
    public double[] rightHandSide(Block block) {
      int first = (int) block.info().firstRow();
      return Arrays.copyOfRange(b, first, first + block.rows());
    }

    @Override
    public List<Cone> cones(Block block) {
      return byBlock.get(block.info().index());
    }

    @Override
    public double[][] results(BlockData data, double[] ax, double[] y, double[] s) {
      return new double[][] {y};
    }
  }

  /** The result on three blocks, checked against all rows. */
  private static ConicResult solve(ConicData data, long room, Status expected) {
    ConeCuts cuts = ConeCuts.of(data, 3);
    BlockProblem problem =
        new BlockProblem(
            new LocalBlocks(data.columns(), cuts.blocks()),
            new Rows(data.b(), cuts.cones()),
            data.objective(),
            data.polyhedral(),
            null);
    ConicDispatch.Budget budget = new ConicDispatch.Budget(1e12, 1e12, 200, room);
    ConicResult result =
        new ConicDispatch(SETTINGS, new LocalSplitting(), budget)
            .solve(problem, new ReusedFactor(), null);
    assertThat(result.status()).isEqualTo(expected);
    double[] y =
        result.rows().collect().stream()
            .flatMapToDouble(block -> Arrays.stream(block.columns()[0]))
            .toArray();
    ConicPoint point = new ConicPoint(known(result.point().x()), known(y), new double[0]);
    double tolerance = SETTINGS.tolerance();
    assertThat(
            data.polyhedral()
                ? StrictCheck.of(data, expected, point, tolerance).holds()
                : RowErrors.of(data, expected, point, tolerance).hold())
        .isTrue();
    return result;
  }

  private static double[] known(double[] values) {
    return Arrays.stream(values).map(value -> Double.isNaN(value) ? 0 : value).toArray();
  }

  /**
   * Maximise x + 2y within tangents to an arc of the unit circle, with x at least {@code least}.
   */
  private static ConicData polygon(int sides, double arc, double least) {
    Triplets entries = new Triplets();
    for (int i = 0; i < sides; i++) {
      entries.add(i, 0, Math.cos(arc * i / sides));
      entries.add(i, 1, Math.sin(arc * i / sides));
    }
    entries.add(sides, 0, -1);
    double[] b = Dense.filled(sides + 1, 1);
    b[sides] = -least;
    return new ConicData(
        SparseMatrix.zero(2, 2),
        new double[] {-1, -2},
        0,
        entries.toMatrix(sides + 1, 2),
        b,
        List.of(Cone.nonNegative(sides + 1)));
  }

  @Test
  public void aFewOfManyRowsDecide() {
    ConicResult result = solve(polygon(12_000, 2 * Math.PI, -5), 1_000_000, Status.OPTIMAL);
    assertThat(result.quality().objective()).isCloseTo(-Math.sqrt(5), within(1e-6));
    assertThat(result.reason())
        .containsPattern("finished on the driver, with [2-6]\\d{3} of the rows");
  }

  @Test
  public void certificatesAreFinishedToo() {
    solve(polygon(5000, 2 * Math.PI, 1 + 1e-9), 1_000_000, Status.INFEASIBLE);
    solve(polygon(5000, -1, -1e20), 1_000_000, Status.UNBOUNDED);
    solve(polygon(100, -1, -5), 1_000_000, Status.UNBOUNDED); // with a single ray
  }

  @Test
  public void withNoRoomSplittingGoesOnUntilTheCheckPasses() {
    ConicResult result = solve(polygon(50, 2 * Math.PI, -5), 0, Status.OPTIMAL);
    assertThat(result.reason()).doesNotContain("finished");
  }

  /** The same objective within discs of radius 2 around points of the unit circle. */
  private static ConicData discs(int count, double least, double most) {
    Triplets entries = new Triplets();
    double[] b = new double[3 * count + 2];
    for (int k = 0; k < count; k++) {
      entries.add(3 * k + 1, 0, 1);
      entries.add(3 * k + 2, 1, 1);
      b[3 * k] = 2;
      b[3 * k + 1] = Math.cos(2 * Math.PI * k / count);
      b[3 * k + 2] = Math.sin(2 * Math.PI * k / count);
    }
    for (int j = 0; j < 2; j++) {
      entries.add(3 * count, j, -1);
      entries.add(3 * count + 1, j, 1);
    }
    b[3 * count] = -least;
    b[3 * count + 1] = most;
    List<Cone> cones = new ArrayList<>(Collections.nCopies(count, Cone.secondOrder(3)));
    cones.add(Cone.nonNegative(2));
    return new ConicData(
        SparseMatrix.zero(2, 2), new double[] {-1, -2}, 0, entries.toMatrix(b.length, 2), b, cones);
  }

  @Test
  public void curvedConesAreFetchedWhole() {
    ConicResult result = solve(discs(1500, -5, 5), 1_000_000, Status.OPTIMAL);
    assertThat(result.quality().objective()).isCloseTo(-Math.sqrt(5), within(1e-4));
    assertThat(result.reason())
        .containsPattern("finished on the driver, with [23]\\d{3} of the rows");
    solve(discs(50, 1 + 1e-9, 1), 1_000_000, Status.INFEASIBLE);
  }

  @Test
  public void withNoRoomTheLinearRowsBesideConesStillHold() {
    assertThat(solve(discs(50, -5, 1), 0, Status.OPTIMAL).reason()).doesNotContain("finished");
  }
}
