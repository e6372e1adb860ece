package cleave.examples.bench.structured;

import static org.apache.spark.sql.functions.expr;

import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * An LP's optimality conditions, recomputed in Spark SQL from its tables, x and the duals. Each
 * error is the worst of its kind, over the larger of 1 and the bound, cost or objective that it
 * belongs to. A missing or unknown key makes an error NaN.
 *
 * @param objective c'x
 * @param rows how far a'x lies outside its bounds
 * @param bounds how far x lies outside its bounds
 * @param dualSigns the size of a dual whose sign points to an infinite bound
 * @param reducedCosts how far a variable's dual is from c − A'y
 * @param gap between c'x and the sum of the duals times their bounds
 */
public record SqlCheck(
    double objective,
    double rows,
    double bounds,
    double dualSigns,
    double reducedCosts,
    double gap) {
  /** Checks tables in the form of {@link cleave.KeyedSolution}'s. */
  public static SqlCheck of(LpTables lp, Dataset<Row> variables, Dataset<Row> rows) {
    Dataset<Row> x = variables.selectExpr("column", "value AS level", "dual");
    Dataset<Row> y = rows.select("row", "dual");
    Dataset<Row> products =
        lp.coefficients().join(x, "column").groupBy("row").agg(expr("sum(value * level) AS sum"));
    Dataset<Row> prices =
        lp.coefficients().join(y, "row").groupBy("column").agg(expr("sum(value * dual) AS sum"));
    Row ofRows =
        errors(
            lp,
            joined(lp.boundedConstraints(), "row", y, products).withColumn("level", expr("sum")));
    Row ofColumns =
        errors(
            lp,
            joined(lp.boundedVariables(), "column", x, prices),
            "sum(coalesce(cost * level, double('NaN')))",
            worst("abs(cost - sum - dual) / greatest(1, abs(cost))"));
    double primal = ofColumns.getDouble(3);
    double dual = ofRows.getDouble(2) + ofColumns.getDouble(2);
    return new SqlCheck(
        primal,
        ofRows.getDouble(0),
        ofColumns.getDouble(0),
        Math.max(ofRows.getDouble(1), ofColumns.getDouble(1)),
        ofColumns.getDouble(4),
        Math.abs(primal - dual) / Math.max(1, Math.abs(primal)));
  }

  /** Whether every error is within the tolerance; a NaN is not. */
  public boolean passes(double tolerance) {
    return DoubleStream.of(rows, bounds, dualSigns, reducedCosts, gap)
        .allMatch(error -> error <= tolerance);
  }

  private static Dataset<Row> joined(
      Dataset<Row> given, String key, Dataset<Row> answer, Dataset<Row> sums) {
    return given
        .join(answer, key, "full")
        .join(sums, key, "left")
        .withColumn("sum", expr("coalesce(sum, 0D)"));
  }

  /** The violation, the wrong sign and the share of the dual objective; then further aggregates. */
  private static Row errors(LpTables lp, Dataset<Row> table, String... further) {
    String held = lp.maximize() ? "if(dual > 0, upper, lower)" : "if(dual > 0, lower, upper)";
    String infinite = "abs(" + held + ") = double('Infinity')";
    String violation =
        """
        CASE WHEN level < lower THEN (lower - level) / greatest(1, abs(lower))
             WHEN level > upper THEN (level - upper) / greatest(1, abs(upper))
             ELSE 0 * abs(level) END\
        """;
    Stream<String> common =
        Stream.of(
            worst(violation),
            worst("abs(dual) * int(" + infinite + ")"),
            "coalesce(sum(dual * if(" + infinite + ", 0, " + held + ")), double('NaN'))");
    return table
        .selectExpr(Stream.concat(common, Stream.of(further)).toArray(String[]::new))
        .first();
  }

  /** Spark orders NaN above all numbers, but skips nulls. */
  private static String worst(String error) {
    return "max(coalesce(" + error + ", double('NaN')))";
  }
}
