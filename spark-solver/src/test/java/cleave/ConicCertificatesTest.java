package cleave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import cleave.cone.Cone;
import cleave.core.Method;
import cleave.core.Settings;
import cleave.core.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.Test;

/** Problems whose huge solutions look like certificates, and rays that are hard to pin down. */
public class ConicCertificatesTest {
  private static final Settings DEFAULTS = Settings.defaults();

  private static double[] of(double... values) {
    return values;
  }

  private static ConicProblem inequalities(double[] c, double[] b, double[]... rows) {
    return ConicProblem.minimize(c).subjectTo(rows, b, Cone.nonNegative(b.length));
  }

  private static void optimal(ConicProblem problem, double objective) {
    assertThat(ConicVerifier.solve(problem, DEFAULTS, Status.OPTIMAL).objective())
        .isCloseTo(objective, withinPercentage(0.01));
  }

  /** The least (sign 1) or the most (−1) that 1 becomes when each period multiplies it by 10. */
  private static ConicProblem growth(int periods, double sign) {
    double[][] a = new double[periods + 1][periods + 1];
    double[] b = new double[periods + 1];
    double[] c = new double[periods + 1];
    a[0][0] = -sign;
    for (int i = 1; i <= periods; i++) {
      a[i][i] = -sign;
      a[i][i - 1] = 10 * sign;
    }
    b[0] = -sign;
    c[periods] = sign;
    return inequalities(c, b, a);
  }

  /** Whole-numbered, with x ≥ 0, feasible at (5, ..., 5) and barely unbounded along a ray. */
  private static ConicProblem unbounded(boolean quadratic, long seed) {
    int n = 24;
    Random random = new Random(seed);
    double[] ray = random.ints(n, 0, 3).asDoubleStream().toArray();
    ray[0] = 1;
    double[][] a = new double[n][];
    double[] b = new double[n];
    double[][] p = new double[n][n];
    for (int i = 0; i < n; i++) {
      a[i] = across(ray, random, 3);
      b[i] = 5 * Arrays.stream(a[i]).sum() + (i < n / 2 ? 0 : random.nextInt(5));
    }
    for (int k = 0; quadratic && k < n / 2; k++) {
      double[] factor = across(ray, random, 2);
      for (int i = 0; i < n * n; i++) {
        p[i / n][i % n] += factor[i / n] * factor[i % n];
      }
    }
    double[] c = across(ray, random, 20 * n);
    c[0] -= 1;
    double[] upper = new double[n];
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    return ConicProblem.minimize(c)
        .withQuadratic(p)
        .subjectTo(a, b, Cone.zero(n / 2), Cone.nonNegative(n / 2))
        .withBounds(new double[n], upper);
  }

  /** A sum of random entries, made orthogonal to a ray whose first entry is 1. */
  private static double[] across(double[] ray, Random random, int entries) {
    double[] v = new double[ray.length];
    for (int k = 0; k < entries; k++) {
      int j = random.nextInt(ray.length);
      int value = random.nextInt(19) - 9;
      v[j] += value;
      v[0] -= value * ray[j];
    }
    return v;
  }

  @Test
  public void aBigCoefficientMakesNoCertificate() {
    for (double big : of(1e9, 1e12)) {
      optimal(inequalities(of(1, 0), of(0, -1), of(-1, big), of(0, -1)), big);
      optimal(inequalities(of(-1, 0), of(0, 1, 0), of(1, -big), of(0, 1), of(-1, 0)), -big);
    }
  }

  @Test
  public void compoundGrowthMakesNoCertificate() {
    for (double sign : of(1, -1)) {
      optimal(growth(10, sign), sign * 1e10);
      for (Method method : List.of(Method.INTERIOR, Method.EMBEDDING)) {
        assertThat(
                growth(25, sign).solve(DEFAULTS.withMethod(method).withMaxIterations(500)).status())
            .isNotIn(Status.INFEASIBLE, Status.UNBOUNDED);
      }
    }
  }

  @Test
  public void aCertificateThatTurnsIntoASolutionIsWithdrawn() {
    optimal(inequalities(of(1, 0), of(-1, 0), of(-1, 1), of(1 - 0x1p-30, -1)), 0x1p30);
    double[][] a = {{0}, {0}, {-1}};
    optimal(
        ConicProblem.minimize(of(1)).subjectTo(a, of(23, 1, 0), Cone.exponential()), Math.exp(23));
    for (double power = 19; power < 27; power += 0.25) {
      ConicProblem huge =
          ConicProblem.minimize(of(1)).subjectTo(a, of(power, 1, 0), Cone.exponential());
      assertThat(huge.solve(DEFAULTS).status())
          .as("exp(%s)", power)
          .isNotEqualTo(Status.INFEASIBLE);
    }
  }

  @Test
  public void theInteriorMethodFindsTheRayOfAQuadraticProblem() {
    for (int seed = 0; seed < 6; seed++) {
      ConicVerifier.solve(
          unbounded(true, seed), DEFAULTS.withMethod(Method.INTERIOR), Status.UNBOUNDED);
    }
  }

  @Test
  public void theEmbeddingKeepsItsWeightsEvenAlongARay() {
    Settings settings = DEFAULTS.withMethod(Method.EMBEDDING).withMaxIterations(2000);
    for (int seed = 0; seed < 6; seed++) {
      ConicVerifier.solve(unbounded(false, seed), settings, Status.UNBOUNDED);
    }
  }
}
