package cleave;

import cleave.core.EngineKind;
import cleave.core.Iteration;
import cleave.core.Method;
import cleave.core.Projection;
import cleave.core.Status;
import cleave.internal.engine.Published;
import cleave.internal.engine.RowValues;
import cleave.internal.graph.problem.Design;
import cleave.internal.graph.solve.GraphResult;
import cleave.internal.ingest.RowFrames;
import cleave.internal.ingest.RowSource;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The result of a {@link GraphProblem}. The duals satisfy ν ∈ ∂f(y), μ ∈ ∂g(x) and A'ν + μ = 0 to
 * the tolerance. Closing matters only after {@link GraphProblem#keepingRows}.
 */
public final class GraphSolution implements AutoCloseable {
  static final List<String> ROW_COLUMNS = List.of("y", "dual");

  private final GraphResult result;
  private final Design design;
  private final @Nullable Published rows;
  private final Optional<SparkSession> session;
  private final StructType keys;

  GraphSolution(
      GraphResult result, Design design, RowSource source, List<String> keys, boolean local) {
    this.result = result;
    this.design = design;
    this.session = source.session();
    this.keys = source.keySchema(keys);
    Published published = result.rows();
    if (published != null && local) {
      try (published) {
        List<RowValues> values = published.collect();
        this.rows = () -> values;
      }
    } else {
      this.rows = published;
    }
  }

  /** How the solve ended. */
  public Status status() {
    return result.status();
  }

  /**
   * f(Ax) + g(x) at the returned x; on a row whose constraint Ax misses, f is taken at the nearby
   * feasible point. +∞ if infeasible, −∞ if unbounded.
   */
  public double objective() {
    return result.objective();
  }

  /** x, which obeys g's bounds exactly. If unbounded, a direction in which the objective falls. */
  public double[] x() {
    return design.coefficients(result.outcome().x());
  }

  /** x as a Spark ML vector. */
  public org.apache.spark.ml.linalg.Vector vector() {
    return Vectors.dense(x());
  }

  /** The intercept; 0 if the problem has none. */
  public double intercept() {
    return result.outcome().intercept(design);
  }

  /** μ, one for each entry of x. */
  public double[] columnDuals() {
    return design.coefficients(result.outcome().dual());
  }

  /**
   * The key columns (or {@code row}, from 0), {@code y} and {@code dual}, which is ν. If
   * infeasible, ν is the certificate: the largest ν·y over f's domain plus that of μ·x over g's is
   * −1.
   */
  public Dataset<Row> rows() {
    return RowFrames.of(session.orElseGet(RowSource::activeSession), keptRows(), keys, ROW_COLUMNS);
  }

  /** y = Ax in row order, brought to the driver. */
  public double[] y() {
    return collect(0);
  }

  /** ν in row order, brought to the driver. */
  public double[] rowDuals() {
    return collect(1);
  }

  /**
   * The relative distance between Ax and f's point, or the worst row's violation if that is more.
   */
  public double primalResidual() {
    return result.outcome().verdict().primalResidual();
  }

  /** The relative size of A'ν + μ. */
  public double dualResidual() {
    return result.outcome().verdict().dualResidual();
  }

  /**
   * The duality gap's estimate of how far the objective is from the optimum, where that is finite.
   */
  public OptionalDouble gap() {
    double gap = result.outcome().verdict().absoluteGap();
    return Double.isFinite(gap) ? OptionalDouble.of(gap) : OptionalDouble.empty();
  }

  /** The number of iterations. */
  public int iterations() {
    return result.iterations();
  }

  /** The number of times that all of A was read, set-up included. */
  public long passes() {
    return result.passes();
  }

  /** The wall time, with the packing of the rows for a solver's first solve. */
  public double seconds() {
    return result.seconds();
  }

  /** The iterations' log, thinned evenly for a long solve. */
  public List<Iteration> log() {
    return result.log();
  }

  /** The method that ran. */
  public Method method() {
    return result.method();
  }

  /** How linear systems were solved, or would have been; empty for a method that has none. */
  public Optional<Projection> projection() {
    return Optional.of(result.outcome().projection()).filter(kind -> kind != Projection.AUTO);
  }

  /** Where the blocks were. */
  public EngineKind engine() {
    return result.engine();
  }

  /** {@code scalar}, {@code simd} or {@code cuda}; several are joined by "+". */
  public String device() {
    return result.device();
  }

  /** Drops the cached rows. */
  @Override
  public void close() {
    if (rows != null) {
      rows.close();
    }
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%s, objective %.8g after %d iterations in %.2f s (%s, projection %s, engine %s, %s)",
        status().label(),
        objective(),
        iterations(),
        seconds(),
        method().label(),
        result.projection(),
        engine().label(),
        device());
  }

  private double[] collect(int column) {
    return keptRows().collect().stream()
        .flatMapToDouble(block -> Arrays.stream(block.columns()[column]))
        .toArray();
  }

  private Published keptRows() {
    if (rows == null) {
      throw new IllegalStateException("the rows were not kept; call keepingRows on the problem");
    }
    return rows;
  }
}
