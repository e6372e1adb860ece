package cleave.examples.bench;

import static org.assertj.core.api.Assertions.assertThat;

import cleave.ConicSolution;
import cleave.core.Method;
import cleave.core.Settings;
import java.util.List;
import org.junit.Test;

/** A slice of {@code bench awkward}. */
public class AwkwardProblemTest {
  /** The number that are solved, none of them wrongly. */
  private static int solved(int count, Settings settings) {
    return solved(AwkwardShape.PLAIN, count, settings);
  }

  private static int solved(AwkwardShape shape, int count, Settings settings) {
    int solved = 0;
    for (int seed = 0; seed < count; seed++) {
      AwkwardProblem known = AwkwardProblem.of(seed, shape);
      ConicSolution solution = known.problem().solve(settings);
      assertThat(known.contradicts(solution)).as("seed %d: %s", seed, solution).isFalse();
      solved += solution.status() == known.status() ? 1 : 0;
    }
    return solved;
  }

  @Test
  public void autoSolvesNearlyAll() {
    assertThat(solved(500, Settings.defaults())).isGreaterThanOrEqualTo(495);
    assertThat(solved(300, Settings.defaults().withPresolve(false))).isGreaterThanOrEqualTo(294);
  }

  @Test
  public void noSplittingMethodClaimsWrongly() {
    for (Method method :
        List.of(Method.EMBEDDING, Method.SUPERSCS, Method.ADAPTIVE, Method.MATRIX_FREE)) {
      assertThat(solved(25, Settings.defaults().withMethod(method).withPresolve(false)))
          .isGreaterThanOrEqualTo(23);
    }
  }

  @Test
  public void conesAndPaddingBringNoWrongClaim() {
    assertThat(solved(AwkwardShape.CONES, 38, Settings.defaults())).isGreaterThanOrEqualTo(35);
    assertThat(solved(AwkwardShape.CONES, 9, Settings.defaults().withMethod(Method.EMBEDDING)))
        .isGreaterThanOrEqualTo(8);
    for (AwkwardShape shape : List.of(AwkwardShape.PADDED, AwkwardShape.PADDED_CONES)) {
      assertThat(solved(shape, 9, Settings.defaults())).isGreaterThanOrEqualTo(8);
    }
  }
}
