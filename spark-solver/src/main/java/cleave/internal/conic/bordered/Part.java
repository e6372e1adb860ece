package cleave.internal.conic.bordered;

import cleave.cone.Cone;
import cleave.core.Status;
import cleave.internal.conic.problem.Border;
import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.CompensatedSums;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.team.Team;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One copy's part of a problem in bounded form, as it is stored and sent. It follows the rules of a
 * {@link Border}.
 *
 * @param startX empty if this part has no start
 * @param startDuals of the columns and then the rows
 * @param slackRows in the leader's part, the shared row of each column after the shared ones
 */
public record Part(
    int sharedColumns,
    int sharedRows,
    SparseMatrix p,
    double[] c,
    SparseMatrix a,
    double[] lower,
    double[] upper,
    List<Cone> cones,
    double[] startX,
    double[] startDuals,
    int[] slackRows)
    implements Serializable {

  /** What a block holds. */
  public interface Holder extends Serializable {
    Part part();
  }

  public int columns() {
    return c.length;
  }

  /** A copy's problem as it can be sent, with a point as its start. */
  public static Part of(BoundedProblem own, BoundedPoint point) {
    return new Part(
        own.border().columns(),
        own.border().rows(),
        own.p(),
        own.c(),
        own.a(),
        own.lower(),
        own.upper(),
        own.cones(),
        point.x(),
        point.duals(),
        new int[0]);
  }

  public int rowsInCones() {
    return cones.stream().mapToInt(Cone::size).sum();
  }

  /** Only the leader counts the objective's constant. */
  public BoundedProblem problem(Team team, double constant) {
    Border border = new Border(team, sharedColumns, sharedRows);
    return new BoundedProblem(p, c, team.leads() ? constant : 0, a, lower, upper, cones, border);
  }

  /** Whether some lower bound exceeds its upper one. */
  public boolean crossed() {
    return IntStream.range(0, lower.length).anyMatch(k -> lower[k] > upper[k]);
  }

  /** Collective: the start, if any part has one. The shared values are the leader's. */
  public Optional<BoundedPoint> start(Border border) {
    if (!border.team().any(startX.length > 0)) {
      return Optional.empty();
    }
    double[] x = Arrays.copyOf(startX, columns());
    double[] duals = Arrays.copyOf(startDuals, lower.length);
    border.team().merge(x, 0, sharedColumns, Double::sum);
    border.team().merge(duals, columns(), sharedRows, Double::sum);
    double[] rows = a.times(x);
    border.gatherRows(rows);
    for (int k = 0; k < slackRows.length; k++) {
      x[sharedColumns + k] = rows[slackRows[k]];
    }
    return Optional.of(new BoundedPoint(Status.OPTIMAL, x, duals));
  }

  /** Collective: x with the shared columns inside their bounds, which are the leader's own rows. */
  public double[] confined(Border border, double[] x) {
    double[] inside = x.clone();
    if (border.team().leads()) {
      a.forEach(
          (i, j, value) -> {
            if (i >= sharedRows) {
              inside[j] = Math.max(lower[columns() + i], Math.min(upper[columns() + i], x[j]));
            }
          });
    }
    border.team().merge(inside, 0, sharedColumns, (leaders, own) -> leaders);
    return inside;
  }

  /** Collective: the values and duals at a point. A certificate's other half is NaN. */
  public PartValues values(Border border, Status status, double[] x, double[] duals) {
    CompensatedSums rows =
        new CompensatedSums(a.rows())
            .addProduct(1, a, x)
            .gather(border.team(), 0, sharedRows, false);
    double[] values = Arrays.copyOf(x, lower.length);
    System.arraycopy(rows.values(), 0, values, x.length, a.rows());
    double[] none =
        status == Status.INFEASIBLE || status == Status.UNBOUNDED
            ? Dense.filled(values.length, Double.NaN)
            : values;
    return new PartValues(
        status == Status.INFEASIBLE ? none : values, status == Status.UNBOUNDED ? none : duals);
  }
}
