package cleave.internal.conic.presolve;

import cleave.core.Status;
import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.run.Progress;
import cleave.internal.team.Team;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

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

  private final boolean changed;
  private final BoundedProblem reduced;
  private final Optional<BoundedPoint> certificate;
  private final int[] kept;
  private final int columns;
  private final int size;
  private final UnaryOperator<BoundedPoint> undo;

  /** Keeps only what the way back needs. */
  private Presolve(BoundedProblem given, Reducible problem) {
    columns = given.columns();
    size = given.size();
    kept = problem.kept();
    undo = problem.undo();
    certificate = agreed(problem.proof().map(undo), given.team());
    changed = given.team().any(problem.changed());
    reduced = changed ? problem.reduced() : given;
  }

  /** Collective: applies every rule until none fits. */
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
    return new Presolve(given, problem);
  }

  /** Applies some rules once, to every column and row. */
  static Presolve of(BoundedProblem given, List<Reduction> columnRules, List<Reduction> rowRules) {
    Reducible problem = new Reducible(given);
    pass(problem, (BitSet) problem.touched.clone(), columnRules, rowRules, Long.MAX_VALUE);
    return new Presolve(given, problem);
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

  /** A certificate lies in the first part that has found one, and is 0 in the others. */
  private Optional<BoundedPoint> agreed(Optional<BoundedPoint> own, Team team) {
    double finder = team.min(own.isPresent() ? team.rank() : Double.POSITIVE_INFINITY);
    if (Double.isInfinite(finder)) {
      return Optional.empty();
    }
    boolean finds = finder == team.rank();
    boolean ray = team.any(finds && own.orElseThrow().status() == Status.UNBOUNDED);
    Status status = ray ? Status.UNBOUNDED : Status.INFEASIBLE;
    return finds
        ? own
        : Optional.of(new BoundedPoint(status, new double[columns], new double[size]));
  }

  /** Whether any rule has changed anything. */
  public boolean changed() {
    return changed;
  }

  /** The problem that is left. */
  public BoundedProblem reduced() {
    return reduced;
  }

  /** A certificate for the original problem, if presolve came upon one. */
  public Optional<BoundedPoint> certificate() {
    return certificate;
  }

  /** A claim about the reduced problem as one about the original. */
  public BoundedPoint undo(BoundedPoint point) {
    double[] x = new double[columns];
    double[] duals = new double[size];
    for (int at = 0; at < kept.length; at++) {
      duals[kept[at]] = point.duals()[at];
      if (at < point.x().length) {
        x[kept[at]] = point.x()[at];
      }
    }
    return undo.apply(new BoundedPoint(point.status(), x, duals));
  }
}
