package cleave.internal.graph.smooth;

import cleave.internal.device.Kernels;
import cleave.internal.linear.Cholesky;
import java.util.Arrays;

/** The part UU' of a model D + UU' with D diagonal. All its work is in the few dimensions of U. */
final class LowRankPart {
  private final Kernels kernels = Kernels.best();
  private final double[][] u;
  private final double[] inverse;
  private final KinkedTerms g;
  private final int n;
  private final int rank;

  /** D⁻¹ on the face's free columns and 0 elsewhere, and the factor of I + U'D⁻¹U under it. */
  private final double[] freeInverse;

  private final Cholesky onFace;

  private final double[] work;

  /** Takes U's columns, and D⁻¹. */
  LowRankPart(double[][] u, double[] inverse, KinkedTerms g) {
    this.u = u;
    this.inverse = inverse;
    this.g = g;
    this.n = inverse.length;
    this.rank = u.length;
    this.freeInverse = new double[n];
    this.onFace = new Cholesky(rank, 1);
    this.work = new double[n];
  }

  void restrict(Face face) {
    Arrays.setAll(freeInverse, j -> face.free(j) ? inverse[j] : 0);
    factor(freeInverse, onFace);
  }

  /** Turns D⁻¹q into (D + UU')⁻¹q on the free columns, by Woodbury's identity. */
  void correct(double[] z) {
    double[] t = transposeTimes(z);
    onFace.solve(t);
    subtract(t, z);
  }

  /** Takes from a gradient's change, on the free columns, what these columns' moves caused. */
  void withdraw(int[] columns, double[] step, Face face, double[] change) {
    for (double[] vector : u) {
      double moved = 0;
      for (int j : columns) {
        moved += vector[j] * step[j];
      }
      if (moved != 0) {
        kernels.axpy(-moved, vector, 0, change, 0, n);
      }
    }
    face.mask(change);
  }

  /**
   * Moves a target to the nearest point, in the model's norm, at which each free column is on its
   * piece. That is Newton's method on the dual, whose variable t is U' times the move.
   */
  void project(SmoothPoint from, Face face, double[] target) {
    double[] wanted = target.clone();
    double[] loose = new double[n];
    double[] t = new double[rank];
    Cholesky factor = new Cholesky(rank, 1);
    double value = place(from, face, wanted, t, target, loose);
    for (int round = 0; round < SmoothTuning.PROJECTION_ROUNDS && value > 0; round++) {
      kernels.combine(1, target, -1, wanted, work, 0, n);
      double[] slope = transposeTimes(work);
      kernels.axpy(-1, t, 0, slope, 0, rank);
      double[] step = slope.clone();
      factor(loose, factor);
      factor.solve(step);
      if (!(kernels.dot(slope, 0, step, 0, rank) > SmoothTuning.PROJECTED * value)) {
        break;
      }
      double before = value;
      kernels.axpy(1, step, 0, t, 0, rank);
      value = place(from, face, wanted, t, target, loose);
      for (double back = 0.5; value < before && back > SmoothTuning.PROJECTED; back /= 2) {
        kernels.axpy(-back, step, 0, t, 0, rank);
        value = place(from, face, wanted, t, target, loose);
      }
    }
  }

  /** Writes the point for this t, and D⁻¹ on its unstopped columns. Returns the dual's value. */
  private double place(
      SmoothPoint from, Face face, double[] wanted, double[] t, double[] point, double[] loose) {
    System.arraycopy(wanted, 0, point, 0, n);
    subtract(t, point);
    double value = -kernels.dot(t, 0, t, 0, rank) / 2;
    for (int j = 0; j < n; j++) {
      double placed = face.free(j) ? g.onPiece(j, from.slope[j], point[j]) : point[j];
      loose[j] = placed == point[j] ? freeInverse[j] : 0;
      point[j] = placed;
      work[j] = placed - wanted[j];
      value += work[j] == 0 ? 0 : work[j] * work[j] / inverse[j] / 2;
    }
    return value + kernels.dot(t, 0, transposeTimes(work), 0, rank);
  }

  private void factor(double[] weights, Cholesky factor) {
    double[] matrix = new double[rank * rank];
    for (int k = 0; k < rank; k++) {
      kernels.multiply(u[k], weights, work, 0, n);
      for (int i = k; i < rank; i++) {
        matrix[k * rank + i] = kernels.dot(work, 0, u[i], 0, n);
      }
    }
    double[] ones = new double[rank];
    Arrays.fill(ones, 1);
    factor.factor(matrix, ones);
  }

  private double[] transposeTimes(double[] vector) {
    return Arrays.stream(u).mapToDouble(column -> kernels.dot(column, 0, vector, 0, n)).toArray();
  }

  /** z −= D⁻¹Ut on the free columns. */
  private void subtract(double[] t, double[] z) {
    Arrays.fill(work, 0);
    for (int k = 0; k < rank; k++) {
      kernels.axpy(t[k], u[k], 0, work, 0, n);
    }
    kernels.multiply(work, freeInverse, work, 0, n);
    kernels.axpy(-1, work, 0, z, 0, n);
  }
}
