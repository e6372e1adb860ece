package cleave.internal.conic.problem;

import cleave.cone.Cone;
import cleave.internal.linear.Dense;
import cleave.internal.number.Bounds;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What each row of b − Ax ∈ K asks of its Ax. A row that stands alone is in one of the four cones
 * of the line; projecting ±1 tells which, also for a user's own cone.
 *
 * @param lower the least Ax of each row; b for a row in a curved cone
 * @param curved the rows in cones that are not separable
 */
public record RowSenses(double[] lower, double[] upper, BitSet curved) {
  public static RowSenses of(List<Cone> cones, double[] b) {
    double[] lower = Dense.filled(b.length, 1);
    double[] upper = Dense.filled(b.length, -1);
    BitSet curved = new BitSet();
    int from = 0;
    for (Cone cone : cones) {
      if (cone.separable()) {
        cone.project(lower, from);
        cone.project(upper, from);
      } else {
        curved.set(from, from + cone.size());
      }
      from += cone.size();
    }
    for (int i = 0; i < b.length; i++) {
      boolean fixed = curved.get(i) || (lower[i] == 0 && upper[i] == 0);
      lower[i] = fixed ? b[i] : lower[i] == 0 ? Bounds.lower(b[i]) : Double.NEGATIVE_INFINITY;
      upper[i] = fixed ? b[i] : upper[i] == 0 ? Bounds.upper(b[i]) : Double.POSITIVE_INFINITY;
    }
    return new RowSenses(lower, upper, curved);
  }

  public boolean linear(int row) {
    return !curved.get(row);
  }

  /** The linear rows that ask anything. */
  IntStream linearRows() {
    return IntStream.range(0, lower.length)
        .filter(i -> linear(i) && (Double.isFinite(lower[i]) || Double.isFinite(upper[i])));
  }

  IntStream curvedRows() {
    return curved.stream();
  }

  /** The least v for which the row allows Ax = factor·v. */
  double least(int row, double factor) {
    return (factor > 0 ? lower : upper)[row] / factor + 0.0;
  }

  double most(int row, double factor) {
    return (factor > 0 ? upper : lower)[row] / factor + 0.0;
  }
}
