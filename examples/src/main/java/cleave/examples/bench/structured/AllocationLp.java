package cleave.examples.bench.structured;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Each customer takes at most one of ten offers, for the most value. An offer is charged to one
 * budget, and a budget pays for about half of what its offers would take if they were free.
 */
final class AllocationLp {
  private static final int OFFERS = 10;

  private AllocationLp() {}

  static LpTables tables(SparkSession session, long size, int budgets, Dice dice) {
    long customers = size / OFFERS;
    Dataset<Row> offers =
        session
            .range(customers * OFFERS)
            .selectExpr(
                "named_struct('customer', id DIV %s, 'offer', int(id %% %1$s)) AS column"
                    .formatted(OFFERS),
                "floor(" + dice.uniform(1, "id", 0, budgets) + ") AS budget",
                dice.uniform(2, "id", 0, 1) + " AS worth",
                dice.uniform(3, "id", 0.5, 1.5) + " AS charge");
    double share = (double) customers / budgets;
    return new LpTables(
        true,
        offers.selectExpr("column", "worth AS cost", "0D AS lower", "1D AS upper"),
        offers
            .selectExpr(row("customer", "column.customer"), "column", "1D AS value")
            .union(offers.selectExpr(row("budget", "budget"), "column", "charge")),
        session
            .range(customers)
            .selectExpr(row("customer", "id"), "1D AS upper")
            .union(
                session
                    .range(budgets)
                    .selectExpr(
                        row("budget", "id"), dice.uniform(4, "id", 0.3 * share, 0.7 * share))));
  }

  private static String row(String kind, String id) {
    return "named_struct('kind', '%s', 'id', %s) AS row".formatted(kind, id);
  }
}
