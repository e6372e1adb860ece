package cleave.examples.bench.structured;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Each shop gets exactly its demand from ten of the depots, at the least cost of distance and
 * handling. A depot holds a little more than it would ship if all shops split their demands evenly.
 * So the LP is feasible, and the cheap depots run out.
 */
final class TransportLp {
  private static final int ROUTES = 10;
  private static final String SHOP = "concat('shop-', lpad(shop, 10, '0'))";
  private static final String DEPOT = "concat('depot-', depot)";

  private TransportLp() {}

  static LpTables tables(SparkSession session, long size, int depots, Dice dice) {
    long shops = size / ROUTES;
    // Whole demands have the same sum in any order.
    String demand = "floor(" + dice.uniform(1, "shop", 10, 100) + ")";
    Dataset<Row> routes =
        session
            .range(shops * ROUTES)
            .selectExpr(
                "id DIV " + ROUTES + " AS shop",
                dice.inTenth(2, "id", "id % " + ROUTES, depots) + " AS depot");
    String column = "named_struct('shop', %s, 'depot', %s) AS column".formatted(SHOP, DEPOT);
    String cost =
        "sqrt(%s + %s) + %s AS cost"
            .formatted(
                squaredOffset(dice, 3), squaredOffset(dice, 5), dice.uniform(7, "depot", 0, 0.5));
    Dataset<Row> demands =
        session
            .range(shops)
            .toDF("shop")
            .selectExpr(SHOP + " AS row", "double(" + demand + ") AS lower")
            .selectExpr("row", "lower", "lower AS upper");
    Dataset<Row> capacities =
        routes
            .selectExpr("depot", demand + " AS demand")
            .groupBy("depot")
            .sum("demand")
            .toDF("depot", "reach")
            .selectExpr(
                DEPOT, "NULL", "reach / " + ROUTES + " * " + dice.uniform(8, "depot", 1.05, 1.45));
    return new LpTables(
        false,
        routes.selectExpr(column, cost, "0D AS lower"),
        routes
            .selectExpr(SHOP + " AS row", column, "1D AS value")
            .union(routes.selectExpr(DEPOT, column, "1D")),
        demands.union(capacities));
  }

  /** Along one side of the unit square, in which shops and depots lie. Uses two streams. */
  private static String squaredOffset(Dice dice, int stream) {
    return "pow(%s - %s, 2)"
        .formatted(dice.uniform(stream, "shop", 0, 1), dice.uniform(stream + 1, "depot", 0, 1));
  }
}
