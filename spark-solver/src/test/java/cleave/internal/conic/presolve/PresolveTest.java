package cleave.internal.conic.presolve;

import static org.assertj.core.api.Assertions.assertThat;

import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.check.StrictCheck;
import cleave.internal.conic.finish.Finish;
import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.conic.problem.TwoForms;
import cleave.internal.conic.solve.ConicDispatch;
import cleave.internal.conic.solve.LocalSplitting;
import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.linear.sparse.Triplets;
import cleave.internal.run.Progress;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.Test;

/**
 * Each rule alone, and all together, must turn an answer to the reduced problem into one that meets
 * the optimality conditions of the original, or proves that it has none. No finish helps the undo.
 */
public class PresolveTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final int PROBLEMS = 400;
  private static final Settings PLAIN = Settings.defaults().withPresolve(false);

  /** A rule, with those that it leaves the rest of its work to. */
  private record Rule(String name, Function<BoundedProblem, Presolve> apply) {
    static Rule ofColumns(Supplier<Reduction> rule) {
      return new Rule(
          rule.get().getClass().getSimpleName(),
          problem -> Presolve.of(problem, List.of(rule.get(), new FixedColumn()), List.of()));
    }

    static Rule ofRows(Supplier<Reduction> rule) {
      return new Rule(
          rule.get().getClass().getSimpleName(),
          problem -> Presolve.of(problem, List.of(), List.of(rule.get())));
    }
  }

  private static final List<Rule> RULES =
      List.of(
          Rule.ofColumns(FixedColumn::new),
          Rule.ofColumns(EmptyColumn::new),
          Rule.ofColumns(DominatedColumn::new),
          Rule.ofColumns(ParallelColumns::new),
          Rule.ofRows(RedundantRow::new),
          Rule.ofRows(ForcingRow::new),
          Rule.ofRows(SingletonRow::new),
          Rule.ofRows(DoubletonEquation::new),
          Rule.ofRows(FreeColumnSingleton::new),
          Rule.ofRows(ParallelRows::new),
          Rule.ofRows(BoundTightening::new),
          new Rule("all", Presolve::of));

  @Test
  public void everyUndoGivesAnAnswerToTheOriginalProblem() {
    Map<String, Set<Status>> undone = new TreeMap<>();
    for (int seed = 0; seed < PROBLEMS; seed++) {
      BoundedProblem problem = draw(new SplittableRandom(seed));
      TwoForms original = TwoForms.of(problem);
      for (Rule rule : RULES) {
        Presolve presolve = rule.apply().apply(problem);
        BoundedProblem reduced = presolve.reduced();
        Optional<BoundedPoint> certificate = presolve.certificate();
        boolean same =
            Arrays.equals(reduced.lower(), problem.lower())
                && Arrays.equals(reduced.upper(), problem.upper());
        if (same && certificate.isEmpty()) {
          continue;
        }
        BoundedPoint answer = certificate.orElseGet(() -> presolve.undo(solve(reduced)));
        StrictCheck check =
            StrictCheck.of(original.conic(), answer.status(), original.toConic(answer), 1e-9);
        assertThat(check.holds())
            .as("%s on problem %d: %s %s", rule.name(), seed, answer.status(), check)
            .isTrue();
        undone.computeIfAbsent(rule.name(), name -> new TreeSet<>()).add(answer.status());
      }
    }
    assertThat(undone).hasSize(RULES.size());
    undone.forEach(
        (name, claims) ->
            assertThat(claims)
                .as(name)
                .containsExactly(Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED));
  }

  @Test
  public void aChainOfEquationsLeavesNothing() {
    int n = 50;
    Triplets entries = new Triplets();
    double[] lower = new double[2 * n - 1];
    double[] upper = new double[2 * n - 1];
    Arrays.fill(upper, 0, n, INFINITY);
    lower[0] = 1;
    for (int i = 0; i < n - 1; i++) {
      entries.add(i, i, 2);
      entries.add(i, i + 1, -1);
    }
    Presolve presolve =
        Presolve.of(
            new BoundedProblem(
                SparseMatrix.zero(n, n),
                Dense.filled(n, 1),
                0,
                entries.toMatrix(n - 1, n),
                lower,
                upper,
                List.of()));
    assertThat(presolve.reduced().size()).isZero();
    assertThat(presolve.reduced().constant()).isEqualTo(Math.pow(2, n) - 1);
    assertThat(
            presolve.undo(new BoundedPoint(Status.OPTIMAL, new double[0], new double[0]))
                .x()[n - 1])
        .isEqualTo(Math.pow(2, n - 1));
  }

  private static BoundedPoint solve(BoundedProblem problem) {
    TwoForms forms = TwoForms.of(problem);
    if (problem.columns() == 0) {
      double[] duals = new double[problem.size()];
      Arrays.setAll(duals, k -> problem.lower()[k] > 0 ? -1 : problem.upper()[k] < 0 ? 1 : 0);
      return new BoundedPoint(
          Dense.largest(duals) > 0 ? Status.INFEASIBLE : Status.OPTIMAL, new double[0], duals);
    }
    ConicResult found =
        new ConicDispatch(PLAIN, new LocalSplitting(), ConicDispatch.Budget.DEFAULT)
            .solve(forms.conic(), null);
    // The dispatcher sees a range as two rows, whose duals may cancel to noise in the one row here.
    ConicResult result = Finish.of(forms, found, PLAIN.tolerance(), new Progress(PLAIN, 1));
    assertThat(result.answered()).isTrue();
    return forms.toBounded(result.status(), result.point());
  }

  /** Small whole numbers, so that ties, twins and forced rows are common. */
  private static BoundedProblem draw(SplittableRandom random) {
    int n = random.nextInt(2, 8);
    int m = random.nextInt(1, 7);
    double[][] a = new double[m][n];
    double[] c = random.ints(n, -2, 4).asDoubleStream().toArray();
    for (double[] row : a) {
      Arrays.setAll(row, j -> random.nextInt(n) < 3 ? random.nextInt(-3, 4) : 0);
    }
    if (random.nextBoolean()) {
      double ratio = random.nextBoolean() ? 2 : -3;
      Arrays.stream(a).forEach(row -> row[n - 1] = ratio * row[0]);
      c[n - 1] = ratio * c[0] + random.nextInt(-1, 2);
    }
    if (random.nextBoolean()) {
      a[m - 1] = Dense.times(random.nextBoolean() ? 3 : -2, a[0]);
    }
    double[] x = random.ints(n, -2, 3).asDoubleStream().toArray();
    double[] lower = new double[n + m];
    double[] upper = new double[n + m];
    Triplets entries = new Triplets();
    for (int k = 0; k < n + m; k++) {
      double value = k < n ? x[k] : Dense.dot(a[k - n], x) + (random.nextInt(8) == 0 ? 3 : 0);
      double[] room =
          k < n
              ? new double[] {0, 0, 2, 1000, INFINITY, INFINITY}
              : new double[] {0, 0, 1, INFINITY};
      lower[k] = value - room[random.nextInt(room.length)];
      upper[k] = value + room[random.nextInt(room.length)];
      for (int j = 0; k >= n && j < n; j++) {
        entries.add(k - n, j, a[k - n][j]);
      }
    }
    Triplets p = new Triplets();
    for (int terms = random.nextInt(-2, 3); terms > 0; terms--) {
      int[] pair = random.ints(2, 0, n).toArray();
      Arrays.stream(pair).forEach(i -> Arrays.stream(pair).forEach(j -> p.add(i, j, 1)));
    }
    return new BoundedProblem(
        p.toMatrix(n, n), c, 0, entries.toMatrix(m, n), lower, upper, List.of());
  }
}
