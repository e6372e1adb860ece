package cleave.examples.bench.structured;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Capacity planning under uncertainty. The first stage builds five technologies at each site, under
 * a budget and a limit for each technology; the cheaper ones are less reliable. A scenario draws
 * the availabilities and the demands. Each site then supplies itself and the next three on a ring,
 * and what is missing is bought dearly.
 *
 * <p>The objective is the sum over the scenarios, not their mean, so that no cost is small enough
 * to slip through the check.
 */
final class TwoStageLp {
  private static final int TECHNOLOGIES = 5;
  private static final int HOPS = 4;
  private static final double LINE_CAPACITY = 40;
  private static final double SHORTAGE_PRICE = 30;
  private static final double TECHNOLOGY_LIMIT_PER_SITE = 40;
  private static final double BUDGET_PER_SITE = 650;

  /** The scenario in the keys of the first stage. */
  private static final String FIRST = "-1L";

  private final SparkSession session;
  private final Dice dice;
  private final int sites;
  private final long scenarios;

  private TwoStageLp(SparkSession session, long size, int border, Dice dice) {
    this.session = session;
    this.dice = dice;
    sites = border / TECHNOLOGIES;
    scenarios = size / ((HOPS + 1L) * sites);
  }

  static LpTables tables(SparkSession session, long size, int border, Dice dice) {
    TwoStageLp lp = new TwoStageLp(session, size, border, dice);
    return new LpTables(false, lp.variables(), lp.coefficients(), lp.constraints());
  }

  private Dataset<Row> variables() {
    String transmission = "1 + k * " + dice.uniform(1, "site, k", 0.5, 1.5);
    return grid(1, TECHNOLOGIES)
        .selectExpr(
            build() + " AS column",
            price() + " * " + scenarios + " AS cost",
            "0D AS lower",
            "double(NULL) AS upper")
        .union(
            grid(scenarios, HOPS)
                .selectExpr(send(), transmission, "0D", "if(k > 0, " + LINE_CAPACITY + "D, NULL)"))
        .union(grid(scenarios, 1).selectExpr(buy(), SHORTAGE_PRICE + "D", "0D", "NULL"));
  }

  private Dataset<Row> coefficients() {
    String outage =
        "(0.15D + 0.2D * k) * (%s + %s)"
            .formatted(
                dice.uniform(2, "scenario, k", 0, 0.5),
                dice.uniform(3, "scenario, site, k", 0, 0.5));
    Dataset<Row> built = grid(1, TECHNOLOGIES);
    Dataset<Row> sent = grid(scenarios, HOPS);
    return built
        .selectExpr(
            key("budget", FIRST, "0") + " AS row", build() + " AS column", price() + " AS value")
        .union(built.selectExpr(key("limit", FIRST, "k"), build(), "1D"))
        .union(grid(scenarios, TECHNOLOGIES).selectExpr(supply(), build(), outage + " - 1"))
        .union(sent.selectExpr(supply(), send(), "1D"))
        .union(sent.selectExpr(demand("(site + k) % " + sites), send(), "1D"))
        .union(grid(scenarios, 1).selectExpr(demand("site"), buy(), "1D"));
  }

  private Dataset<Row> constraints() {
    String amount =
        String.join(
            " * ",
            dice.uniform(4, "site", 50, 150),
            dice.uniform(5, "scenario", 0.7, 1.3),
            dice.uniform(6, "scenario, site", 0.8, 1.2));
    return session
        .range(1)
        .selectExpr(
            key("budget", FIRST, "0") + " AS row",
            "double(NULL) AS lower",
            BUDGET_PER_SITE * sites + "D AS upper")
        .union(
            session
                .range(TECHNOLOGIES)
                .selectExpr(
                    key("limit", FIRST, "id"), "NULL", TECHNOLOGY_LIMIT_PER_SITE * sites + "D"))
        .union(grid(scenarios, 1).selectExpr(supply(), "NULL", "0D"))
        .union(grid(scenarios, 1).selectExpr(demand("site"), amount, amount));
  }

  /** A line for each scenario, each site and each k below {@code perSite}. */
  private Dataset<Row> grid(long count, int perSite) {
    return session
        .range(count * sites * perSite)
        .selectExpr(
            "id DIV " + sites * perSite + " AS scenario",
            "id DIV " + perSite + " % " + sites + " AS site",
            "id % " + perSite + " AS k");
  }

  /** Of a unit of technology k at a site. */
  private String price() {
    return "(6 - 0.7D * k) * " + dice.uniform(7, "site, k", 0.9, 1.1);
  }

  private static String build() {
    return key("build", FIRST, "site * " + TECHNOLOGIES + " + k");
  }

  private static String send() {
    return key("send", "scenario", "site * " + HOPS + " + k");
  }

  private static String buy() {
    return key("buy", "scenario", "site");
  }

  private static String supply() {
    return key("supply", "scenario", "site");
  }

  private static String demand(String site) {
    return key("demand", "scenario", site);
  }

  private static String key(String kind, String scenario, String index) {
    return "named_struct('scenario', %s, 'kind', '%s', 'index', int(%s))"
        .formatted(scenario, kind, index);
  }
}
