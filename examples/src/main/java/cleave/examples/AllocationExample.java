package cleave.examples;

import cleave.KeyedProblem;
import cleave.KeyedSolution;
import cleave.internal.launch.EmbeddedSpark;
import cleave.internal.launch.ExitCode;
import java.util.concurrent.Callable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Command;

/** Chooses offers for customers under budgets, and reads what each budget is worth. */
@Command(
    name = "allocation",
    description = "Allocates offers under budgets, and prints the budgets' prices.")
final class AllocationExample implements Callable<Integer> {
  @Override
  public Integer call() {
    try (EmbeddedSpark spark = new EmbeddedSpark(null)) {
      Dataset<Row> offers = offers(spark.session(), 1000);
      Dataset<Row> budgets = budgets(spark.session());
      try (KeyedSolution solution = problem(offers, budgets).solve()) {
        System.out.println(solution);
        solution
            .variables()
            .filter("value > 0.001")
            .selectExpr("column.*", "round(value, 3) AS share")
            .orderBy("customer")
            .show(5);
        System.out.println("A price is the profit from one more unit of that budget.");
        prices(solution)
            .join(budgets, "channel")
            .selectExpr("channel", "amount", "round(spent, 1) AS spent", "round(price, 3) AS price")
            .orderBy("channel")
            .show();
        return ExitCode.of(solution.status());
      }
    }
  }

  /** A line of {@code customer, channel, expense, profit} for each way to reach each customer. */
  static Dataset<Row> offers(SparkSession session, int customers) {
    Dataset<Row> channels =
        session.sql(
            """
            SELECT * FROM VALUES ('email', 0.1D, 1), ('letter', 1D, 4), ('call', 4D, 9), ('visit', 20D, 25)
            AS channels(channel, expense, best)\
            """);
    return session
        .range(customers)
        .toDF("customer")
        .crossJoin(channels)
        .selectExpr(
            "customer",
            "channel",
            "expense",
            "best * pmod(hash(customer, channel), 10000) / 10000 AS profit");
  }

  static Dataset<Row> budgets(SparkSession session) {
    return session.sql(
        """
        SELECT * FROM VALUES ('email', 100D), ('letter', 250.5D), ('call', 750D), ('visit', 1010D)
        AS budgets(channel, amount)\
        """);
  }

  /** A row's key names a customer or a channel, and leaves the other blank. */
  static KeyedProblem problem(Dataset<Row> offers, Dataset<Row> budgets) {
    String offer = "struct(customer, channel) AS column";
    String ofCustomer = "struct(customer, '' AS channel) AS row";
    String ofBudget = "struct(-1L AS customer, channel) AS row";
    return KeyedProblem.maximize(offers.selectExpr(offer, "profit AS cost", "0 AS lower"))
        .withCoefficients(
            offers
                .selectExpr(ofCustomer, offer, "1 AS value")
                .union(offers.selectExpr(ofBudget, offer, "expense")))
        .withConstraints(
            offers
                .selectExpr(ofCustomer, "1 AS upper")
                .distinct()
                .union(budgets.selectExpr(ofBudget, "amount")));
  }

  /** The table of {@code channel, spent, price}. */
  static Dataset<Row> prices(KeyedSolution solution) {
    return solution
        .rows()
        .filter("row.channel <> ''")
        .selectExpr("row.channel", "value AS spent", "dual AS price");
  }
}
