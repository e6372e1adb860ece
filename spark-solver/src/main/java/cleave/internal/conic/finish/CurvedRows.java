package cleave.internal.conic.finish;

import cleave.cone.Cone;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** The curved cones of a problem, for vectors with an entry for each of their rows. */
final class CurvedRows {
  private final List<Cone> cones;
  private final int[] starts;

  /** For each cone, the sizes that its data suggests for its slacks and for its duals. */
  final double[] slackSizes;

  final double[] dualSizes;

  CurvedRows(BoundedProblem problem) {
    cones = problem.cones();
    starts = new int[cones.size() + 1];
    slackSizes = new double[cones.size()];
    dualSizes = new double[cones.size()];
    SparseMatrix byRow = problem.a().transpose();
    int first = problem.firstInCone();
    double[] curvature = problem.p().columnNorms();
    double cost = Math.max(Dense.largest(problem.c()), Dense.largest(curvature));
    for (int k = 0; k < cones.size(); k++) {
      starts[k + 1] = starts[k] + cones.get(k).size();
      int from = byRow.starts()[first - problem.columns() + starts[k]];
      int to = byRow.starts()[first - problem.columns() + starts[k + 1]];
      double entry = 0;
      double logs = 0;
      int priced = 0;
      for (int at = from; at < to; at++) {
        entry = Math.max(entry, Math.abs(byRow.values()[at]));
        double price = Math.abs(problem.c()[byRow.indices()[at]] / byRow.values()[at]);
        if (price > 0 && Double.isFinite(price)) {
          logs += Math.log(price);
          priced++;
        }
      }
      double b =
          Math.sqrt(
              Dense.dot(
                  problem.upper(), problem.upper(), first + starts[k], first + starts[k + 1]));
      entry = entry > 0 ? entry : b > 0 ? b : 1;
      slackSizes[k] = b > 0 ? b : entry;
      dualSizes[k] = priced > 0 ? Math.exp(logs / priced) : (cost > 0 ? cost : 1) / entry;
    }
  }

  int count() {
    return cones.size();
  }

  /** Each cone's value on all of its rows. */
  double[] each(IntToDoubleFunction ofCone) {
    double[] values = new double[starts[count()]];
    for (int k = 0; k < count(); k++) {
      Arrays.fill(values, starts[k], starts[k + 1], ofCone.applyAsDouble(k));
    }
    return values;
  }

  double norm(double[] v, int cone) {
    return Math.sqrt(Dense.dot(v, v, starts[cone], starts[cone + 1]));
  }

  /** The nearest point of the cones. */
  double[] nearest(double[] v) {
    double[] projected = v.clone();
    for (int k = 0; k < count(); k++) {
      cones.get(k).project(projected, starts[k]);
    }
    return projected;
  }

  /** The nearest point of the dual cones. */
  double[] nearestDual(double[] v) {
    double[] projected = v.clone();
    for (int k = 0; k < count(); k++) {
      cones.get(k).projectDual(projected, starts[k]);
    }
    return projected;
  }
}
