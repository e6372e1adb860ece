package cleave.internal.conic.interior;

import cleave.cone.BoxCone;
import cleave.cone.Cone;
import cleave.cone.DualCone;
import cleave.cone.ExponentialCone;
import cleave.cone.NonNegativeCone;
import cleave.cone.PowerCone;
import cleave.cone.RotatedCone;
import cleave.cone.SecondOrderCone;
import cleave.cone.SemidefiniteCone;
import cleave.cone.ZeroCone;
import cleave.core.InputException;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.linear.sparse.Triplets;
import java.util.ArrayList;
import java.util.List;

/**
 * A problem restated in the cones that have a {@link ConeBlock}. Each other cone is the preimage of
 * those under a linear map T, so the new rows are T(b − Ax) and the old duals are T'z.
 */
final class StandardForm {
  private final ConicData original;
  private final List<Cone> cones = new ArrayList<>();
  private final Triplets entries;
  private final SparseMatrix map;
  private final ConicData data;

  /** For each original cone, its first row here if its slack is copied back, or else −1. */
  private final int[] copiedFrom;

  /** Whether T is the identity, which is not stored. */
  private final boolean same;

  private int rows;

  StandardForm(ConicData original) {
    this.original = original;
    same = original.cones().stream().allMatch(StandardForm::isNative);
    entries = new Triplets(same ? 0 : original.rows());
    copiedFrom = new int[original.cones().size()];
    int from = 0;
    int index = 0;
    for (Cone cone : original.cones()) {
      copiedFrom[index++] = isNative(cone) && !cone.separable() ? rows : -1;
      restate(cone, from);
      from += cone.size();
    }
    map = same ? SparseMatrix.zero(0, 0) : entries.toMatrix(rows, original.rows());
    data =
        new ConicData(
            original.p(),
            original.c(),
            original.constant(),
            same ? original.a() : product(map, original.a()),
            mapped(original.b()),
            cones,
            original.border());
  }

  static boolean supports(Cone cone) {
    Cone primal = cone instanceof DualCone ? cone.dual() : cone;
    return isNative(primal) || primal instanceof RotatedCone || cone instanceof BoxCone;
  }

  ConicData data() {
    return data;
  }

  /** A point of the embedding in the original rows. */
  ConicPoint restore(ConicPoint point, double tau) {
    double[] s = Dense.times(tau, original.b());
    original.a().addProduct(-1, point.x(), s);
    int from = 0;
    int index = 0;
    for (Cone cone : original.cones()) {
      int source = copiedFrom[index++];
      if (source >= 0) {
        System.arraycopy(point.s(), source, s, from, cone.size());
      } else {
        cone.project(s, from);
      }
      from += cone.size();
    }
    return new ConicPoint(point.x(), same ? point.y() : map.transposeTimes(point.y()), s);
  }

  /** A warm start in the new rows and cones. Its duals are exact where T is orthogonal. */
  ConicPoint restate(ConicPoint start) {
    ConicPoint point = new ConicPoint(start.x(), mapped(start.y()), mapped(start.s()));
    data.project(point.s());
    data.projectDual(point.y());
    return point;
  }

  private double[] mapped(double[] v) {
    return same ? v.clone() : map.times(v);
  }

  private static boolean isNative(Cone cone) {
    return cone instanceof ZeroCone
        || cone instanceof NonNegativeCone
        || cone instanceof SecondOrderCone
        || cone instanceof SemidefiniteCone
        || cone instanceof ExponentialCone
        || cone instanceof PowerCone;
  }

  private void restate(Cone cone, int from) {
    if (!supports(cone)) {
      throw new InputException(
          "the interior method cannot use the cone " + cone + "; use a splitting method");
    }
    if (isNative(cone)) {
      copy(from, cone.size());
      cones.add(cone.size() == 1 && !cone.separable() ? Cone.nonNegative(1) : cone);
    } else if (cone instanceof RotatedCone) {
      double half = Math.sqrt(0.5);
      row(from, half, from + 1, half);
      row(from, half, from + 1, -half);
      copy(from + 2, cone.size() - 2);
      cones.add(Cone.secondOrder(cone.size()));
    } else if (cone instanceof BoxCone box) {
      restateBox(box, from);
    } else if (cone.dual() instanceof ExponentialCone) {
      row(from, 1, from + 1, -1);
      entries.add(rows++, from, -1);
      copy(from + 2, 1);
      cones.add(cone.dual());
    } else if (cone.dual() instanceof PowerCone power) {
      entries.add(rows++, from, 1 / power.exponent());
      entries.add(rows++, from + 1, 1 / (1 - power.exponent()));
      copy(from + 2, 1);
      cones.add(power);
    }
    // What is left is the dual of the zero cone, whose rows are free.
  }

  private void restateBox(BoxCone box, int from) {
    int first = rows;
    copy(from, 1);
    for (int i = 0; i < box.size() - 1; i++) {
      if (Double.isFinite(box.lower(i))) {
        row(from + 1 + i, 1, from, -box.lower(i));
      }
      if (Double.isFinite(box.upper(i))) {
        row(from + 1 + i, -1, from, box.upper(i));
      }
    }
    cones.add(Cone.nonNegative(rows - first));
  }

  private void copy(int from, int count) {
    for (int k = 0; !same && k < count; k++) {
      entries.add(rows + k, from + k, 1);
    }
    rows += count;
  }

  private void row(int first, double firstWeight, int second, double secondWeight) {
    entries.add(rows, first, firstWeight);
    entries.add(rows++, second, secondWeight);
  }

  private static SparseMatrix product(SparseMatrix left, SparseMatrix right) {
    Triplets product = new Triplets(right.entries());
    for (int j = 0; j < right.columns(); j++) {
      for (int k = right.starts()[j]; k < right.starts()[j + 1]; k++) {
        int middle = right.indices()[k];
        for (int l = left.starts()[middle]; l < left.starts()[middle + 1]; l++) {
          product.add(left.indices()[l], j, left.values()[l] * right.values()[k]);
        }
      }
    }
    return product.toMatrix(left.rows(), right.columns());
  }
}
