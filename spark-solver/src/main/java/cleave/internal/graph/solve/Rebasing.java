package cleave.internal.graph.solve;

import cleave.core.Method;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.function.Functions;
import cleave.function.ScalarFunction;
import cleave.internal.device.CpuDevice;
import cleave.internal.device.CpuVector;
import cleave.internal.engine.Block;
import cleave.internal.engine.BlockData;
import cleave.internal.engine.Engine;
import cleave.internal.engine.JoinedEngine;
import cleave.internal.graph.GraphMethod;
import cleave.internal.graph.check.ColumnBasis;
import cleave.internal.graph.check.Outcome;
import cleave.internal.graph.check.RowFigures;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.MappedTerms;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.matrix.HostMatrix;
import cleave.internal.run.Progress;
import cleave.internal.term.Coefficient;
import cleave.internal.term.Piece;
import cleave.internal.term.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Solves again in a better {@link ColumnBasis} when a method stops at nearly dependent columns. The
 * terms of g on the columns that it mixes become rows of their own, so the problem is the same.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class Rebasing implements GraphMethod {
  private static final Logger LOG = LoggerFactory.getLogger(Rebasing.class);

  /** The most changes of basis, one upon another. */
  private static final int CHANGES = 3;

  /** Beside an objective near 0, this share of the squared predictions stands in for it. */
  private static final double SMALL = 1e-6;

  /** Terms that became rows leave the gap a looser estimate, so it must be this much smaller. */
  private static final double TIGHTER = 0.1;

  /** A warning lists at most this many columns. */
  private static final int LISTED = 10;

  private final GraphMethod method;

  Rebasing(GraphMethod method) {
    this.method = method;
  }

  @Override
  public Outcome solve(GraphTask task, Progress progress) {
    Outcome first = method.solve(task, progress);
    Outcome last = settled(task, first, CHANGES, progress);
    ColumnBasis basis = first.basis();
    if (basis != null && last.hasPoint() && last.status() != Status.OPTIMAL) {
      LOG.warn(
          "The columns {} (counted from 0) nearly depend on others, and the fit could not be"
              + " settled along them. Centre them, before taking any powers, or add a penalty",
          Arrays.toString(Arrays.stream(basis.replaced()).limit(LISTED).toArray()));
    }
    return last;
  }

  @Override
  public void park(Engine engine) {
    method.park(engine);
  }

  private static Outcome settled(GraphTask task, Outcome stopped, int changes, Progress progress) {
    ColumnBasis basis = stopped.basis();
    if (basis == null || changes == 0 || progress.limit().isPresent()) {
      return stopped;
    }
    int[] moved = moved(task.g(), basis);
    List<MappedTerms> extra = extraRows(task, basis, moved);
    // A lost worker takes the twins along, so they need closing only on success.
    BasisEngine twins = new BasisEngine(task.engine().main(), basis, task.centre());
    JoinedEngine engine =
        new JoinedEngine(twins, extra.stream().map(part -> BlockData.of(part.map())).toList());
    IntStream.range(0, extra.size())
        .forEach(k -> RowPair.bind(engine.extra().get(k), extra.get(k).terms()));
    GraphTask other = inBasis(task, basis, engine, moved);
    Method named = task.settings().method();
    Method again = named == Method.QUASI_NEWTON && !extra.isEmpty() ? Method.GRAPH : named;
    Outcome solved = MethodChoice.create(again, engine.blocks().size()).solve(other, progress);
    Outcome found = settled(other, solved, changes - 1, progress);
    Outcome outcome =
        found.hasPoint()
            ? restored(task, basis, engine, moved, found)
            : stopped.withStatus(Status.NUMERICAL_ERROR).by(found.method());
    engine.close();
    twins.close();
    return outcome;
  }

  /** The columns whose terms of g must become rows. */
  private static int[] moved(Terms g, ColumnBasis basis) {
    BitSet moved = new BitSet();
    Arrays.stream(basis.support())
        .filter(j -> basis.mixes(j) && !g.constant(j))
        .forEach(moved::set);
    for (Piece piece : g.pieces()) {
      if (Arrays.stream(piece.indices()).anyMatch(basis::mixes)) {
        Arrays.stream(piece.indices()).forEach(moved::set);
      }
    }
    return moved.stream().toArray();
  }

  /** The task's own regularisers with a map, and last those terms. */
  private static List<MappedTerms> extraRows(GraphTask task, ColumnBasis basis, int[] moved) {

    List<MappedTerms> parts = new ArrayList<>();
    for (Block block : task.engine().extra()) {
      parts.add(
          new MappedTerms(basis.rows(block.stored(), null), RowPair.of(block).terms().host()));
    }
    if (moved.length > 0) {
      parts.add(
          new MappedTerms(
              basis.rows(HostMatrix.unitRows(task.columns(), moved), null),
              select(task.g(), moved, j -> Arrays.binarySearch(moved, j) >= 0)));
    }
    return parts;
  }

  /** The terms of these columns, in ascending order, with 0 for those that are not kept. */
  private static Terms select(Terms g, int[] columns, IntPredicate kept) {
    Terms terms =
        Terms.of(
            columns.length,
            Arrays.stream(columns)
                .mapToObj(j -> kept.test(j) ? g.function(j) : Functions.zero())
                .toArray(ScalarFunction[]::new));
    for (Coefficient which : Coefficient.values()) {
      terms =
          terms.with(
              which,
              Arrays.stream(columns)
                  .mapToDouble(j -> kept.test(j) ? g.get(which, j) : which.standard())
                  .toArray());
    }
    List<Piece> pieces = new ArrayList<>();
    for (Piece piece : g.pieces()) {
      if (Arrays.stream(piece.indices()).allMatch(kept)) {
        int[] at =
            Arrays.stream(piece.indices()).map(j -> Arrays.binarySearch(columns, j)).toArray();
        pieces.add(new Piece(piece.function(), at, piece.scale()));
      }
    }
    return terms.withPieces(pieces);
  }

  private static GraphTask inBasis(
      GraphTask task, ColumnBasis basis, JoinedEngine engine, int[] moved) {
    int n = task.columns();
    double[] centre = task.centre();
    Settings settings = task.settings();
    return new GraphTask(
        engine,
        centre == null ? null : basis.centre(centre),
        task.f(),
        select(task.g(), IntStream.range(0, n).toArray(), j -> Arrays.binarySearch(moved, j) < 0),
        null,
        task.guess(),
        true,
        settings.withTolerance((moved.length > 0 ? TIGHTER : 1) * settings.tolerance()),
        z -> task.checkpoint().accept(basis.toOriginal(z)),
        task.constant(),
        task.idle());
  }

  /** The outcome in the task's variables. It stays optimal if x survives being rounded. */
  private static Outcome restored(
      GraphTask task, ColumnBasis basis, JoinedEngine engine, int[] moved, Outcome found) {
    double[] x = basis.toOriginal(found.x());
    double[] dual = found.dual().clone();
    List<Block> extra = engine.extra();
    if (moved.length > 0) {
      double[] own = RowPair.of(extra.get(extra.size() - 1)).dual.read();
      for (int k = 0; k < moved.length; k++) {
        dual[moved[k]] = own[k];
        x[moved[k]] = task.g().domain(moved[k]).clamp(x[moved[k]]);
      }
    }
    for (int k = 0; k < task.engine().extra().size(); k++) {
      copyPair(extra.get(k), task.engine().extra().get(k));
    }
    double[] sums = new double[2];
    task.engine().main().sum(Rebasing::takeOver, x, sums);
    double size = Math.max(Math.abs(found.verdict().objective() - task.idle()), SMALL * sums[1]);
    boolean survives = Math.abs(sums[0]) <= task.settings().tolerance() * size;
    Status status = found.status();
    if (status == Status.OPTIMAL
        && !(survives && (extra.isEmpty() || level(task, basis, engine, found, sums[1])))) {
      status = Status.ITERATION_LIMIT;
    }
    return found.at(x, dual, found.verdict()).withStatus(status).plus(sums[0]);
  }

  /**
   * Whether the new columns hide no gain by the data's own norms. The method's tests also count the
   * driver's rows, which can swamp those norms where a vector function ties their weights.
   */
  private static boolean level(
      GraphTask task, ColumnBasis basis, Engine engine, Outcome claim, double productSquare) {
    RowFigures rows = RowFigures.measure(engine, claim.x());
    double gain = basis.gain(j -> rows.transposedDual()[j] + claim.dual()[j]);
    return gain <= task.settings().tolerance() * Math.max(rows.dualSquare(), SMALL * productSquare);
  }

  /** Gives a block its twin's pair, and Ax. It writes the rise of f from the twin's, and ‖Ax‖². */
  private static void takeOver(Block block, double[] x, double[] out) {
    Block twin = BasisEngine.twinOf(block);
    copyPair(twin, block);
    RowPair pair = RowPair.of(twin);
    CpuVector product = CpuDevice.best().vector(block.rows());
    block.matrixOn(CpuDevice.best()).multiply(x, product);
    RowPair.of(block).product.write(product.values());
    out[0] = twin.ops().value(pair.terms(), product) - twin.ops().value(pair.terms(), pair.product);
    out[1] = twin.ops().squaredNorm(product, pair.base);
  }

  private static void copyPair(Block from, Block to) {
    RowPair.of(to).product.write(RowPair.of(from).product.read());
    RowPair.of(to).point.write(RowPair.of(from).point.read());
    RowPair.of(to).dual.write(RowPair.of(from).dual.read());
  }
}
