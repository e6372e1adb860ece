package cleave.internal.conic.bordered;

import cleave.cone.Cone;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.linear.sparse.Triplets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** Builds a {@link Part} whose size is known. Its lines are the columns and then the rows. */
public final class PartBuilder {
  private final int sharedColumns;
  private final int sharedRows;
  private final double[] costs;
  private final double[] lower;
  private final double[] upper;
  private final Triplets entries;
  private final Triplets quadratic = new Triplets();
  private final List<Cone> cones = new ArrayList<>();
  private double[] startX = {};
  private double[] startDuals = {};

  /** The counts include what is shared, which starts as a member holds it. */
  public PartBuilder(int columns, int rows, int sharedColumns, int sharedRows) {
    this(columns, rows, sharedColumns, sharedRows, 0);
  }

  /** With room for this many entries. */
  public PartBuilder(int columns, int rows, int sharedColumns, int sharedRows, int capacity) {
    entries = new Triplets(capacity);
    this.sharedColumns = sharedColumns;
    this.sharedRows = sharedRows;
    costs = new double[columns];
    lower = new double[columns + rows];
    upper = new double[columns + rows];
    Arrays.fill(lower, 0, sharedColumns, Double.NEGATIVE_INFINITY);
    Arrays.fill(upper, 0, sharedColumns, Double.POSITIVE_INFINITY);
  }

  public void setCost(int column, double cost) {
    costs[column] = cost;
  }

  public void setBounds(int line, double least, double most) {
    lower[line] = least;
    upper[line] = most;
  }

  /** A row has only a dual. */
  public void setStart(int line, double value, double dual) {
    if (startDuals.length == 0) {
      startX = new double[costs.length];
      startDuals = new double[lower.length];
    }
    if (line < costs.length) {
      startX[line] = value;
    }
    startDuals[line] = dual;
  }

  /** Repeated entries are summed. */
  public void addEntry(int row, int column, double value) {
    entries.add(row, column, value);
  }

  public void addQuadratic(int left, int right, double value) {
    quadratic.add(left, right, value);
  }

  /** The cones take the last rows, in this order. */
  public void addCone(Cone cone) {
    cones.add(cone);
  }

  public Part build() {
    return build(UnaryOperator.identity(), new int[0]);
  }

  /** {@code curvature} may check or change P. */
  public Part build(UnaryOperator<SparseMatrix> curvature) {
    return build(curvature, new int[0]);
  }

  Part build(UnaryOperator<SparseMatrix> curvature, int[] slackRows) {
    int n = costs.length;
    return new Part(
        sharedColumns,
        sharedRows,
        curvature.apply(quadratic.toMatrix(n, n)),
        costs,
        entries.toMatrix(lower.length - n, n),
        lower,
        upper,
        List.copyOf(cones),
        startX,
        startDuals,
        slackRows);
  }
}
