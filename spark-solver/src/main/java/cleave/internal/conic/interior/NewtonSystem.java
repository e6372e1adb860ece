package cleave.internal.conic.interior;

import cleave.internal.conic.problem.ConicData;
import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.NewtonSolver;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.linear.sparse.Triplets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Solves P x + A'z = p and A x − H z = q + d. A regularised factor of the quasi-definite matrix
 * serves as a preconditioner for the exact equations.
 */
final class NewtonSystem {

  private final ConicData data;
  private final ConeBlock[] blocks;
  private final ConeBlock[] condensed;
  private final List<FoldedBounds> folded;

  /** The runs of rows that have nodes. */
  private final List<Rows> factored = new ArrayList<>();

  private final int extraNodes;
  private final Runnable heartbeat;
  private final int columns;

  /** The node of each row, or −1 for a condensed or a folded one. */
  private final int[] nodes;

  private final boolean[] positive;
  private final SparseMatrix pattern;
  private final double[] constantValues;
  private final int[] positions;

  private final NewtonSolver solver;

  /** The places that other parts share, among the columns and rows, and among the nodes. */
  private final int[] shared;

  private final int[] sharedNodes;

  private final Gmres gmres;

  /** Scratch: a vector over the nodes, three over the rows, and two over columns and rows. */
  private final double[] nodeWork;

  private final double[] rowWork;
  private final double[] rowProduct;
  private final double[] start;
  private final double[] solution;
  private final double[] residual;

  private double[] weights;
  private double worstError;
  private int cursor;

  private record Rows(int from, int length) {}

  /** Analyses the pattern; the blocks must have been scaled at some point. */
  NewtonSystem(
      ConicData data,
      List<ConeBlock> blocks,
      int extraNodes,
      boolean columnsFirst,
      Runnable heartbeat) {
    this.data = data;
    this.blocks = blocks.toArray(new ConeBlock[0]);
    this.extraNodes = extraNodes;
    this.heartbeat = heartbeat;
    condensed = blocks.stream().filter(ConeBlock::condensed).toArray(ConeBlock[]::new);
    folded =
        blocks.stream()
            .filter(ConeBlock::folded)
            .map(block -> new FoldedBounds((OrthantBlock) block, data.a()))
            .toList();
    columns = data.columns();
    nodes = new int[data.rows()];
    int size = numberRows();
    int from = 0;
    for (ConeBlock block : blocks) {
      if (block.condensed() || block.folded()) {
        addRun(from, block.from);
        from = block.to;
      }
    }
    addRun(from, nodes.length);
    positive = new boolean[size];
    Arrays.fill(positive, 0, columns, true);
    for (int node = columns + 1; node < columns + extraNodes; node += 2) {
      positive[node] = true;
    }
    Triplets entries = new Triplets(size + data.a().entries() + data.p().entries());
    blockEntries((i, j, value) -> entries.add(Math.max(i, j), Math.min(i, j), 0), 0);
    int varying = entries.size();
    addConstantEntries(entries);
    pattern = entries.toPattern(size, size);
    constantValues = pattern.values().clone();
    positions = locate(entries, varying);
    shared = data.border().places(columns);
    sharedNodes = data.border().places(columns + extraNodes);
    solver =
        NewtonSolver.of(
            new NewtonSolver.Pattern(
                pattern, positive, columnsFirst ? lateNodes() : null, sharedNodes),
            data.team(),
            PreparedProblem.ITERATIONS,
            heartbeat);
    nodeWork = new double[size];
    rowWork = new double[nodes.length];
    rowProduct = new double[nodes.length];
    start = new double[nodes.length];
    solution = new double[columns + nodes.length];
    residual = new double[solution.length];
    weights = new double[solution.length];
    gmres = new Gmres(this::multiply, this::precondition, solution.length, data.team());
  }

  /**
   * A pivot that is only regularisation, as an equality's or a free column's is, swamps its
   * neighbours with its reciprocal. So bounded columns go first, as in the normal equations, unless
   * that fills in much more.
   */
  private boolean[] lateNodes() {
    SparseMatrix a = data.a();
    int[] counts = a.rowCounts();
    Arrays.fill(counts, 0, data.border().rows(), Integer.MAX_VALUE);
    boolean[] late = new boolean[positive.length];
    for (int i = 0; i < nodes.length; i++) {
      if (nodes[i] >= 0) {
        late[nodes[i]] = counts[i] > 1;
      }
    }
    for (int j = 0; j < columns; j++) {
      late[j] = true;
      for (int k = a.starts()[j]; k < a.starts()[j + 1]; k++) {
        late[j] &= counts[a.indices()[k]] > 1;
      }
      late[j] &= data.p().position(j, j) < 0;
    }
    return late;
  }

  /** Gives the rows their nodes, and returns the number of all nodes. */
  private int numberRows() {
    int size = columns + extraNodes;
    for (ConeBlock block : blocks) {
      boolean factoredRows = !block.condensed() && !block.folded();
      for (int i = block.from; i < block.to; i++) {
        nodes[i] = factoredRows ? size++ : -1;
      }
    }
    return size;
  }

  private int[] locate(Triplets entries, int count) {
    int[] found = new int[count];
    for (int k = 0; k < count; k++) {
      found[k] = pattern.position(entries.row(k), entries.column(k));
    }
    return found;
  }

  private void addRun(int from, int to) {
    if (to > from) {
      factored.add(new Rows(from, to - from));
    }
  }

  NewtonSolver solver() {
    return solver;
  }

  /** Factors the blocks' current scalings; false if that overflows. */
  boolean factor(double shift, double relativeShift) {
    double[] values = pattern.values();
    System.arraycopy(constantValues, 0, values, 0, values.length);
    cursor = 0;
    blockEntries((i, j, value) -> values[positions[cursor++]] += value, shift);
    shiftColumns(shift, relativeShift);
    leaveSharedShiftsToLeader(shift);
    folded.forEach(bounds -> bounds.addTo(pattern, shift));
    worstError = 0;
    double tiny = InteriorTuning.TINY_PIVOT * shift;
    return solver.factor(values, tiny, Math.max(InteriorTuning.LEAST_REPAIR, tiny));
  }

  /** The pattern is a lower triangle, so each of its columns starts on the diagonal. */
  private void shiftColumns(double shift, double relativeShift) {
    double[] values = pattern.values();
    int[] starts = pattern.starts();
    for (int j = 0; j < columns; j++) {
      values[starts[j]] += shift + relativeShift * values[starts[j]];
    }
  }

  private void leaveSharedShiftsToLeader(double shift) {
    for (int k = 0; !data.team().leads() && k < sharedNodes.length; k++) {
      pattern.values()[pattern.starts()[sharedNodes[k]]] -=
          positive[sharedNodes[k]] ? shift : -shift;
    }
  }

  int repairedPivots() {
    return solver.repairedPivots();
  }

  /** The largest weighted residual of the solves with this factor. */
  double worstError() {
    return worstError;
  }

  /**
   * This part's share of the last solve's residual times x in the columns, and times −z in the
   * rows.
   */
  double residualEffect(Iterate at) {
    double effect = Dense.dot(at.x, residual);
    for (int i = 0; i < nodes.length; i++) {
      effect -= at.z[i] * residual[columns + i];
    }
    return effect;
  }

  /** Sets the reciprocal of the error that each equation can bear: columns first, then rows. */
  void weigh(double[] equationWeights) {
    weights = equationWeights;
  }

  /**
   * A right-hand side that several solves share.
   *
   * @param condensed H⁻¹q in the condensed rows; empty if there are none
   */
  record Right(double[] p, double[] q, double[] condensed) {}

  /** For the blocks' current scalings. */
  Right right(double[] p, double[] q) {
    double[] product = new double[condensed.length == 0 ? 0 : q.length];
    for (ConeBlock block : condensed) {
      block.multiply(q, product);
    }
    return new Right(p, q, product);
  }

  /** Solves for p and q alone. */
  Iterate solve(double[] p, double[] q) {
    return solve(right(p, q), 1, new double[q.length], Iterate.zero(q.length, columns));
  }

  /**
   * Solves for a multiple of p and q. Overwrites and returns the result: x and z, and s = −d − H z.
   * For condensed rows, d holds H⁻¹d.
   */
  Iterate solve(Right right, double factor, double[] d, Iterate result) {
    combine(factor, right.p(), residual);
    loadRows(factor, right.q(), d);
    if (condensed.length > 0) {
      // A condensed block starts from the z that satisfies its equation at x = 0, which is −start.
      for (ConeBlock block : condensed) {
        combine(block, factor, right.condensed(), 1, d, start);
        Arrays.fill(residual, columns + block.from, columns + block.to, 0);
      }
      data.a().addTransposedProduct(1, start, residual);
    }
    data.team().gather(residual, shared);
    worstError = Math.max(worstError, gmres.solve(weights, residual, solution));
    System.arraycopy(solution, 0, result.x, 0, columns);
    System.arraycopy(solution, columns, result.z, 0, d.length);
    scale(result.z, result.s);
    negatedSum(d, result.s);
    if (condensed.length > 0) {
      Dense.add(result.z, -1, start);
      Arrays.fill(rowWork, 0);
      data.a().addProduct(1, result.x, rowWork);
      for (ConeBlock block : condensed) {
        combine(block, factor, right.q(), -1, rowWork, result.s);
      }
    }
    return result;
  }

  private static void combine(double factor, double[] v, double[] out) {
    for (int j = 0; j < v.length; j++) {
      out[j] = factor * v[j];
    }
  }

  private static void combine(
      ConeBlock block, double a, double[] u, double b, double[] v, double[] out) {
    for (int i = block.from; i < block.to; i++) {
      out[i] = a * u[i] + b * v[i];
    }
  }

  private void loadRows(double factor, double[] q, double[] d) {
    for (int i = 0; i < q.length; i++) {
      residual[columns + i] = factor * q[i] + d[i];
    }
  }

  private static void negatedSum(double[] d, double[] s) {
    for (int i = 0; i < s.length; i++) {
      s[i] = -d[i] - s[i];
    }
  }

  private void precondition(double[] right, double[] out) {
    heartbeat.run();
    System.arraycopy(right, 0, nodeWork, 0, columns);
    Arrays.fill(nodeWork, columns, columns + extraNodes, 0);
    for (Rows run : factored) {
      System.arraycopy(right, columns + run.from(), nodeWork, nodes[run.from()], run.length());
    }
    folded.forEach(bounds -> bounds.forward(right, columns, nodeWork));
    solver.solve(nodeWork);
    System.arraycopy(nodeWork, 0, out, 0, columns);
    if (condensed.length > 0) {
      Arrays.fill(rowWork, 0);
      data.a().addProduct(1, nodeWork, rowWork);
      for (ConeBlock block : condensed) {
        block.multiply(rowWork, rowWork);
      }
      System.arraycopy(rowWork, 0, out, columns, nodes.length);
    }
    for (Rows run : factored) {
      System.arraycopy(nodeWork, nodes[run.from()], out, columns + run.from(), run.length());
    }
    folded.forEach(bounds -> bounds.backward(right, columns, out));
  }

  /** The exact matrix. Condensed rows hold by construction, and give zero. */
  private void multiply(double[] v, double[] out) {
    System.arraycopy(v, columns, rowWork, 0, nodes.length);
    scale(rowWork, rowProduct);
    multiplyBothWays(v, out);
    if (data.p().entries() > 0) {
      data.p().addTransposedProduct(1, v, out);
    }
    combine(-1, rowProduct, rowWork);
    System.arraycopy(rowWork, 0, out, columns, nodes.length);
    for (ConeBlock block : condensed) {
      Arrays.fill(out, columns + block.from, columns + block.to, 0);
    }
    data.team().gather(out, shared);
  }

  /** One pass over A writes A' times {@code rowWork}, and takes A x from {@code rowProduct}. */
  private void multiplyBothWays(double[] x, double[] out) {
    int[] starts = data.a().starts();
    int[] indices = data.a().indices();
    double[] values = data.a().values();
    double[] z = rowWork;
    double[] product = rowProduct;
    for (int j = 0; j < columns; j++) {
      double sum = 0;
      double own = x[j];
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        sum += values[k] * z[indices[k]];
        product[indices[k]] -= values[k] * own;
      }
      out[j] = sum;
    }
  }

  /** Writes H z in the rows that are not condensed. */
  private void scale(double[] z, double[] out) {
    for (ConeBlock block : blocks) {
      if (!block.condensed()) {
        block.multiply(z, out);
      }
    }
  }

  private void blockEntries(ConeBlock.Entries matrix, double regularisation) {
    for (ConeBlock block : blocks) {
      if (!block.folded()) {
        block.entries(matrix, nodes[block.from] - block.from, regularisation);
      }
    }
  }

  private void addConstantEntries(Triplets entries) {
    SparseMatrix p = data.p();
    SparseMatrix a = data.a();
    for (int j = 0; j < columns; j++) {
      entries.add(j, j, 0);
      for (int k = p.starts()[j]; k < p.starts()[j + 1]; k++) {
        if (p.indices()[k] >= j) {
          entries.add(p.indices()[k], j, p.values()[k]);
        }
      }
      for (int k = a.starts()[j]; k < a.starts()[j + 1]; k++) {
        if (nodes[a.indices()[k]] >= 0) {
          entries.add(nodes[a.indices()[k]], j, a.values()[k]);
        }
      }
    }
  }
}
