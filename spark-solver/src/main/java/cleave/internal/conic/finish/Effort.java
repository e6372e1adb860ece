package cleave.internal.conic.finish;

import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.linear.sparse.SparseLu;
import cleave.internal.linear.sparse.SparseMatrix;
import java.util.function.Consumer;

/** The operations that pivoting may still spend. */
final class Effort {
  private final Runnable heartbeat;
  private final Consumer<BoundedPoint> log;
  private long left;
  private long leftWhenLogged;

  Effort(long operations, Runnable heartbeat, Consumer<BoundedPoint> log) {
    this.left = operations;
    this.heartbeat = heartbeat;
    this.log = log;
    leftWhenLogged = operations;
  }

  void spend(long operations) {
    left -= operations;
    heartbeat.run();
  }

  /** Logs the point if much has been spent since the last. */
  void reach(BoundedPoint point) {
    if (leftWhenLogged - left >= FinishTuning.LOGGED_WORK) {
      leftWhenLogged = left;
      log.accept(point);
    }
  }

  boolean spent() {
    return left <= 0;
  }

  /** A factor that is cut short is singular. */
  SparseLu factor(SparseMatrix matrix, double cancellation) {
    SparseLu factor = new SparseLu(matrix, cancellation, left, heartbeat);
    spend(factor.work());
    return factor;
  }
}
