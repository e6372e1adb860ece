package cleave.internal.conic.finish;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cleave.cone.Cone;
import cleave.core.Method;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.check.Quality;
import cleave.internal.conic.check.StrictCheck;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.problem.TwoForms;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.linear.sparse.Triplets;
import cleave.internal.run.Progress;
import java.util.Arrays;
import java.util.List;
import org.junit.Test;

/** Every point here passes the strict check. Only some of them are near an optimum. */
public class HiddenErrorTest {
  private static final double TOLERANCE = 1e-4;

  /** Minimise c'(u, v) with 0 ≤ u ≤ most, 0 ≤ v and a·u + v ≤ b. */
  private static ConicData problem(double[] c, double a, double b, double most) {
    Triplets entries = new Triplets();
    entries.add(0, 0, a);
    entries.add(0, 1, 1);
    entries.add(1, 0, 1);
    entries.add(2, 0, -1);
    entries.add(3, 1, -1);
    return new ConicData(
        SparseMatrix.zero(2, 2),
        c,
        0,
        entries.toMatrix(4, 2),
        new double[] {b, most, 0, 0},
        List.of(Cone.nonNegative(4)));
  }

  private static ConicPoint passing(ConicData data, double u, double v, double... y) {
    ConicPoint point =
        new ConicPoint(Arrays.copyOf(new double[] {u, v}, data.columns()), y, new double[y.length]);
    assertThat(StrictCheck.of(data, Status.OPTIMAL, point, TOLERANCE).holds()).isTrue();
    return point;
  }

  @Test
  public void aViolationMattersIfATraceCoefficientMakesItSmall() {
    ConicData trace = problem(new double[] {-1, 0}, 1e-9, 0, 1);
    assertThat(HiddenError.exceeds(trace, passing(trace, 1, 0, 0, 1, 0, 0), TOLERANCE)).isTrue();
    ConicData noise = problem(new double[] {1, 0}, 1, 0, 1);
    assertThat(HiddenError.exceeds(noise, passing(noise, 1e-9, 0, 0, 0, 1, 0), TOLERANCE))
        .isFalse();
  }

  @Test
  public void aTraceCostMattersIfItsColumnCanGoFar() {
    for (double most : new double[] {1, 1e9}) {
      ConicData data = problem(new double[] {-1e-9, 1}, -1, 1, most);
      assertThat(HiddenError.exceeds(data, passing(data, 0, 0, 0, 0, 0, 1), TOLERANCE))
          .isEqualTo(most > 1);
    }
  }

  /** Each trace cost is worth 1, and they are more than the pivots for tidying could mend. */
  @Test
  public void aHugeProblemInDoubtGetsPivots() {
    int columns = FinishTuning.LARGE + 1;
    int traces = 60;
    Triplets entries = new Triplets();
    double[] b = new double[6 * traces];
    double[] c = new double[columns];
    double[] y = new double[b.length];
    for (int j = 0; j < 3 * traces; j++) {
      entries.add(2 * j, j, -1);
      entries.add(2 * j + 1, j, 1);
      b[2 * j + 1] = 1e9;
      c[j] = j < traces ? -1e-9 : 1;
      y[2 * j] = j < traces ? 0 : 1;
    }
    ConicData data =
        new ConicData(
            SparseMatrix.zero(columns, columns),
            c,
            0,
            entries.toMatrix(b.length, columns),
            b,
            List.of(Cone.nonNegative(b.length)));
    ConicResult misled =
        ConicResult.of(Status.OPTIMAL, passing(data, 0, 0, y), 1, Quality.UNKNOWN, Method.INTERIOR);
    ConicResult result =
        Finish.of(TwoForms.of(data), misled, TOLERANCE, new Progress(Settings.defaults(), 1));
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.quality().objective()).isCloseTo(-traces, within(TOLERANCE));
  }
}
