package cleave;

import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.problem.DataChecks;
import cleave.internal.conic.problem.Objective;
import cleave.internal.conic.solve.ConicDispatch;
import cleave.internal.conic.solve.LocalSplitting;
import cleave.internal.conic.splitting.BlockProblem;
import cleave.internal.conic.splitting.ReusedFactor;
import cleave.internal.conic.tables.CollectedRows;
import cleave.internal.conic.tables.KeyedBlocks;
import cleave.internal.conic.tables.KeyedRows;
import cleave.internal.conic.tables.Tables;
import cleave.internal.conic.tables.Variables;
import cleave.internal.ingest.RowFrames;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.run.Reloading;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Solves a {@link KeyedProblem} again and again. Each solve starts from the last solution. New
 * costs, bounds and offsets leave the cached coefficients and the factor in place, as long as the
 * keys, the cones and which bounds are finite or equal stay the same; otherwise the rows are packed
 * anew. For one thread at a time; no task runs between solves.
 */
public final class KeyedSolver implements AutoCloseable {
  private final KeyedProblem problem;
  private final Settings given;
  private Settings settings;
  private int solves;
  private final KeyedRows model;
  private Tables tables;
  private @Nullable Loaded loaded;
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

  KeyedSolver(KeyedProblem problem, Settings settings) {
    this.problem = problem;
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
    return Reloading.retry(() -> solve(load(), begin), this::release);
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
    ConicDispatch dispatch = new ConicDispatch(settings, data.local, ConicDispatch.Budget.DEFAULT);
    ConicResult result =
        dispatch.fetches(data.blocks.work())
            ? onDriver(dispatch, data, c)
            : onExecutors(dispatch, data, c);
    double[] x = result.point().x();
    try {
      data.x = result.certified() || result.status() == Status.NUMERICAL_ERROR ? null : x;
      StructType key = new StructType().add("row", tables.rowType());
      Dataset<Row> rows =
          RowFrames.of(
              tables.variables().sparkSession(), result.rows(), key, List.of("value", "dual"));
      double seconds = (System.nanoTime() - begin) / 1e9;
      return new KeyedSolution(
          new ConicSolution(
              result,
              dispatch.progress(),
              problem.sign,
              seconds,
              row -> data.blocks.nameOf(result.rows(), row)),
          data.variables.results(x, data.blocks.boundDuals(result.rows())),
          rows.filter(rows.col("row").isNotNull()),
          result.rows());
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
  }
}
