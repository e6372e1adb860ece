package cleave.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import cleave.KeyedSolution;
import cleave.core.Status;
import cleave.internal.launch.EmbeddedSpark;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.Test;

public class AllocationExampleTest {
  /**
   * At optimal prices, the budgets' worth and each customer's best net offer add up to the profit.
   */
  @Test
  public void thePricesExplainTheWholeProfit() {
    try (EmbeddedSpark spark = TinySpark.create()) {
      Dataset<Row> offers = AllocationExample.offers(spark.session(), 400);
      Dataset<Row> budgets = AllocationExample.budgets(spark.session());
      try (KeyedSolution solution = AllocationExample.problem(offers, budgets).solve()) {
        assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
        Map<String, Double> prices = new HashMap<>();
        double worth = 0;
        for (Row line :
            AllocationExample.prices(solution).join(budgets, "channel").collectAsList()) {
          double price = line.getDouble(2);
          assertThat(line.getDouble(1)).isLessThan(line.getDouble(3) * (1 + 1e-6));
          assertThat(price).isGreaterThan(-1e-9);
          prices.put(line.getString(0), price);
          worth += price * line.getDouble(3);
        }
        double[] best = new double[400];
        for (Row offer : offers.collectAsList()) {
          int customer = (int) offer.getLong(0);
          double price = Objects.requireNonNull(prices.get(offer.getString(1)));
          best[customer] =
              Math.max(best[customer], offer.getDouble(3) - price * offer.getDouble(2));
        }
        assertThat(worth).isGreaterThan(100);
        assertThat(solution.objective())
            .isCloseTo(worth + Arrays.stream(best).sum(), withinPercentage(0.02));
      }
    }
  }
}
