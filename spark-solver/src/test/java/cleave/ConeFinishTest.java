package cleave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cleave.cone.Cone;
import cleave.core.Method;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.linear.Dense;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.Test;

/** Cone programs on which a relative test passes far from the answer. */
public class ConeFinishTest {
  private static final List<Settings> EVERY_WAY =
      Stream.of(Method.AUTO, Method.EMBEDDING, Method.MATRIX_FREE)
          .map(method -> Settings.defaults().withMethod(method).withPresolve(false))
          .toList();

  /** The least norm of 300 amounts of at least 10 each, within a budget. */
  private static ConicProblem budget(double total) {
    int n = 300;
    double[][] norm = new double[n + 1][n + 1];
    double[] sum = new double[n + 1];
    double[] costs = new double[n + 1];
    for (int j = 0; j <= n; j++) {
      norm[j][j] = -1;
      sum[j] = j == 0 ? 0 : 1;
      costs[j] = j == 0 ? 1 : 0;
    }
    return ConicProblem.minimize(costs)
        .subjectTo(norm, new double[n + 1], Cone.secondOrder(n + 1))
        .subjectTo(new double[][] {sum}, new double[] {total}, Cone.nonNegative(1))
        .withBounds(Dense.filled(n + 1, 10), Dense.filled(n + 1, Double.POSITIVE_INFINITY));
  }

  @Test
  public void aBudgetThatIsShortByALittleIsInfeasible() {
    for (Settings settings : EVERY_WAY) {
      assertThat(budget(3000 - 1e-5).solve(settings).status()).isEqualTo(Status.INFEASIBLE);
      ConicSolution met = budget(3000).solve(settings);
      assertThat(met.status()).isEqualTo(Status.OPTIMAL);
      assertThat(Arrays.copyOfRange(met.x(), 1, 301))
          .containsOnly(new double[] {10}, within(1e-11));
    }
  }

  /** The balance u = v + 2e-6·x, with u ≥ 1000.000002 and v ≤ 1000, forces x ≥ 1. */
  @Test
  public void aTraceCoefficientDecidesTheOptimum() {
    double none = Double.POSITIVE_INFINITY;
    ConicProblem problem =
        ConicProblem.minimize(new double[] {1, 0, 0, 0})
            .subjectTo(
                new double[][] {{0, -1, 0, 0}, {0, 0, 0, 0}, {-1, 0, 0, 0}},
                new double[] {0, 1, 0},
                Cone.exponential())
            .subjectTo(new double[][] {{0, -2e-6, 1, -1}}, new double[] {0}, Cone.zero(1))
            .withBounds(
                new double[] {-none, 0, 1000.000002, 0}, new double[] {none, none, none, 1000});
    for (Settings settings : EVERY_WAY) {
      ConicSolution solution = problem.solve(settings);
      assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
      assertThat(solution.objective()).isCloseTo(Math.E, within(4e-4));
    }
  }

  /** A parabola in the year fits its own values, and misses a last row of zeros by 1. */
  @Test
  public void nearlyCollinearColumnsInAConeReachTheirFit() {
    double[][] a = new double[23][4];
    double[] b = new double[23];
    a[0][0] = -1;
    b[22] = 1;
    for (int i = 1; i < 22; i++) {
      double year = 1999.0 + i;
      a[i] = new double[] {0, 1, year, year * year};
      b[i] = (year - 2010) * (year - 2010);
    }
    ConicProblem problem =
        ConicProblem.minimize(new double[] {1, 0, 0, 0}).subjectTo(a, b, Cone.secondOrder(23));
    for (Settings settings : EVERY_WAY) {
      ConicSolution solution = problem.solve(settings);
      assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
      assertThat(solution.objective()).isCloseTo(1, within(2e-4));
    }
  }
}
