package cleave.internal.conic.presolve;

import cleave.core.Status;
import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.run.Progress;
import cleave.internal.team.Team;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** A problem after presolve, and the way back. Nothing that comes back is believed unchecked. */
public final class Presolve {
  /** Presolve ends once it has read the matrix about this often. */
  private static final long MOST_READS = 400;

  private static final List<Reduction> COLUMN_RULES =
      List.of(new EmptyColumn(), new DominatedColumn(), new FixedColumn());
  private static final List<Reduction> ROW_RULES =
      List.of(
          new RedundantRow(),
          new ForcingRow(),
          new SingletonRow(),
          new DoubletonEquation(),
          new FreeColumnSingleton());

  private final Reducible problem;

  private Presolve(Reducible problem) {
    this.problem = problem;
  }

  /** Applies every rule until none fits. */
  public static Presolve of(BoundedProblem given) {
    Reducible problem = new Reducible(given);
    long most = MOST_READS * (given.a().entries() + given.size());
    BitSet all = (BitSet) problem.touched.clone();
    for (boolean tightened = false; problem.work < most && problem.proof().isEmpty(); ) {
      while (!problem.touched.isEmpty() && problem.work < most) {
        BitSet touched = (BitSet) problem.touched.clone();
        problem.touched.clear();
        pass(problem, touched, COLUMN_RULES, ROW_RULES, most);
      }
      pass(problem, all, List.of(new ParallelColumns()), List.of(new ParallelRows()), most);
      if (problem.touched.isEmpty()) {
        if (tightened) {
          break;
        }
        // Last, because tighter bounds hide that a column is as good as free.
        pass(problem, all, List.of(), List.of(new BoundTightening()), most);
        tightened = true;
      }
    }
    pass(problem, all, List.of(), List.of(new ImpliedBound()), most);
    return new Presolve(problem);
  }

  /** Applies some rules once, to every column and row. */
  static Presolve of(BoundedProblem given, List<Reduction> columnRules, List<Reduction> rowRules) {
    Reducible problem = new Reducible(given);
    pass(problem, (BitSet) problem.touched.clone(), columnRules, rowRules, Long.MAX_VALUE);
    return new Presolve(problem);
  }

  private static void pass(
      Reducible problem,
      BitSet lines,
      List<Reduction> columnRules,
      List<Reduction> rowRules,
      long most) {
    Progress.checkInterrupt();
    for (int k = lines.nextSetBit(0); k >= 0 && problem.work < most; k = lines.nextSetBit(k + 1)) {
      List<Reduction> rules = k < problem.columns ? columnRules : rowRules;
      for (int rule = 0; rule < rules.size() && problem.open(k); rule++) {
        rules.get(rule).apply(problem, k);
      }
    }
  }

  /** How many columns and rows are left. */
  public int size() {
    return problem.size();
  }

  /** Whether any rule has changed anything. */
  public boolean changed() {
    return problem.changed();
  }

  /** Collective: the problem that is left. */
  public BoundedProblem reduced() {
    return problem.reduced();
  }

  /**
   * Collective: a certificate for the original problem, if presolve came upon one. It lies in one
   * part, and is 0 in the others. Ask once.
   */
  public Optional<BoundedPoint> certificate() {
    Team team = problem.team();
    Optional<BoundedPoint> own = problem.proof();
    double finder = team.min(own.isPresent() ? team.rank() : Double.POSITIVE_INFINITY);
    if (Double.isInfinite(finder)) {
      return Optional.empty();
    }
    boolean finds = finder == team.rank();
    boolean ray = team.any(finds && own.orElseThrow().status() == Status.UNBOUNDED);
    return finds
        ? own.map(problem::undo)
        : Optional.of(
            new BoundedPoint(
                ray ? Status.UNBOUNDED : Status.INFEASIBLE,
                new double[problem.columns],
                new double[problem.lower.length]));
  }

  /** A claim about the reduced problem as one about the original. */
  public BoundedPoint undo(BoundedPoint point) {
    int[] kept = problem.kept();
    double[] x = new double[problem.columns];
    double[] duals = new double[problem.lower.length];
    for (int at = 0; at < kept.length; at++) {
      duals[kept[at]] = point.duals()[at];
      if (at < point.x().length) {
        x[kept[at]] = point.x()[at];
      }
    }
    return problem.undo(new BoundedPoint(point.status(), x, duals));
  }
}
