package cleave.internal.graph.smooth;

import cleave.internal.device.Kernels;
import cleave.internal.linear.SubsetCholesky;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The model's dense part P, over some columns. It solves with the columns that are off their kinks,
 * and minimises the model together with g's rays by an active-set method. Its arrays have an entry
 * for each of those columns.
 */
final class GramBlock {
  private final Kernels kernels = Kernels.best();
  private final int[] columns;
  private final int size;
  private final double[] matrix;
  private final KinkedTerms g;
  private final SubsetCholesky factor;
  private final int rounds;

  private final double[] point;
  private final double[] gradient;
  private final double[] slope;
  private final double[] direction;
  private final double[] turn;

  /** Takes both triangles of P; a minimisation may take so many Newton steps. */
  GramBlock(int[] columns, double[] matrix, KinkedTerms g, int rounds) {
    this.columns = columns;
    this.size = columns.length;
    this.matrix = matrix;
    this.g = g;
    this.rounds = rounds;
    this.factor = new SubsetCholesky(size, matrix);
    this.point = new double[size];
    this.gradient = new double[size];
    this.slope = new double[size];
    this.direction = new double[size];
    this.turn = new double[size];
  }

  void restrict(Face face) {
    factor.select(k -> face.free(columns[k]));
  }

  /** Adds a multiple of P's column for column j to the free entries of a whole vector. */
  void addColumn(int j, double multiple, Face face, double[] sum) {
    int at = Arrays.binarySearch(columns, j) * size;
    for (int k = 0; k < size; k++) {
      sum[columns[k]] += face.free(columns[k]) ? multiple * matrix[at + k] : 0;
    }
  }

  /** Replaces these columns' entries of q by those of P⁻¹q. */
  void solve(double[] q) {
    Arrays.setAll(direction, k -> q[columns[k]]);
    factor.solve(direction);
    for (int k = 0; k < size; k++) {
      q[columns[k]] = direction[k];
    }
  }

  /**
   * Takes a target that minimises a model with the Hessian P/step while each column stays on the
   * line of its piece, or held. Moves it towards the minimum with g's true rays and bounds.
   *
   * @param pull the model's gradient at {@code from}, for the held columns
   * @param whole whether P tells how the move to the target changes that gradient
   * @param careful whether to set out from {@code from}. Stopping the target's columns at their
   *     kinks usually takes fewer steps, but may raise the model by more than those steps regain
   */
  void respectKinks(
      SmoothPoint from,
      Face face,
      IntToDoubleFunction pull,
      boolean whole,
      boolean careful,
      double step,
      double[] target) {
    Arrays.setAll(point, k -> target[columns[k]]);
    Arrays.setAll(direction, k -> point[k] - from.x[columns[k]]);
    for (int k = 0; k < size; k++) {
      int j = columns[k];
      gradient[k] =
          face.free(j)
              ? -step * from.slope[j]
              : step * pull.applyAsDouble(j)
                  + (whole ? kernels.dot(matrix, k * size, direction, 0, size) : 0);
    }
    boolean crossed = false;
    for (int k = 0; k < size; k++) {
      int j = columns[k];
      crossed |=
          face.free(j) && move(k, careful ? from.x[j] : g.onPiece(j, from.slope[j], point[k]));
    }
    boolean settled = !crossed;
    for (int round = 0; round < rounds; round++) {
      if (settled && !release(step)) {
        break;
      }
      settled = newtonStep(step);
    }
    for (int k = 0; k < size; k++) {
      target[columns[k]] = point[k];
    }
  }

  private boolean move(int k, double to) {
    double change = to - point[k];
    if (change != 0) {
      kernels.axpy(change, matrix, k * size, gradient, 0, size);
      point[k] = to;
    }
    return change != 0;
  }

  /** A coordinate step on each held column; true if any moved. */
  private boolean release(double step) {
    boolean moved = false;
    for (int k = 0; k < size; k++) {
      int j = columns[k];
      if (!g.inside(j, point[k])) {
        double inverse = 1 / matrix[k * size + k];
        moved |= move(k, g.prox(j, point[k] - inverse * gradient[k], step * inverse));
      }
    }
    return moved;
  }

  /**
   * Follows the Newton direction on the free columns, leaving each behind at the end of its piece,
   * for as long as the model falls. True if it met no such end.
   */
  private boolean newtonStep(double step) {
    factor.select(k -> g.inside(columns[k], point[k]));
    for (int k = 0; k < size; k++) {
      slope[k] = g.inside(columns[k], point[k]) ? g.slope(columns[k], point[k], 0) : 0;
      direction[k] = -gradient[k] - step * slope[k];
    }
    factor.solve(direction);
    Arrays.fill(turn, 0);
    for (int k = 0; k < size; k++) {
      if (direction[k] != 0) {
        kernels.axpy(direction[k], matrix, k * size, turn, 0, size);
      }
    }
    for (boolean first = true; ; first = false) {
      double fall =
          -kernels.dot(gradient, 0, direction, 0, size)
              - step * kernels.dot(slope, 0, direction, 0, size);
      double length = fall / kernels.dot(direction, 0, turn, 0, size);
      if (!(fall > 0 && length > 0 && Double.isFinite(length))) {
        return first;
      }
      int stopped = advance(length);
      if (stopped < 0) {
        return first;
      }
      kernels.axpy(-direction[stopped], matrix, stopped * size, turn, 0, size);
      direction[stopped] = 0;
    }
  }

  /** Goes this far, or until a column ends its piece; returns that column, or −1. */
  private int advance(double most) {
    double length = most;
    int stopped = -1;
    double end = 0;
    for (int k = 0; k < size; k++) {
      double to = point[k] + length * direction[k];
      double allowed = direction[k] == 0 ? to : g.onPiece(columns[k], slope[k], to);
      if (allowed != to) {
        length = (allowed - point[k]) / direction[k];
        stopped = k;
        end = allowed;
      }
    }
    for (int k = 0; k < size; k++) {
      if (direction[k] != 0) {
        double to = point[k] + length * direction[k];
        point[k] = k == stopped ? end : g.onPiece(columns[k], slope[k], to);
      }
    }
    kernels.axpy(length, turn, 0, gradient, 0, size);
    return stopped;
  }
}
