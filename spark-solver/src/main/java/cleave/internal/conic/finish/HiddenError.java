package cleave.internal.conic.finish;

import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.problem.RowSenses;
import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.CompensatedSums;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.team.Team;
import java.util.stream.IntStream;

/**
 * What the residuals of an LP's or a QP's point may be worth, beyond their worth at its own x and
 * y. An equation that is off by a share of its terms is mended by changing its unknowns by that
 * share. That is nothing if they are noise, but much if a trace coefficient makes the terms small.
 * It is an estimate, which no scaling of rows or columns changes, and not a bound.
 */
final class HiddenError {
  private final ConicData data;
  private final ConicPoint point;
  private final RowSenses senses;

  /** b − Ax. */
  private final CompensatedSums slacks;

  /** Px + A'y + c. */
  private final CompensatedSums gradient;

  private HiddenError(ConicData data, ConicPoint point) {
    this.data = data;
    this.point = point;
    senses = RowSenses.of(data.cones(), data.b());
    slacks =
        new CompensatedSums(data.rows())
            .add(1, data.b())
            .addProduct(-1, data.a(), point.x())
            .gather(data.team(), 0, data.border().rows(), true);
    gradient =
        new CompensatedSums(data.columns())
            .add(1, data.c())
            .addTransposed(data.p(), point.x())
            .addTransposed(data.a(), point.y())
            .gather(data.team(), 0, data.border().columns(), true);
  }

  /** Collective: whether any one residual may be worth more than this share of the objective. */
  static boolean exceeds(ConicData data, ConicPoint point, double tolerance) {
    Team team = data.team();
    double[] sums = team.sums(data.objective().at(point.x()), data.constant());
    double unit =
        Math.min(1, team.max(Math.max(Dense.largest(data.c()), Dense.largest(data.p().values()))));
    double most = tolerance * (unit + Math.min(Math.abs(sums[0]), Math.abs(sums[0] - sums[1])));
    HiddenError error = new HiddenError(data, point);
    boolean columns = error.ofColumns(most);
    return team.any(
        columns || IntStream.range(0, data.columns()).anyMatch(j -> error.ofRows(j) > most));
  }

  /**
   * Collective: whether mending a column, by the duals or else by moving it, is worth this much.
   */
  private boolean ofColumns(double most) {
    int n = data.columns();
    double[] worth = new double[n];
    double[] room = Dense.filled(n, Double.POSITIVE_INFINITY);
    double[] borne = new double[n];
    IntStream.range(0, n).forEach(j -> measureColumn(j, worth, room, borne));
    data.team().merge(room, 0, data.border().columns(), Math::min);
    data.team().merge(borne, 0, data.border().columns(), Double::sum);
    return IntStream.range(0, n)
        .filter(j -> beyondTrust(gradient.value(j), gradient.terms(j)) > 0)
        .anyMatch(
            j -> {
              double residual = Math.abs(gradient.value(j));
              return (residual <= 2 * borne[j] ? worth[j] : residual * room[j]) > most;
            });
  }

  /** The worth of moving this column to mend the worst of its rows. */
  private double ofRows(int j) {
    SparseMatrix a = data.a();
    double share = 0;
    for (int k = a.starts()[j]; k < a.starts()[j + 1]; k++) {
      int i = a.indices()[k];
      double slack = slacks.value(i);
      boolean violated = Double.isFinite((slack < 0 ? senses.upper() : senses.lower())[i]);
      share = Math.max(share, violated ? beyondTrust(slack, slacks.terms(i)) : 0);
    }
    return share * Math.abs(point.x()[j]) * gradient.terms(j);
  }

  /** What changing the duals is worth, how far the column can move, and how much its duals bear. */
  private void measureColumn(int j, double[] worth, double[] room, double[] borne) {
    SparseMatrix a = data.a();
    double residual = gradient.value(j);
    double share = beyondTrust(residual, gradient.terms(j));
    // Curvature bears any residual.
    borne[j] = data.p().starts()[j] < data.p().starts()[j + 1] ? Double.POSITIVE_INFINITY : 0;
    for (int k = a.starts()[j]; k < a.starts()[j + 1]; k++) {
      int i = a.indices()[k];
      worth[j] = Math.max(worth[j], share * Math.abs(point.y()[i]) * slacks.terms(i));
      borne[j] += Math.abs(a.values()[k] * point.y()[i]);
      double heading = -a.values()[k] * Math.signum(residual);
      boolean blocks =
          senses.lower()[i] < senses.upper()[i]
              && heading != 0
              && Double.isFinite((heading > 0 ? senses.upper() : senses.lower())[i]);
      room[j] = blocks ? Math.min(room[j], Math.max(0, slacks.value(i) / heading)) : room[j];
    }
  }

  private static double beyondTrust(double residual, double terms) {
    return Math.abs(residual) > FinishTuning.TRUSTED * terms ? Math.abs(residual) / terms : 0;
  }
}
