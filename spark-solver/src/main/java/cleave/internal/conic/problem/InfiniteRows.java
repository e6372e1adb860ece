package cleave.internal.conic.problem;

import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.Triplets;
import cleave.internal.number.Bounds;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The inequalities whose b stands for infinity. Methods and checks see 0 ≤ 1 in their place. */
public final class InfiniteRows {
  private final ConicData given;
  private final int[] rows;

  public InfiniteRows(ConicData given) {
    this.given = given;
    RowSenses senses = RowSenses.of(given.cones(), given.b());
    rows =
        IntStream.range(0, given.rows())
            .filter(i -> Math.abs(given.b()[i]) >= Bounds.INFINITE)
            .filter(
                i -> Double.isInfinite(senses.lower()[i]) && Double.isInfinite(senses.upper()[i]))
            .toArray();
  }

  /** The problem with those rows emptied. */
  public ConicData emptied() {
    if (rows.length == 0) {
      return given;
    }
    double[] kept = with(Dense.filled(given.rows(), 1), i -> 0);
    Triplets entries = new Triplets();
    entries.add(0, 0, given.a().scaled(kept, Dense.filled(given.columns(), 1)));
    double[] b = with(given.b(), i -> Math.signum(given.b()[i]));
    return new ConicData(
        given.p(),
        given.c(),
        given.constant(),
        entries.toMatrix(given.rows(), given.columns()),
        b,
        given.cones());
  }

  /** A start for the emptied problem. */
  public ConicPoint emptied(ConicPoint point) {
    return new ConicPoint(
        point.x(), with(point.y(), i -> 0), with(point.s(), i -> Math.signum(given.b()[i])));
  }

  /**
   * A point of the emptied problem in the given one; {@code scale} is 0 for a certificate. NaN
   * stays.
   */
  public ConicPoint restored(ConicPoint point, double scale) {
    return new ConicPoint(
        point.x(),
        with(point.y(), i -> 0 * point.y()[i]),
        with(point.s(), i -> scale * given.b()[i] + 0 * point.s()[i]));
  }

  private double[] with(double[] values, IntToDoubleFunction replacement) {
    double[] copy = values.clone();
    Arrays.stream(rows).forEach(i -> copy[i] = replacement.applyAsDouble(i));
    return copy;
  }
}
