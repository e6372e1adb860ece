package cleave.internal.linear.sparse;

import cleave.internal.linear.Dense;
import cleave.internal.team.Team;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The factor of a bordered block-diagonal matrix, of which each copy in a team holds one block [K
 * C'; C E]. Each factors its K, and the leader factors the Schur complement Σ (E − C K⁻¹ C'), which
 * is dense and of the border's order. A solve is one round.
 */
final class BorderedLdl implements NewtonSolver {
  private final Team team;
  private final int[] shared;
  private final boolean[] sharedPositive;
  private final Coupling parts;
  private final WholeLdl own;
  private final SchurShare share;
  private final double factorisations;
  private final Runnable heartbeat;
  private final double[] first;
  private final double[] second;
  private @Nullable SparseLdl schur;
  private int repaired;

  /**
   * In the order of the own factor: the whole matrix's nodes, and the column of each entry of C.
   */
  private int[] nodes = {};

  private int[] entryColumns = {};

  BorderedLdl(Pattern pattern, Team team, double factorisations, Runnable heartbeat) {
    this.team = team;
    this.factorisations = factorisations;
    this.heartbeat = heartbeat;
    shared = pattern.shared();
    sharedPositive = picked(pattern.positive(), shared);
    parts = new Coupling(pattern.triangle(), shared);
    boolean[] positive = picked(pattern.positive(), parts.own);
    boolean[] late = pattern.late() == null ? null : picked(pattern.late(), parts.own);
    Elimination order =
        new Pattern(parts.inner, positive, late, new int[0]).order(factorisations, heartbeat);
    own = new WholeLdl(order, positive, factorisations, heartbeat);
    share = new SchurShare(order, parts.outer, factorisations);
    first = new double[parts.own.length];
    second = new double[parts.own.length];
  }

  private static boolean[] picked(boolean[] flags, int[] nodes) {
    boolean[] picked = new boolean[nodes.length];
    for (int k = 0; k < nodes.length; k++) {
      picked[k] = flags[nodes[k]];
    }
    return picked;
  }

  @Override
  public double flops() {
    return own.flops() + share.flops() + (team.leads() ? Math.pow(shared.length, 3) / 3 : 0);
  }

  @Override
  public double entries() {
    // The leader has the triangle as a sum, as a reply and as a factor.
    return own.entries()
        + share.entries()
        + (team.leads() ? 2.0 : 1) * Dense.triangle(shared.length);
  }

  @Override
  public boolean factor(double[] values, double tiny, double repair) {
    parts.load(values);
    boolean finite = own.factor(parts.inner.values(), tiny, repair);
    if (nodes.length < first.length) {
      permute();
    }
    // After the triangle come the magnitudes taken from its diagonal, and the repaired pivots.
    int count = Dense.triangle(shared.length) + shared.length;
    repaired =
        team.total(
            count + 1,
            sum -> {
              sum[count] += finite ? own.repairedPivots() : Double.NaN;
              if (finite) {
                parts.addCorner(values, sum);
                share.addTo(own.ldl(), sum);
              }
            },
            sum ->
                Double.isNaN(sum[count]) || !schur().factorDense(sum, tiny, repair)
                    ? -1
                    : (int) sum[count] + schur().repairedPivots());
    return repaired >= 0;
  }

  private void permute() {
    int[] columns = own.ldl().columns();
    nodes = new int[columns.length];
    entryColumns = new int[parts.outer.entries()];
    for (int k = 0; k < columns.length; k++) {
      nodes[columns[k]] = parts.own[k];
      Arrays.fill(entryColumns, parts.outer.starts()[k], parts.outer.starts()[k + 1], columns[k]);
    }
  }

  /** Takes C u from the target, given C's rows as {@code to}; or C'u, given its columns. */
  private void subtractProduct(double[] u, int[] from, double[] target, int[] to) {
    double[] values = parts.outer.values();
    for (int k = 0; k < values.length; k++) {
      target[to[k]] -= values[k] * u[from[k]];
    }
  }

  private SparseLdl schur() {
    if (schur == null) {
      schur = SparseLdl.dense(sharedPositive, factorisations, heartbeat);
    }
    return schur;
  }

  @Override
  public int repairedPivots() {
    return Math.max(0, repaired);
  }

  /** With u = K⁻¹r, the border gets x from r − Σ Cu, and each block u − K⁻¹C'x. */
  @Override
  public void solve(double[] r) {
    SparseLdl.gather(r, nodes, first);
    own.ldl().solveInOrder(first);
    double[] right = new double[shared.length];
    SparseLdl.gather(r, shared, right);
    subtractProduct(first, entryColumns, right, parts.outer.indices());
    double[] border =
        team.decide(
            right,
            shares -> {
              double[] sum = new double[shared.length];
              shares.forEach(each -> Dense.add(sum, 1, each));
              schur().solve(sum);
              return sum;
            });
    Arrays.fill(second, 0);
    subtractProduct(border, parts.outer.indices(), second, entryColumns);
    own.ldl().solveInOrder(second);
    for (int k = 0; k < first.length; k++) {
      r[nodes[k]] = first[k] + second[k];
    }
    SparseLdl.scatter(border, shared, r);
  }
}
