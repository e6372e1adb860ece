package cleave;

import cleave.core.InputException;
import cleave.core.Settings;
import cleave.internal.conic.tables.Tables;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * A conic problem in DataFrames, with variables and rows under the user's own keys. A large problem
 * of many small pieces, which a few rows or variables link, stays on the executors whole. Of any
 * other, the driver holds the variables and P. Immutable: each method returns a changed copy. A
 * wrong schema throws {@link InputException} at once, and bad data when it is solved.
 *
 * <pre>{@code
 * try (KeyedSolution solution =
 *     KeyedProblem.minimize(variables)          // column, cost, lower, upper
 *         .withCoefficients(coefficients)       // row, column, value
 *         .withConstraints(constraints)         // row, lower, upper
 *         .solve()) {
 *   solution.variables().show();                // column, value, dual
 * }
 * }</pre>
 *
 * <p>A key is text, a number, a date, or a struct of those. A bound that is absent or null is
 * infinite. A column {@code block} of the variables or the constraints may name the pieces, with
 * null for what links them. Other columns are ignored.
 */
public final class KeyedProblem {
  /** 1 to minimise, −1 to maximise. */
  final double sign;

  final Tables tables;
  final double constant;
  final @Nullable Dataset<Row> start;

  private KeyedProblem(double sign, Tables tables, double constant, @Nullable Dataset<Row> start) {
    this.sign = sign;
    this.tables = tables;
    this.constant = constant;
    this.start = start;
  }

  /** Minimises over the variables in a table of {@code column, cost, lower, upper}. */
  public static KeyedProblem minimize(Dataset<Row> variables) {
    return new KeyedProblem(1, Tables.of(variables), 0, null);
  }

  /** Maximises over the variables in a table of {@code column, cost, lower, upper}. */
  public static KeyedProblem maximize(Dataset<Row> variables) {
    return new KeyedProblem(-1, Tables.of(variables), 0, null);
  }

  /** Sets the rows a'x from a table of {@code row, column, value}. Repeated entries are summed. */
  public KeyedProblem withCoefficients(Dataset<Row> coefficients) {
    return with(tables.withCoefficients(coefficients));
  }

  /** Requires lower ≤ a'x ≤ upper of the rows in a table of {@code row, lower, upper}. */
  public KeyedProblem withConstraints(Dataset<Row> constraints) {
    return with(tables.withConstraints(constraints));
  }

  /**
   * Puts rows in cones, from a table of {@code row, cone, position, kind, offset}. The values a'x +
   * offset of the rows that share a {@code cone} key, by consecutive positions, must lie in a
   * {@link cleave.cone.Cone} of that kind: {@code second-order}, {@code rotated}, {@code
   * semidefinite}, {@code exponential}, {@code power} (with a column {@code exponent}) or {@code
   * box} (with {@code lower} and {@code upper}), or in its dual if the kind starts with {@code
   * dual-}.
   */
  public KeyedProblem withCones(Dataset<Row> members) {
    return with(tables.withCones(members));
  }

  /**
   * Adds x'Px/2 to the objective, from a table of {@code left, right, value} with both triangles.
   */
  public KeyedProblem withQuadratic(Dataset<Row> entries) {
    return with(tables.withQuadratic(entries));
  }

  /** Sets the objective's constant. */
  public KeyedProblem withConstant(double value) {
    if (!Double.isFinite(value)) {
      throw new InputException("the objective's constant is " + value);
    }
    return new KeyedProblem(sign, tables, value, start);
  }

  /** Starts from a table of {@code column, value}, with 0 for variables that it leaves out. */
  public KeyedProblem startingFrom(Dataset<Row> values) {
    return new KeyedProblem(sign, tables, constant, Tables.startOf(values));
  }

  /** Solves with the settings of the Spark configuration; see {@link SparkSettings}. */
  public KeyedSolution solve() {
    return solve(SparkSettings.current());
  }

  /**
   * Solves once, and drops the cached rows.
   *
   * @throws java.util.concurrent.CancellationException if this thread is interrupted
   */
  public KeyedSolution solve(Settings settings) {
    try (KeyedSolver solver = new KeyedSolver(this, settings, false)) {
      return solver.solve();
    }
  }

  /** A solver that keeps the rows and the factor, to solve again with other costs or bounds. */
  public KeyedSolver solver(Settings settings) {
    return new KeyedSolver(this, settings, true);
  }

  private KeyedProblem with(Tables changed) {
    return new KeyedProblem(sign, changed, constant, start);
  }
}
