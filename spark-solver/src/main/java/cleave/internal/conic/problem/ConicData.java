package cleave.internal.conic.problem;

import cleave.cone.Cone;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.linear.sparse.Triplets;
import cleave.internal.team.Team;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Minimise x'Px/2 + c'x + constant subject to Ax + s = b with s in the cones, or a part of that.
 * The dual y is in the dual cones and has Px + A'y + c = 0. The data is valid and never changed.
 *
 * @param p both triangles; without entries for a linear objective
 * @param cones in the order of the rows
 * @param border what it shares with the other parts
 */
public record ConicData(
    SparseMatrix p,
    double[] c,
    double constant,
    SparseMatrix a,
    double[] b,
    List<Cone> cones,
    Border border) {
  public ConicData(
      SparseMatrix p, double[] c, double constant, SparseMatrix a, double[] b, List<Cone> cones) {
    this(p, c, constant, a, b, cones, Border.NONE);
  }

  public ConicData(Objective objective, SparseMatrix a, double[] b, List<Cone> cones) {
    this(objective.p(), objective.c(), objective.constant(), a, b, cones);
  }

  public int rows() {
    return b.length;
  }

  public int columns() {
    return c.length;
  }

  public Team team() {
    return border.team();
  }

  /** Collective. */
  public boolean hasObjective() {
    return team().any(p.entries() > 0 || Arrays.stream(c).anyMatch(cost -> cost != 0));
  }

  public Objective objective() {
    return new Objective(p, c, constant);
  }

  /** The same constraints with nothing to minimise. */
  public ConicData withoutObjective() {
    Objective none = Objective.none(columns());
    return new ConicData(none.p(), none.c(), 0, a, b, cones, border);
  }

  /** Minimise c'x over the rays: −Ax in the cones and, in further rows, Px = 0. */
  public ConicData recession() {
    Triplets entries = new Triplets();
    entries.add(0, 0, a);
    int count = rows();
    for (int j = 0; j < columns(); j++) {
      for (int k = p.starts()[j]; k < p.starts()[j + 1]; k++) {
        entries.add(count, p.indices()[k], p.values()[k]);
      }
      count += p.starts()[j] < p.starts()[j + 1] ? 1 : 0;
    }
    List<Cone> all = new ArrayList<>(cones);
    if (count > rows()) {
      all.add(Cone.zero(count - rows()));
    }
    SparseMatrix none = SparseMatrix.zero(columns(), columns());
    return new ConicData(
        none, c, 0, entries.toMatrix(count, columns()), new double[count], all, border);
  }

  /** Collective: whether this is an LP or a QP. */
  public boolean polyhedral() {
    return team().all(cones.stream().allMatch(Cone::separable));
  }

  /** Projects a vector with one entry a row on the cones, in place. */
  public void project(double[] s) {
    int offset = 0;
    for (Cone cone : cones) {
      cone.project(s, offset);
      offset += cone.size();
    }
  }

  /** Projects a vector with one entry a row on the dual cones, in place. */
  public void projectDual(double[] y) {
    int offset = 0;
    for (Cone cone : cones) {
      cone.projectDual(y, offset);
      offset += cone.size();
    }
  }
}
