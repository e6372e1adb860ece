package cleave.internal.conic.finish;

import cleave.core.Method;
import cleave.core.Status;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.check.Quality;
import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.problem.TwoForms;
import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.CompensatedSums;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.linear.sparse.Triplets;
import cleave.internal.run.Progress;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A cone program with a quadratic in the place of each curved cone, which makes it a QP:
 *
 * <pre>minimise the objective − ȳ'd + Σ ρₖ‖dₖ‖²/2, where b − Ax = s̄ + d on the cones' rows.</pre>
 *
 * Its exact solution meets every linear row, and has Px + A'y + c = 0 with y = ȳ − ρd. As a
 * solution of the cone program, all of its error lies in how s̄ + d and y fit their cones and each
 * other. Its certificates leave the cones alone, and so hold for the cone program too.
 */
final class ConeModel {
  private final BoundedProblem problem;
  private final int n;

  /** The number, in the problem, of the first row in a cone. */
  private final int first;

  /** Of the cones' rows, those that have entries. Only these get a d and a row in the QP. */
  private final int[] live;

  /** The problem's rows that the QP has: the linear ones, then the live ones. */
  private final int[] rows;

  private final SparseMatrix a;

  /**
   * Each part has an entry for each of the cones' rows.
   *
   * @param slacks s̄
   * @param duals ȳ
   * @param weights ρ
   * @param offsets the QP's variable is d plus this. An entry of a cone that happens to be near 0
   *     then needs to be exact only at the cone's scale, which spares the finish its pivots
   * @param lifts the QP's dual is y less this, for the same reason
   */
  record Centre(
      double[] slacks, double[] duals, double[] weights, double[] offsets, double[] lifts) {}

  ConeModel(BoundedProblem problem) {
    this.problem = problem;
    n = problem.columns();
    first = problem.firstInCone();
    double[] norms = problem.a().rowNorms();
    live =
        IntStream.range(0, problem.size() - first).filter(i -> norms[first - n + i] > 0).toArray();
    rows =
        IntStream.concat(IntStream.range(0, first - n), Arrays.stream(live).map(i -> first - n + i))
            .toArray();
    Triplets entries = new Triplets();
    entries.add(0, 0, problem.a().select(rows, IntStream.range(0, n).toArray()));
    for (int k = 0; k < live.length; k++) {
      entries.add(first - n + k, n + k, 1);
    }
    a = entries.toMatrix(rows.length, n + live.length);
  }

  /** b − Ax on the cones' rows, with b = 0 for a certificate. */
  double[] slacks(BoundedPoint point) {
    CompensatedSums sums =
        new CompensatedSums(problem.a().rows()).addProduct(-1, problem.a(), point.x());
    double[] slacks = new double[problem.size() - first];
    for (int i = 0; i < slacks.length; i++) {
      sums.add(first - n + i, point.scale(), problem.upper()[first + i]);
      slacks[i] = sums.value(first - n + i);
    }
    return slacks;
  }

  /** y on the cones' rows. */
  double[] duals(BoundedPoint point) {
    return Arrays.copyOfRange(point.duals(), first, problem.size());
  }

  /** The QP's solution or certificate, as a claim about the cone program, if one is found. */
  Optional<BoundedPoint> solve(
      Centre centre, BoundedPoint near, double tolerance, Progress progress) {
    TwoForms forms = TwoForms.of(around(centre));
    ConicPoint start = forms.toConic(restated(centre, near));
    ConicResult guess = ConicResult.of(Status.OPTIMAL, start, 1, Quality.UNKNOWN, Method.AUTO);
    return Optional.of(Finish.of(forms, guess, tolerance, progress))
        .filter(ConicResult::answered)
        .map(exact -> restored(centre, forms.toBounded(exact.status(), exact.point())));
  }

  private BoundedProblem around(Centre centre) {
    Triplets p = new Triplets();
    p.add(0, 0, problem.p());
    double[] c = Arrays.copyOf(problem.c(), a.columns());
    double[] lower = spread(problem.lower(), Double.NEGATIVE_INFINITY);
    double[] upper = spread(problem.upper(), Double.POSITIVE_INFINITY);
    double[] lifts = new double[rows.length];
    for (int k = 0; k < live.length; k++) {
      int i = live[k];
      p.add(n + k, n + k, centre.weights()[i]);
      c[n + k] = -centre.duals()[i] - centre.weights()[i] * centre.offsets()[i];
      lifts[first - n + k] = centre.lifts()[i];
      upper[rowOf(k)] += centre.offsets()[i] - centre.slacks()[i];
      lower[rowOf(k)] = upper[rowOf(k)];
    }
    a.addTransposedProduct(1, lifts, c);
    return new BoundedProblem(
        p.toMatrix(c.length, c.length), c, problem.constant(), a, lower, upper, List.of());
  }

  private BoundedPoint restated(Centre centre, BoundedPoint near) {
    double[] x = Arrays.copyOf(near.x(), a.columns());
    double[] duals = spread(near.duals(), 0);
    double[] slacks = slacks(new BoundedPoint(Status.OPTIMAL, near.x(), near.duals()));
    for (int k = 0; k < live.length; k++) {
      int i = live[k];
      x[n + k] = slacks[i] - centre.slacks()[i] + centre.offsets()[i];
      duals[rowOf(k)] -= centre.lifts()[i];
    }
    return new BoundedPoint(Status.OPTIMAL, x, duals);
  }

  private BoundedPoint restored(Centre centre, BoundedPoint found) {
    double[] duals = Arrays.copyOf(found.duals(), problem.size());
    System.arraycopy(found.duals(), a.columns(), duals, n, first - n);
    for (int i = 0; first + i < duals.length; i++) {
      double move = problem.upper()[first + i] - centre.slacks()[i]; // of a row without entries
      duals[first + i] = found.scale() * (centre.duals()[i] - centre.weights()[i] * move);
    }
    for (int k = 0; k < live.length; k++) {
      duals[first + live[k]] = found.scale() * (found.duals()[rowOf(k)] + centre.lifts()[live[k]]);
    }
    return new BoundedPoint(found.status(), Arrays.copyOf(found.x(), n), duals);
  }

  /** The number of a live row in the QP. */
  private int rowOf(int k) {
    return first + live.length + k;
  }

  /** Values of the problem's columns and rows in the QP's places, with this one for each d. */
  private double[] spread(double[] values, double between) {
    double[] all = Dense.filled(a.columns() + rows.length, between);
    System.arraycopy(values, 0, all, 0, n);
    for (int k = 0; k < rows.length; k++) {
      all[a.columns() + k] = values[n + rows[k]];
    }
    return all;
  }
}
