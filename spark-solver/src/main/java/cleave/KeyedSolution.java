package cleave;

import cleave.core.Iteration;
import cleave.core.Method;
import cleave.core.Status;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * The result of solving a {@link KeyedProblem}, under its keys. At a limit it holds the best point
 * so far. If the problem is infeasible the duals are the certificate, and the values NaN; if it is
 * unbounded the values are the ray, and the duals NaN.
 */
public final class KeyedSolution implements AutoCloseable {
  private final ConicSolution summary;
  private final Dataset<Row> variables;
  private final Dataset<Row> rows;
  private final Runnable release;

  KeyedSolution(
      ConicSolution summary, Dataset<Row> variables, Dataset<Row> rows, Runnable release) {
    this.summary = summary;
    this.variables = variables;
    this.rows = rows;
    this.release = release;
  }

  /** How the solve ended. */
  public Status status() {
    return summary.status();
  }

  /** The objective in the problem's own sense; infinite if infeasible or unbounded. */
  public double objective() {
    return summary.objective();
  }

  /**
   * A table of {@code column, value, dual}. The dual is the reduced cost: the rate at which the
   * objective rises with the bound that holds the variable.
   */
  public Dataset<Row> variables() {
    return variables;
  }

  /**
   * A table of {@code row, value, dual}: each row's a'x, and the rate at which the objective rises
   * with the bound that holds it, or with its offset in a cone. It is cached on the executors until
   * {@link #close}, and cannot be recomputed.
   */
  public Dataset<Row> rows() {
    return rows;
  }

  /** As {@link ConicSolution#primalResidual}. */
  public double primalResidual() {
    return summary.primalResidual();
  }

  /** As {@link ConicSolution#dualResidual}. */
  public double dualResidual() {
    return summary.dualResidual();
  }

  /** As {@link ConicSolution#gap}. */
  public double gap() {
    return summary.gap();
  }

  /** As {@link ConicSolution#worstRow}: the row's key, as text. */
  public Optional<String> worstRow() {
    return summary.worstRow();
  }

  /** The method that gave this result; never {@link Method#AUTO}. */
  public Method method() {
    return summary.method();
  }

  /** One line that says why that method ran. */
  public String methodReason() {
    return summary.methodReason();
  }

  /** The number of iterations. */
  public int iterations() {
    return summary.iterations();
  }

  /** The time that the solve took, with the packing of the rows. */
  public double seconds() {
    return summary.seconds();
  }

  /** The logged iterations. */
  public List<Iteration> log() {
    return summary.log();
  }

  /** Frees the cached {@link #rows}. */
  @Override
  public void close() {
    release.run();
  }

  @Override
  public String toString() {
    return summary.toString();
  }
}
