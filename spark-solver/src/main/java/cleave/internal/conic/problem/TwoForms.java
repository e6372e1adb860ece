package cleave.internal.conic.problem;

import cleave.cone.Cone;
import cleave.core.Status;
import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.CompensatedSums;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.linear.sparse.Triplets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One problem in conic and in bounded form, and the way between their points. */
public final class TwoForms {
  private static final int NONE = -1;

  private final BoundedProblem bounded;

  /** Made when first needed, which after presolve is only once the method has freed its memory. */
  private @Nullable Linked linked;

  private record Linked(ConicData conic, Links links) {}

  private TwoForms(BoundedProblem bounded, @Nullable Linked linked) {
    this.bounded = bounded;
    this.linked = linked;
  }

  private static final class Links {
    /** A conic row's Ax is its factor times the value of its owner, if it has one. */
    final int[] owners;

    final double[] factors;

    /** The conic rows that set each owner's bounds. */
    final int[] lowerRows;

    final int[] upperRows;

    Links(int rows, int size) {
      owners = new int[rows];
      factors = new double[rows];
      lowerRows = new int[size];
      upperRows = new int[size];
      Stream.of(owners, lowerRows, upperRows).forEach(all -> Arrays.fill(all, NONE));
    }
  }

  /** A linear row with one entry becomes a bound, unless it contradicts another. */
  public static TwoForms of(ConicData data) {
    int n = data.columns();
    int m = data.rows();
    SparseMatrix byRow = data.a().transpose();
    RowSenses senses = RowSenses.of(data.cones(), data.b());
    Links links = new Links(m, n + m);
    double[] lower = Dense.filled(n + m, Double.NEGATIVE_INFINITY);
    double[] upper = Dense.filled(n + m, Double.POSITIVE_INFINITY);
    Triplets entries = new Triplets(byRow.entries());
    int size = n;
    for (int i : IntStream.concat(senses.linearRows(), senses.curvedRows()).toArray()) {
      int first = byRow.starts()[i];
      boolean single =
          senses.linear(i) && byRow.starts()[i + 1] == first + 1 && byRow.values()[first] != 0;
      int owner = single ? byRow.indices()[first] : size;
      double factor = single ? byRow.values()[first] : 1;
      double least = senses.least(i, factor);
      double most = senses.most(i, factor);
      if (!single || least > upper[owner] || most < lower[owner]) {
        owner = size++;
        factor = 1;
        least = senses.least(i, 1);
        most = senses.most(i, 1);
        for (int k = first; k < byRow.starts()[i + 1]; k++) {
          entries.add(owner - n, byRow.indices()[k], byRow.values()[k]);
        }
      }
      links.owners[i] = owner;
      links.factors[i] = factor;
      if (least > lower[owner]) {
        lower[owner] = least;
        links.lowerRows[owner] = i;
      }
      if (most < upper[owner]) {
        upper[owner] = most;
        links.upperRows[owner] = i;
      }
    }
    BoundedProblem bounded =
        new BoundedProblem(
            data.p(),
            data.c(),
            data.constant(),
            entries.toMatrix(size - n, n),
            Arrays.copyOf(lower, size),
            Arrays.copyOf(upper, size),
            data.cones().stream().filter(cone -> !cone.separable()).toList());
    return new TwoForms(bounded, new Linked(data, links));
  }

  /**
   * The conic rows are the shared ones, the other equalities, the inequalities, and then those in
   * cones.
   */
  public static TwoForms of(BoundedProblem problem) {
    return new TwoForms(problem, null);
  }

  private Linked linked() {
    if (linked == null) {
      linked = link(bounded);
    }
    return linked;
  }

  private static Linked link(BoundedProblem problem) {
    int n = problem.columns();
    int linear = problem.firstInCone();
    double[] lower = problem.lower();
    double[] upper = problem.upper();
    int most = 0;
    for (int k = 0; k < problem.size(); k++) {
      most +=
          (Double.isFinite(upper[k]) ? 1 : 0)
              + (Double.isFinite(lower[k]) && lower[k] != upper[k] ? 1 : 0);
    }
    Links links = new Links(most, problem.size());
    int[] ends = new int[3];
    int rows = 0;
    for (int k = n; k < n + problem.border().rows(); k++) {
      links.owners[rows] = k;
      links.factors[rows] = 1;
      links.lowerRows[k] = rows;
      links.upperRows[k] = rows++;
    }
    for (int kind = 0; kind < ends.length; kind++) {
      for (int k = 0; k < problem.size(); k++) {
        if (problem.shared(k) || kind != (k >= linear ? 2 : lower[k] == upper[k] ? 0 : 1)) {
          continue;
        }
        if (Double.isFinite(upper[k])) {
          links.owners[rows] = k;
          links.factors[rows] = 1;
          links.upperRows[k] = rows++;
        }
        if (kind != 1) {
          links.lowerRows[k] = links.upperRows[k];
        } else if (Double.isFinite(lower[k])) {
          links.owners[rows] = k;
          links.factors[rows] = -1;
          links.lowerRows[k] = rows++;
        }
      }
      ends[kind] = rows;
    }
    SparseMatrix byRow = problem.a().transpose();
    Triplets entries = new Triplets(byRow.entries() + rows);
    double[] b = new double[rows];
    for (int i = 0; i < rows; i++) {
      int owner = links.owners[i];
      b[i] = links.factors[i] > 0 ? upper[owner] : -lower[owner];
      if (owner < n) {
        entries.add(i, owner, links.factors[i]);
      } else {
        for (int k = byRow.starts()[owner - n]; k < byRow.starts()[owner - n + 1]; k++) {
          entries.add(i, byRow.indices()[k], links.factors[i] * byRow.values()[k]);
        }
      }
    }
    List<Cone> cones =
        Stream.concat(
                Stream.of(Cone.zero(ends[0]), Cone.nonNegative(ends[1] - ends[0])),
                problem.cones().stream())
            .filter(cone -> cone.size() > 0)
            .toList();
    ConicData data =
        new ConicData(
            problem.p(),
            problem.c(),
            problem.constant(),
            entries.toMatrix(rows, n),
            b,
            cones,
            problem.border());
    return new Linked(data, links);
  }

  public ConicData conic() {
    return linked().conic();
  }

  public BoundedProblem bounded() {
    return bounded;
  }

  /** The same constraints with nothing to minimise. */
  public TwoForms withoutObjective() {
    return new TwoForms(
        bounded.withoutObjective(), new Linked(conic().withoutObjective(), linked().links()));
  }

  /** The column or row in bounded form that a conic row belongs to. */
  public int owner(int row) {
    return linked().links().owners[row];
  }

  /** The claim in bounded form. Entries that are not finite become 0. */
  public BoundedPoint toBounded(Status status, ConicPoint point) {
    ConicData conic = conic();
    int[] owners = linked().links().owners;
    double[] factors = linked().links().factors;
    double[] duals = new double[bounded.size()];
    for (int i = 0; i < conic.rows(); i++) {
      if (owners[i] != NONE && Double.isFinite(point.y()[i])) {
        duals[owners[i]] += factors[i] * point.y()[i];
      }
    }
    double[] x = new double[conic.columns()];
    Arrays.setAll(x, j -> Double.isFinite(point.x()[j]) ? point.x()[j] : 0);
    return new BoundedPoint(status, x, duals);
  }

  /** The claim in conic form, with x inside its bounds and y and s in their cones. */
  public ConicPoint toConic(BoundedPoint point) {
    ConicData conic = conic();
    Links links = linked().links();
    BoundedProblem limits = point.scale() == 0 ? bounded.homogeneous() : bounded;
    double[] x = new double[conic.columns()];
    Arrays.setAll(x, j -> limits.clamp(j, point.x()[j]));
    double[] y = new double[conic.rows()];
    for (int k = 0; k < bounded.size(); k++) {
      int row = (point.duals()[k] > 0 ? links.upperRows : links.lowerRows)[k];
      if (row != NONE && point.duals()[k] != 0) {
        y[row] = point.duals()[k] / links.factors[row];
      }
    }
    CompensatedSums slacks =
        new CompensatedSums(y.length).add(point.scale(), conic.b()).addProduct(-1, conic.a(), x);
    double[] s = new double[y.length];
    Arrays.setAll(
        s, i -> Math.abs(slacks.value(i)) <= Math.ulp(slacks.terms(i)) ? 0 : slacks.value(i));
    conic.project(s);
    return new ConicPoint(x, y, s);
  }

  /**
   * The point with the duals of the columns that its x and y leave, where a bound can bear them.
   */
  public BoundedPoint withReducedCosts(BoundedPoint point) {
    int n = bounded.columns();
    double[] duals = point.duals().clone();
    double[] x = new double[n];
    Arrays.setAll(x, j -> point.scale() * bounded.clamp(j, point.x()[j]));
    for (int k = n; k < duals.length; k++) {
      duals[k] =
          Double.isFinite((duals[k] > 0 ? bounded.upper() : bounded.lower())[k]) ? duals[k] : 0;
    }
    CompensatedSums gradient =
        new CompensatedSums(n)
            .add(point.scale(), bounded.c())
            .addTransposed(bounded.p(), x)
            .addTransposed(bounded.a(), Arrays.copyOfRange(duals, n, duals.length));
    for (int j = 0; j < n; j++) {
      double dual = -gradient.value(j);
      double bound = (dual > 0 ? bounded.upper() : bounded.lower())[j];
      boolean bears = point.scale() == 0 ? Double.isFinite(bound) : x[j] == bound;
      duals[j] = bears && Math.abs(dual) > Math.ulp(gradient.terms(j)) ? dual : 0;
    }
    return new BoundedPoint(point.status(), point.x(), duals);
  }
}
