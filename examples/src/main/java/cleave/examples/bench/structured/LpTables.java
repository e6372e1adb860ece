package cleave.examples.bench.structured;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import cleave.KeyedProblem;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** An LP as the three tables of a {@link KeyedProblem}. */
public record LpTables(
    boolean maximize, Dataset<Row> variables, Dataset<Row> coefficients, Dataset<Row> constraints) {
  public KeyedProblem problem() {
    return (maximize ? KeyedProblem.maximize(variables) : KeyedProblem.minimize(variables))
        .withCoefficients(coefficients)
        .withConstraints(constraints);
  }

  /** The variables, with both bounds as doubles that may be infinite. */
  public Dataset<Row> boundedVariables() {
    return bounded(variables);
  }

  /** The constraints, with both bounds as doubles that may be infinite. */
  public Dataset<Row> boundedConstraints() {
    return bounded(constraints);
  }

  private static Dataset<Row> bounded(Dataset<Row> table) {
    return table
        .withColumn("lower", bound(table, "lower", Double.NEGATIVE_INFINITY))
        .withColumn("upper", bound(table, "upper", Double.POSITIVE_INFINITY));
  }

  private static Column bound(Dataset<Row> table, String name, double none) {
    return List.of(table.columns()).contains(name) ? coalesce(col(name), lit(none)) : lit(none);
  }
}
