package cleave.internal.graph.smooth;

import cleave.internal.device.Kernels;
import cleave.internal.graph.problem.ColumnPair;
import cleave.internal.linear.NewtonGain;
import cleave.internal.linear.Shape;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A model P of the Hessian that is cheap to invert: a {@link GramBlock} for the frequent columns,
 * and a diagonal for the rest, or a diagonal and {@link CommonFactors}; all centred as in {@link
 * Curvature}.
 */
final class HessianModel {
  private final Kernels kernels = Kernels.best();
  private final Curvature curvature;
  private final KinkedTerms g;
  private final GramBlock block;
  private final @Nullable LowRankPart lowRank;
  private final boolean[] inBlock;
  private final double[] means;

  /** Of the diagonal; 1 in the block, and 0 for other columns that are fixed. */
  private final double[] inverse;

  private final int n;

  /** {@code squares} are the columns' in the base metric, and {@code counts} their entries. */
  HessianModel(
      Curvature curvature,
      CommonFactors factors,
      KinkedTerms g,
      double[] squares,
      double[] counts,
      Shape shape) {
    this.curvature = curvature;
    this.g = g;
    this.n = squares.length;
    this.means = curvature.means();
    this.inBlock = new boolean[n];
    this.inverse = new double[n];
    double[] ridge = g.ridge();
    for (int j = 0; j < n; j++) {
      // A rare column's curvature changes manyfold in a step, so it is trusted only half way.
      double typical = curvature.level() * squares[j];
      double own = Math.max(curvature.diagonal()[j] + ridge[j], SmoothTuning.FAINTEST * typical);
      inverse[j] =
          g.fixed(j)
              ? 0
              : 1 / (SmoothTuning.RARE * Math.max(Math.sqrt(own) * Math.sqrt(typical), own));
    }
    double[][] u =
        curvature.plan().columns().length == 0 ? factors.at(curvature.level()) : new double[0][];
    for (int j = 0; j < n && u.length > 0; j++) {
      int column = j;
      double shared = Arrays.stream(u).mapToDouble(vector -> vector[column] * vector[column]).sum();
      inverse[j] *=
          SmoothTuning.RARE
              / Math.max(SmoothTuning.LEAST_OWN, 1 - SmoothTuning.RARE * inverse[j] * shared);
    }
    this.lowRank = u.length == 0 ? null : new LowRankPart(u, inverse, g);
    if (means.length > 0) {
      inverse[n - 1] = 1 / curvature.diagonal()[n - 1];
    }
    int[] columns = curvature.plan().columns();
    int size = columns.length;
    double[] matrix = curvature.gram().clone();
    for (int k = 0; k < size; k++) {
      int j = columns[k];
      inBlock[j] = true;
      inverse[j] = 1;
      double missing = 1 - counts[j] / (double) shape.rows();
      matrix[k * size + k] = damped(matrix[k * size + k], j, squares[j], counts[j], missing);
    }
    double affordable = shape.pass() / (SmoothTuning.ROUND_WORK * size * size + 1);
    int rounds =
        (int) Math.max(SmoothTuning.LEAST_ROUNDS, Math.min(SmoothTuning.MOST_ROUNDS, affordable));
    this.block = new GramBlock(columns, matrix, g, rounds);
  }

  /** A diagonal entry of the block, raised by what the sample or the other columns may hide. */
  private double damped(double entry, int j, double square, double count, double missing) {
    BlockPlan plan = curvature.plan();
    double typical = curvature.level() * square;
    double full = plan.whole() ? typical : curvature.diagonal()[j];
    double sampled = plan.share() < 1 ? Math.max(entry, SmoothTuning.MISSED * full) : entry;
    double chance = (1 - plan.share()) * missing / (1 + plan.share() * count);
    double least = plan.whole() ? SmoothTuning.WHOLE_DAMPING : SmoothTuning.PART_DAMPING;
    return sampled + g.ridge()[j] + (least + chance) * Math.max(sampled, least * typical);
  }

  /** Whether the block holds every column that can move. */
  boolean whole() {
    return curvature.plan().whole();
  }

  /** Whether the block was summed from only some of the rows. */
  boolean sampled() {
    return curvature.plan().share() < 1;
  }

  /** Chooses the columns that move. In the block, those at a kink wait for {@link #place}. */
  void choose(SmoothPoint at, Face face) {
    if (!g.smooth() || !face.chosen()) {
      face.choose(j -> g.inside(j, at.x[j]) || (!inBlock[j] && at.pulled(j)));
    }
    block.restrict(face);
    if (lowRank != null) {
      lowRank.restrict(face);
    }
  }

  /**
   * Takes these columns' moves out of a step, and their effect on the free columns, as far as the
   * model knows it, out of the gradient's change. False if they made no move.
   */
  boolean withdraw(int[] columns, Face face, double[] step, double[] change) {
    if (lowRank != null && columns.length > 0) {
      lowRank.withdraw(columns, step, face, change);
    }
    boolean moved = false;
    for (int j : columns) {
      if (step[j] != 0) {
        if (inBlock[j]) {
          block.addColumn(j, -step[j], face, change);
        }
        if (means.length > 0) {
          step[n - 1] += means[j] * step[j];
        }
        step[j] = 0;
        moved = true;
      }
    }
    return moved;
  }

  /** Replaces q by P⁻¹q on the free columns. */
  void solve(Face face, double[] q) {
    if (means.length > 0) {
      kernels.axpy(-q[n - 1], means, 0, q, 0, n - 1);
    }
    kernels.multiply(q, inverse, q, 0, n);
    block.solve(q);
    face.mask(q);
    if (lowRank != null) {
      lowRank.correct(q);
    }
    if (means.length > 0) {
      q[n - 1] -= kernels.dot(means, 0, q, 0, n - 1);
    }
  }

  /**
   * Brings a target that was found along the pieces' lines back to g's rays and bounds. The step to
   * it was about {@code step} times P⁻¹ times the gradient. A {@code careful} target is sure to
   * lower the model.
   */
  void place(SmoothPoint from, Face face, boolean careful, double step, double[] target) {
    if (g.smooth()) {
      return;
    }
    boolean centred = means.length > 0;
    double before = centred ? kernels.dot(means, 0, target, 0, n - 1) : 0;
    if (lowRank != null) {
      lowRank.project(from, face, target);
    }
    for (int j = 0; j < n; j++) {
      if (g.strays(j, from.slope[j], target[j]) && !inBlock[j] && face.free(j)) {
        target[j] = g.onPiece(j, from.slope[j], target[j]);
      }
    }
    block.respectKinks(
        from, face, j -> centred(from.gradient, j), whole() || careful, careful, step, target);
    if (centred) {
      target[n - 1] += before - kernels.dot(means, 0, target, 0, n - 1);
    }
  }

  /** At least r'H⁻¹r over the free columns, from the ridge alone; infinite if one has none. */
  double gainBound(ColumnPair at, double[] r) {
    double sum = interceptGain(r);
    for (int j = 0; j < (means.length > 0 ? n - 1 : n); j++) {
      double pull = centred(r, j);
      sum += pull != 0 && (r[j] != 0 || g.inside(j, at.x()[j])) ? pull * pull / g.ridge()[j] : 0;
    }
    return sum;
  }

  /** The gain of a Newton step on the block's free columns and the intercept, with no damping. */
  NewtonGain gain(ColumnPair at, double[] r) {
    int[] columns = curvature.plan().columns();
    double[] added = Arrays.stream(columns).mapToDouble(j -> g.curvature(j, at, r)).toArray();
    double[] pulls = Arrays.stream(columns).mapToDouble(j -> centred(r, j)).toArray();
    NewtonGain own = NewtonGain.of(curvature.gram(), pulls, added);
    return new NewtonGain(own.decrement() + interceptGain(r), own.flatPull());
  }

  private double interceptGain(double[] r) {
    return means.length > 0 ? r[n - 1] * r[n - 1] * inverse[n - 1] : 0;
  }

  /** Entry j of a gradient, for the centred columns. */
  private double centred(double[] gradient, int j) {
    return gradient[j] - (means.length > 0 ? means[j] * gradient[n - 1] : 0);
  }
}
