package cleave.internal.conic.presolve;

import cleave.core.Status;
import cleave.internal.conic.problem.Border;
import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.linear.sparse.Triplets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link BoundedProblem} while it is being reduced. Columns and rows keep their numbers.
 *
 * <p>Each change leaves an undo, which turns a claim about the problem after the change into one
 * about the problem before it. The same undo serves solutions and both kinds of certificate, since
 * it multiplies every bound and cost by {@link BoundedPoint#scale}.
 */
final class Reducible {
  /** Numbers that differ by less than this share of their terms are the same. */
  static final double ROUNDING = 0x1p-50;

  private static final int SHORT_LINE = 32;

  final int columns;
  final double[] lower;
  final double[] upper;
  final double[] costs;
  double constant;

  /** For each row, the magnitudes of what was moved into its bounds. */
  final double[] shifted;

  /** The columns and rows that have changed since the rules last saw them. */
  final BitSet touched = new BitSet();

  /** The entries read so far. */
  long work;

  private final BoundedProblem original;
  private final int firstInCone;
  private final SparseMatrix byRow;

  /** Null for a short line that is as it was given, so that millions of them cost no objects. */
  private final @Nullable SparseLine[] lines;

  /** Entries that were set since each line was last read, so that a long one is seldom copied. */
  private final Map<Integer, NavigableMap<Integer, Double>> edits = new HashMap<>();

  private final BitSet edited = new BitSet();
  private final int[] counts;
  private final boolean[] gone;
  private final boolean[] held;
  private final int[] quadraticCounts;

  /** What other parts share, and the rows that could bound a shared column. */
  private final BitSet frozen = new BitSet();

  private final Deque<Consumer<BoundedPoint>> undos = new ArrayDeque<>();
  private @Nullable BoundedPoint proof;
  private int left;

  Reducible(BoundedProblem problem) {
    original = problem;
    columns = problem.columns();
    firstInCone = problem.firstInCone();
    lower = problem.lower().clone();
    upper = problem.upper().clone();
    costs = problem.c().clone();
    constant = problem.constant();
    int size = problem.size();
    left = size;
    byRow = problem.a().transpose();
    lines = new SparseLine[size];
    counts = new int[size];
    for (int k = 0; k < size; k++) {
      int[] starts = (k < columns ? problem.a() : byRow).starts();
      int own = k < columns ? k : k - columns;
      counts[k] = starts[own + 1] - starts[own];
    }
    quadraticCounts = new int[columns];
    Arrays.setAll(quadraticCounts, j -> problem.p().starts()[j + 1] - problem.p().starts()[j]);
    shifted = new double[size];
    gone = new boolean[size];
    held = new boolean[size];
    for (int i = firstInCone; i < size; i++) {
      held[i] = true;
      for (int j : stored(i).at()) {
        held[j] = true;
      }
    }
    for (int j = 0; j < problem.border().columns(); j++) {
      held[j] = true;
      frozen.set(j);
      Arrays.stream(stored(j).at()).forEach(frozen::set);
    }
    frozen.set(columns, columns + problem.border().rows());
    touched.set(0, firstInCone);
  }

  /** a − b, or 0 if that is only rounding. */
  static double difference(double a, double b) {
    double difference = a - b;
    return Double.isFinite(difference)
            && Math.abs(difference) <= ROUNDING * (Math.abs(a) + Math.abs(b))
        ? 0
        : difference;
  }

  /** Whether rules may still work on this column or row. */
  boolean open(int k) {
    return proof == null && !gone[k] && k < firstInCone && !frozen.get(k);
  }

  /** Whether a column is in neither P nor a cone, nor shared. */
  boolean linear(int column) {
    return quadraticCounts[column] == 0 && !held[column];
  }

  int count(int k) {
    return counts[k];
  }

  SparseLine line(int k) {
    SparseLine line = stored(k);
    work += 1 + line.size();
    if (edited.get(k)) {
      edited.clear(k);
      line = line.with(Objects.requireNonNull(edits.remove(k)));
      lines[k] = line;
    }
    if (line.size() != counts[k]) {
      line = line.without(gone, counts[k]);
      lines[k] = line;
    }
    return line;
  }

  private SparseLine stored(int k) {
    SparseLine line = lines[k];
    if (line == null) {
      line =
          k < columns
              ? SparseLine.of(original.a(), k, columns)
              : SparseLine.of(byRow, k - columns, 0);
      lines[k] = line.size() > SHORT_LINE ? line : null;
    }
    return line;
  }

  double entry(int row, int column) {
    NavigableMap<Integer, Double> own = edits.get(row);
    Double set = own == null ? null : own.get(column);
    return set == null ? stored(row).get(column) : set;
  }

  /** A column of P. */
  SparseLine quadratic(int column) {
    return quadraticCounts[column] == 0
        ? SparseLine.EMPTY
        : SparseLine.of(original.p(), column, 0).without(gone, quadraticCounts[column]);
  }

  /** The upper bound for a positive sign, else the lower. */
  double bound(int k, double sign) {
    return sign > 0 ? upper[k] : lower[k];
  }

  void setBound(int k, double sign, double value) {
    (sign > 0 ? upper : lower)[k] = value + 0.0;
    touched.set(k);
    for (int other : line(k).at()) {
      touched.set(other);
    }
  }

  /** Sets both bounds, for {@link FixedColumn} to remove the column. */
  void fix(int column, double value) {
    lower[column] = value;
    setBound(column, 1, value);
  }

  /** Moves a row's bounds down by this amount. */
  void shift(int row, double amount) {
    shifted[row] += Math.abs(amount);
    lower[row] = Math.abs(lower[row] - amount) <= ROUNDING * shifted[row] ? 0 : lower[row] - amount;
    upper[row] = Math.abs(upper[row] - amount) <= ROUNDING * shifted[row] ? 0 : upper[row] - amount;
  }

  void setEntry(int row, int column, double value) {
    int added = (value == 0 ? 0 : 1) - (entry(row, column) == 0 ? 0 : 1);
    edit(row, column, value, added);
    edit(column, row, value, added);
  }

  private void edit(int k, int index, double value, int added) {
    edits.computeIfAbsent(k, none -> new TreeMap<>()).put(index, value);
    edited.set(k);
    counts[k] += added;
    touched.set(k);
    work++;
  }

  /** Removes a row or a column. Its dual or its value is 0, unless an undo sets it. */
  void remove(int k) {
    for (int other : line(k).at()) {
      counts[other]--;
      touched.set(other);
    }
    for (int other : (k < columns ? quadratic(k) : SparseLine.EMPTY).at()) {
      quadraticCounts[other]--;
      touched.set(other);
    }
    gone[k] = true;
    left--;
  }

  void onUndo(Consumer<BoundedPoint> undo) {
    undos.push(undo);
  }

  /** Ends presolve with a certificate for the problem as it stands, and returns it to be filled. */
  BoundedPoint prove(Status status) {
    proof = new BoundedPoint(status, new double[columns], new double[lower.length]);
    return proof;
  }

  Optional<BoundedPoint> proof() {
    return Optional.ofNullable(proof);
  }

  boolean changed() {
    return left < gone.length
        || !Arrays.equals(lower, original.lower())
        || !Arrays.equals(upper, original.upper());
  }

  /** The columns and rows that are left. */
  int[] kept() {
    int[] kept = new int[left];
    int count = 0;
    for (int k = 0; k < gone.length; k++) {
      if (!gone[k]) {
        kept[count++] = k;
      }
    }
    return kept;
  }

  /** Collective: the problem as it stands, numbered anew. */
  BoundedProblem reduced() {
    int[] kept = kept();
    int firstRow = Arrays.binarySearch(kept, columns);
    int[] keptColumns = Arrays.copyOf(kept, firstRow < 0 ? ~firstRow : firstRow);
    Border border = original.border();
    border.gatherColumns(costs);
    int[] sharedRows = IntStream.range(columns, columns + border.rows()).toArray();
    border.team().gather(lower, sharedRows);
    Arrays.stream(sharedRows).forEach(i -> upper[i] = lower[i]);
    return new BoundedProblem(
        original.p().select(keptColumns, keptColumns),
        picked(costs, keptColumns),
        constant,
        matrix(kept, keptColumns.length),
        picked(lower, kept),
        picked(upper, kept),
        original.cones(),
        border);
  }

  /** The first n of those kept are columns. */
  private SparseMatrix matrix(int[] kept, int n) {
    int[] places = new int[gone.length];
    int count = 0;
    for (int at = 0; at < kept.length; at++) {
      places[kept[at]] = at - n;
      count += at < n ? counts[kept[at]] : 0;
    }
    Triplets entries = new Triplets(count);
    for (int j = 0; j < n; j++) {
      SparseLine column = line(kept[j]);
      for (int k = 0; k < column.size(); k++) {
        entries.add(places[column.at()[k]], j, column.values()[k]);
      }
    }
    return entries.toMatrix(kept.length - n, n);
  }

  private static double[] picked(double[] values, int[] places) {
    double[] picked = new double[places.length];
    for (int at = 0; at < places.length; at++) {
      picked[at] = values[places[at]];
    }
    return picked;
  }

  /** What turns a claim in the original numbering into one about the original problem, in place. */
  UnaryOperator<BoundedPoint> undo() {
    List<Consumer<BoundedPoint>> steps = List.copyOf(undos);
    return point -> {
      steps.forEach(step -> step.accept(point));
      return point;
    };
  }
}
