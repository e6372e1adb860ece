package cleave.examples.bench.structured;

import org.apache.spark.sql.SparkSession;

/** Many inequalities on few free variables. A row has one entry in each tenth of the columns. */
final class TallLp {
  private TallLp() {}

  static LpTables tables(SparkSession session, long rows, int columns, Dice dice) {
    return new LpTables(
        false,
        session
            .range(columns)
            .selectExpr("id AS column", dice.uniform(1, "id", -1, 1) + " AS cost"),
        session
            .range(rows * 10)
            .selectExpr(
                "id DIV 10 AS row",
                dice.inTenth(3, "id", "id % 10", columns) + " AS column",
                dice.uniform(4, "id", -1, 1) + " AS value"),
        session.range(rows).selectExpr("id AS row", dice.uniform(2, "id", 1, 2) + " AS upper"));
  }
}
