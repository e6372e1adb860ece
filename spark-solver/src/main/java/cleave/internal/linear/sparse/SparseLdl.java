package cleave.internal.linear.sparse;

import cleave.internal.linear.Dense;
import java.util.Arrays;

/**
 * Solves K x = r for a quasi-definite K by a factor L D L': its thin columns one by one, and the
 * rest by left-looking supernodes. Such a matrix has a factor in every order, so the pattern is
 * analysed once and refactored with new values. Not for use by several threads.
 */
public final class SparseLdl {
  /** Panels with more entries than this call the heartbeat. */
  private static final int LARGE_PANEL = 10_000;

  /** The rows of a panel's square block that are solved for together. */
  private static final int STRIP = 16;

  private final Supernodes nodes;
  private final double[] cells;
  private final Pivots pivots;
  private final ThinColumns thin;
  private final PanelKernels kernels;
  private final Runnable heartbeat;
  private final double[] work;

  /** For each row of the panel in hand, its cell in a column less that column's number. */
  private final int[] localRow;

  /** For each panel, the list of finished panels that have yet to update it. */
  private final int[] waiting;

  private final int[] nextWaiting;
  private final int[] nextRow;

  /**
   * Allocates the factor.
   *
   * @param positive which diagonal entries belong to the positive definite block
   * @param factorisations about how many to expect, which decides whether the BLAS is loaded
   * @param heartbeat called during long factorisations; it may throw to stop them
   */
  public SparseLdl(
      Elimination elimination, boolean[] positive, double factorisations, Runnable heartbeat) {
    this(new Supernodes(elimination), positive, factorisations * elimination.flops(), heartbeat);
  }

  /** The same for a dense matrix, which {@link #factorDense} takes. */
  static SparseLdl dense(boolean[] positive, double factorisations, Runnable heartbeat) {
    double flops = factorisations * Math.pow(positive.length, 3) / 3;
    return new SparseLdl(new Supernodes(positive.length), positive, flops, heartbeat);
  }

  private SparseLdl(Supernodes nodes, boolean[] positive, double flops, Runnable heartbeat) {
    this.heartbeat = heartbeat;
    this.nodes = nodes;
    cells = new double[nodes.base[nodes.count]];
    pivots = new Pivots(positive, nodes.order);
    thin = new ThinColumns(nodes, cells, pivots);
    kernels = new PanelKernels(cells, flops);
    work = new double[nodes.order.length];
    localRow = new int[work.length];
    waiting = new int[nodes.count];
    nextWaiting = new int[nodes.count];
    nextRow = new int[nodes.count];
  }

  /**
   * Factors new values, stored as in the analysed matrix. A pivot that has the wrong sign, is lost
   * in rounding or has a magnitude of at most {@code tiny} is given the right sign and a magnitude
   * of at least {@code repair}.
   *
   * @return false if a pivot is not finite
   */
  public boolean factor(double[] values, double tiny, double repair) {
    pivots.reset(tiny, repair);
    Arrays.fill(waiting, -1);
    Arrays.fill(cells, 0);
    scatter(values, nodes.entryCells, cells);
    return thin.factor() && factorPanels();
  }

  /**
   * The same from a lower triangle that is packed row by row. After it come the magnitudes of what
   * has been subtracted from each diagonal entry, by which its rounding is judged.
   */
  boolean factorDense(double[] packed, double tiny, double repair) {
    pivots.reset(tiny, repair);
    Arrays.fill(waiting, -1);
    System.arraycopy(packed, Dense.triangle(work.length), pivots.magnitudes, 0, work.length);
    for (int s = 0; s < nodes.count; s++) {
      int first = nodes.first[s];
      int width = nodes.width(s);
      for (int i = first; i < work.length; i++) {
        int length = Math.min(width, i - first + 1);
        int at = nodes.base[s] + (i - first) * width;
        System.arraycopy(packed, Dense.triangle(i) + first, cells, at, length);
        Arrays.fill(cells, at + length, at + width, 0);
      }
    }
    return factorPanels();
  }

  /** Takes an entry of L, by the nodes of its column and of its row. */
  @FunctionalInterface
  interface Multipliers {
    void accept(int source, int target, double multiplier);
  }

  /** Visits the entries below the diagonal in the column of this node. */
  void forEachBelow(int column, int node, Multipliers visitor) {
    if (column < nodes.thin) {
      for (int k = nodes.thinStarts[column]; k < nodes.thinStarts[column + 1]; k++) {
        visitor.accept(node, nodes.order[nodes.thinRows[k]], cells[nodes.thin + k]);
      }
      return;
    }
    int s = nodes.owner[column];
    int place = column - nodes.first[s];
    for (int i = place + 1; i < nodes.rows[s].length; i++) {
      visitor.accept(
          node, nodes.order[nodes.rows[s][i]], cells[nodes.base[s] + i * nodes.width(s) + place]);
    }
  }

  /** The column of each node. */
  int[] columns() {
    return Elimination.inverse(nodes.order);
  }

  double pivot(int column) {
    return pivots.values[column];
  }

  private boolean factorPanels() {
    for (int s = 0; s < nodes.count; s++) {
      if (nodes.base[s + 1] - nodes.base[s] > LARGE_PANEL) {
        heartbeat.run();
      }
      if (waiting[s] >= 0) {
        assemble(s);
      }
      if (!factorPanel(s)) {
        return false;
      }
      enqueue(s, nodes.width(s));
    }
    return true;
  }

  /** How many pivots the last factorisation replaced. */
  public int repairedPivots() {
    return pivots.repaired();
  }

  /** Overwrites r with K⁻¹ r. */
  public void solve(double[] r) {
    gather(r, nodes.order, work);
    solveInOrder(work);
    scatter(work, nodes.order, r);
  }

  /** The same for a vector in the order of the {@link #columns}. */
  void solveInOrder(double[] v) {
    thin.forward(v);
    forwardPanels(v);
    pivots.divide(v);
    backwardPanels(v);
    thin.backward(v);
  }

  private void forwardPanels(double[] v) {
    for (int s = 0; s < nodes.count; s++) {
      PanelSolves.forward(cells, nodes.base[s], nodes.rows[s], nodes.width(s), v);
    }
  }

  private void backwardPanels(double[] v) {
    for (int s = nodes.count - 1; s >= 0; s--) {
      PanelSolves.backward(cells, nodes.base[s], nodes.rows[s], nodes.width(s), v);
    }
  }

  static void gather(double[] from, int[] places, double[] to) {
    for (int k = 0; k < places.length; k++) {
      to[k] = from[places[k]];
    }
  }

  static void scatter(double[] from, int[] places, double[] to) {
    for (int k = 0; k < places.length; k++) {
      to[places[k]] = from[k];
    }
  }

  private void assemble(int s) {
    int[] rows = nodes.rows[s];
    int width = nodes.width(s);
    int origin = nodes.base[s] - rows[0];
    for (int i = 0; i < rows.length; i++) {
      localRow[rows[i]] = origin + i * width;
    }
    int source = waiting[s];
    while (source >= 0) {
      int following = nextWaiting[source];
      enqueue(source, update(source, nodes.first[s + 1]));
      source = following;
    }
  }

  /** Subtracts a finished panel's share from the target; returns its first row past the target. */
  private int update(int source, int endColumn) {
    int[] rows = nodes.rows[source];
    int base = nodes.base[source];
    int width = nodes.width(source);
    int from = nextRow[source];
    int to = from + 1;
    while (to < rows.length && rows[to] < endColumn) {
      to++;
    }
    if (width == 1) {
      for (int j = from; j < to; j++) {
        subtractColumn(cells, base + j, 1, cells[base + j] * pivots.values[rows[0]], rows, j);
      }
      return to;
    }
    int columns = to - from;
    int height = rows.length - from;
    double[] product =
        kernels.product(base + from * width, width, height, columns, pivots.values, rows[0]);
    if (columns < STRIP) {
      for (int j = 0; j < columns; j++) {
        subtractColumn(product, j * columns + j, columns, 1, rows, from + j);
      }
    } else {
      for (int i = 0; i < height; i++) {
        subtractRow(
            product, i * columns, localRow[rows[from + i]], rows, from, Math.min(i + 1, columns));
      }
    }
    return to;
  }

  /** From the target's column {@code rows[j]}, in the rows from there on. */
  private void subtractColumn(
      double[] source, int first, int stride, double factor, int[] rows, int j) {
    int column = rows[j];
    int at = first;
    for (int i = j; i < rows.length; i++) {
      cells[localRow[rows[i]] + column] -= factor * source[at];
      at += stride;
    }
  }

  private void subtractRow(
      double[] source, int first, int row, int[] columns, int from, int length) {
    for (int j = 0; j < length; j++) {
      cells[row + columns[from + j]] -= source[first + j];
    }
  }

  private void enqueue(int source, int row) {
    if (row < nodes.rows[source].length) {
      int target = nodes.owner[nodes.rows[source][row]];
      nextRow[source] = row;
      nextWaiting[source] = waiting[target];
      waiting[target] = source;
    }
  }

  private boolean factorPanel(int s) {
    int base = nodes.base[s];
    int first = nodes.first[s];
    int width = nodes.width(s);
    int[] rows = nodes.rows[s];
    for (int i = 0; i < width; i++) {
      int strip = i - i % STRIP;
      if (i == strip && i > 0) {
        kernels.substitute(base, width, i, i, Math.min(width, i + STRIP));
      }
      kernels.substituteRow(base, width, i, Math.max(1, strip), i);
      int at = base + i * width;
      if (!pivots.accept(first + i, cells[at + i] - divideRow(at, first, i, first + i))) {
        return false;
      }
    }
    if (width == 1) {
      divideColumn(base, rows);
      return true;
    }
    kernels.substitute(base, width, width, width, rows.length);
    for (int i = width; i < rows.length; i++) {
      divideRow(base + i * width, first, width, rows[i]);
    }
    return true;
  }

  /** Turns a row of L D into one of L, and returns what it takes from that row's pivot. */
  private double divideRow(int at, int first, int length, int row) {
    double taken = 0;
    double magnitude = 0;
    for (int j = 0; j < length; j++) {
      double entry = cells[at + j];
      double multiplier = entry / pivots.values[first + j];
      cells[at + j] = multiplier;
      taken += entry * multiplier;
      magnitude += Math.abs(entry * multiplier);
    }
    pivots.magnitudes[row] += magnitude;
    return taken;
  }

  private void divideColumn(int base, int[] rows) {
    double pivot = pivots.values[rows[0]];
    for (int i = 1; i < rows.length; i++) {
      double entry = cells[base + i];
      cells[base + i] = entry / pivot;
      pivots.magnitudes[rows[i]] += Math.abs(entry * cells[base + i]);
    }
  }
}
