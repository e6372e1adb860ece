package cleave;

import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.problem.DataChecks;
import cleave.internal.conic.problem.Objective;
import cleave.internal.conic.solve.ConicDispatch;
import cleave.internal.conic.solve.ExecutorTeam;
import cleave.internal.conic.solve.LocalSplitting;
import cleave.internal.conic.splitting.BlockProblem;
import cleave.internal.conic.splitting.ReusedFactor;
import cleave.internal.conic.tables.CollectedRows;
import cleave.internal.conic.tables.KeyedBlocks;
import cleave.internal.conic.tables.KeyedRows;
import cleave.internal.conic.tables.Tables;
import cleave.internal.conic.tables.Variables;
import cleave.internal.conic.tables.pieces.BorderedAnswer;
import cleave.internal.conic.tables.pieces.BorderedTables;
import cleave.internal.ingest.RowFrames;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.run.Progress;
import cleave.internal.run.Reloading;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Solves a {@link KeyedProblem} again and again. Each solve starts from the last solution. New
 * costs, bounds and offsets leave the cached coefficients and the factor in place, as long as the
 * keys, the cones and which bounds are finite or equal stay the same; otherwise the rows are packed
 * anew, as they always are for a problem with a border. For one thread at a time; no task runs
 * between solves.
 */
public final class KeyedSolver implements AutoCloseable {
  private final KeyedProblem problem;
  private final Settings given;
  private Settings settings;
  private int solves;
  private final KeyedRows model;
  private Tables tables;
  private @Nullable Loaded loaded;

  /** The last answer of the interior method on the executors, to start from. */
  private @Nullable BorderedAnswer bordered;

  /** Why that method did not run, and what it has spent of this solve's limits. */
  private ExecutorTeam.Declined declined = new ExecutorTeam.Declined("", null);

  private final boolean reused;
  private boolean changed;
  private boolean closed;

  /** What is kept between solves. */
  private static final class Loaded {
    final KeyedBlocks blocks;
    final SparseMatrix p;
    final LocalSplitting local = new LocalSplitting();
    ReusedFactor reused = new ReusedFactor();
    Variables variables;
    double @Nullable [] x;
    @Nullable ConicPoint point;

    Loaded(KeyedProblem problem, Tables tables, Settings settings) {
      variables = new Variables(tables);
      p = DataChecks.convex(variables.matrix(tables.quadratic()), problem.sign);
      x = problem.start == null ? null : variables.vector(problem.start);
      blocks = new KeyedBlocks(tables, variables, settings);
    }
  }

  KeyedSolver(KeyedProblem problem, Settings settings, boolean reused) {
    this.problem = problem;
    this.reused = reused;
    given = ConicSolution.inSense(problem.sign, settings);
    this.settings = given;
    model = new KeyedRows(problem.sign);
    tables = problem.tables;
  }

  /** Replaces the table of variables, with their costs and bounds. */
  public KeyedSolver setVariables(Dataset<Row> variables) {
    return set(tables.withVariables(variables));
  }

  /** Replaces the table of the rows' bounds. */
  public KeyedSolver setConstraints(Dataset<Row> constraints) {
    return set(tables.withConstraints(constraints));
  }

  /** Replaces the table of cones, with their offsets. */
  public KeyedSolver setCones(Dataset<Row> members) {
    return set(tables.withCones(members));
  }

  private KeyedSolver set(Tables next) {
    tables = next;
    changed = true;
    return this;
  }

  /**
   * Solves the problem as it now stands. The solution outlives this solver.
   *
   * @throws java.util.concurrent.CancellationException if this thread is interrupted
   */
  public KeyedSolution solve() {
    if (closed) {
      throw new IllegalStateException("the solver is closed");
    }
    long begin = System.nanoTime();
    if (++solves > 1 && given.checkpoint().isPresent()) {
      settings = given.withCheckpoint(given.checkpoint().get() + "/solve-" + solves);
    }

    return Reloading.retry(
        () -> solveBordered(begin).orElseGet(() -> solve(load(), begin)), this::release);
  }

  /** A solver that has once packed the rows for another method stays with that. */
  private Optional<KeyedSolution> solveBordered(long begin) {
    if (loaded != null) {
      declined = new ExecutorTeam.Declined(declined.note(), null);
      return Optional.empty();
    }
    ExecutorTeam.Attempt attempt =
        ExecutorTeam.solve(
            new BorderedTables.Request(tables, problem.sign, problem.start, bordered, settings),
            problem.sign * problem.constant,
            reused);
    forgetBordered();
    if (!(attempt instanceof ExecutorTeam.Solved solved)) {
      declined = (ExecutorTeam.Declined) attempt;
      return Optional.empty();
    }
    ConicResult result = solved.result();
    bordered = solved.answer();
    if (!startable(result)) {
      forgetBordered();
    }
    double seconds = (System.nanoTime() - begin) / 1e9;
    return Optional.of(
        new KeyedSolution(
            new ConicSolution(
                result, solved.progress(), problem.sign, seconds, row -> solved.worstRow()),
            solved.answer().variables(tables, problem.sign),
            solved.answer().rows(tables, problem.sign),
            solved.answer()::closeRows));
  }

  private static boolean startable(ConicResult result) {
    return !result.certified() && result.status() != Status.NUMERICAL_ERROR;
  }

  private void forgetBordered() {
    if (bordered != null) {
      bordered.closeResumption();
      bordered = null;
    }
  }

  private Loaded load() {
    if (loaded != null && changed) {
      Variables next = new Variables(tables);
      if (next.matches(loaded.variables) && loaded.blocks.update(tables, next)) {
        loaded.variables = next;
      } else {
        release();
      }
    }
    changed = false;
    if (loaded == null) {
      loaded = new Loaded(problem, tables, settings);
    }
    return loaded;
  }

  private KeyedSolution solve(Loaded data, long begin) {
    double[] c = Arrays.stream(data.variables.costs()).map(cost -> problem.sign * cost).toArray();
    Progress progress =
        Objects.requireNonNullElseGet(
            declined.spent(), () -> new Progress(settings, Integer.MAX_VALUE));
    ConicDispatch dispatch =
        new ConicDispatch(settings, data.local, ConicDispatch.Budget.DEFAULT, progress);
    ConicResult result =
        dispatch.fetches(data.blocks.work())
            ? onDriver(dispatch, data, c)
            : onExecutors(dispatch, data, c);
    double[] x = result.point().x();
    try {
      data.x = startable(result) ? x : null;
      StructType key = new StructType().add("row", tables.rowType());
      Dataset<Row> rows =
          RowFrames.of(
              tables.variables().sparkSession(), result.rows(), key, List.of("value", "dual"));
      double seconds = (System.nanoTime() - begin) / 1e9;
      return new KeyedSolution(
          new ConicSolution(
              declined.note().isEmpty() ? result : result.noting(declined.note()),
              dispatch.progress(),
              problem.sign,
              seconds,
              row -> data.blocks.nameOf(result.rows(), row)),
          data.variables.results(x, data.blocks.boundDuals(result.rows())),
          rows.filter(rows.col("row").isNotNull()),
          result.rows()::close);
    } catch (RuntimeException e) {
      result.rows().close();
      throw e;
    }
  }

  private ConicResult onDriver(ConicDispatch dispatch, Loaded data, double[] c) {
    CollectedRows rows = data.blocks.collect();
    ConicData local = rows.data(data.p, c, problem.sign * problem.constant);
    ConicPoint start =
        data.x == null
            ? null
            : data.point != null ? data.point : CollectedRows.pointAt(local, data.x);
    ConicResult result = dispatch.solve(local, start);
    data.point = result.point();
    return result.with(result.point(), rows.publish(result.point(), model));
  }

  private ConicResult onExecutors(ConicDispatch dispatch, Loaded data, double[] c) {
    BlockProblem blocks =
        new BlockProblem(
            data.blocks.blocks(),
            model,
            new Objective(data.p, c, problem.sign * problem.constant),
            tables.cones() == null,
            null);
    ReusedFactor reused = data.reused;
    data.reused = new ReusedFactor(); // a solve that throws may stop halfway through a change
    ConicResult result = dispatch.solve(blocks, reused, data.x);
    data.reused = reused;
    return result;
  }

  private void release() {
    if (loaded != null) {
      loaded.blocks.close();
      loaded = null;
    }
  }

  /** Drops the cached rows. */
  @Override
  public void close() {
    closed = true;
    release();
    forgetBordered();
  }
}
