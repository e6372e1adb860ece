package cleave.internal.conic.finish;

import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.problem.RowSenses;
import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.CompensatedSums;
import cleave.internal.linear.sparse.SparseMatrix;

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
    slacks = new CompensatedSums(data.rows()).add(1, data.b()).addProduct(-1, data.a(), point.x());
    gradient =
        new CompensatedSums(data.columns())
            .add(1, data.c())
            .addTransposed(data.p(), point.x())
            .addTransposed(data.a(), point.y());
  }

  /** Whether any one residual may be worth more than this share of the objective. */
  static boolean exceeds(ConicData data, ConicPoint point, double tolerance) {
    double value = data.objective().at(point.x());
    double unit = Math.min(1, Math.max(Dense.largest(data.c()), Dense.largest(data.p().values())));
    double size = unit + Math.min(Math.abs(value), Math.abs(value - data.constant()));
    HiddenError error = new HiddenError(data, point);
    for (int j = 0; j < data.columns(); j++) {
      if (Math.max(error.ofRows(j), error.ofColumn(j)) > tolerance * size) {
        return true;
      }
    }
    return false;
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

  /** The worth of mending this column by the duals or, if they are too small, by moving it. */
  private double ofColumn(int j) {
    SparseMatrix a = data.a();
    double residual = gradient.value(j);
    double share = beyondTrust(residual, gradient.terms(j));
    if (share == 0) {
      return 0;
    }
    double worth = 0;
    double room = Double.POSITIVE_INFINITY;
    double borne = 0;
    for (int k = a.starts()[j]; k < a.starts()[j + 1]; k++) {
      int i = a.indices()[k];
      worth = Math.max(worth, share * Math.abs(point.y()[i]) * slacks.terms(i));
      borne += Math.abs(a.values()[k] * point.y()[i]);
      double heading = -a.values()[k] * Math.signum(residual);
      boolean blocks =
          senses.lower()[i] < senses.upper()[i]
              && heading != 0
              && Double.isFinite((heading > 0 ? senses.upper() : senses.lower())[i]);
      room = blocks ? Math.min(room, Math.max(0, slacks.value(i) / heading)) : room;
    }
    boolean curved = data.p().starts()[j] < data.p().starts()[j + 1];
    return curved || Math.abs(residual) <= 2 * borne ? worth : Math.abs(residual) * room;
  }

  private static double beyondTrust(double residual, double terms) {
    return Math.abs(residual) > FinishTuning.TRUSTED * terms ? Math.abs(residual) / terms : 0;
  }
}
