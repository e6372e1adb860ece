package cleave.examples.bench.structured;

import cleave.core.InputException;
import java.util.Locale;
import org.apache.spark.sql.SparkSession;

/** The generated LPs. */
public enum LpFamily {
  ALLOCATION(200, 1, 1),
  TRANSPORT(100, 10, 1),
  TWO_STAGE(50, 20, 2),
  TALL(1000, 10, 10);

  private static final int LEAST_SIZE = 100;

  private final int usualBorder;
  private final int leastBorder;
  private final int leastSizePerBorder;

  LpFamily(int usualBorder, int leastBorder, int leastSizePerBorder) {
    this.usualBorder = usualBorder;
    this.leastBorder = leastBorder;
    this.leastSizePerBorder = leastSizePerBorder;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The default number of budgets, depots, first-stage variables or columns. */
  public int usualBorder() {
    return usualBorder;
  }

  /** Throws {@link InputException} unless the family has an LP of this shape. */
  public void require(long size, int border) {
    if (border < leastBorder) {
      throw new InputException(label() + " needs a --border of at least " + leastBorder);
    }
    long least = Math.max(LEAST_SIZE, (long) leastSizePerBorder * border);
    if (size < least) {
      throw new InputException(
          label() + " with a border of " + border + " needs a --size of at least " + least);
    }
  }

  /** The LP with about {@code size} variables, or for {@link #TALL} that many rows. */
  public LpTables tables(SparkSession session, long size, int border, int seed) {
    require(size, border);
    Dice dice = new Dice(seed);
    return switch (this) {
      case ALLOCATION -> AllocationLp.tables(session, size, border, dice);
      case TRANSPORT -> TransportLp.tables(session, size, border, dice);
      case TWO_STAGE -> TwoStageLp.tables(session, size, border, dice);
      case TALL -> TallLp.tables(session, size, border, dice);
    };
  }
}
