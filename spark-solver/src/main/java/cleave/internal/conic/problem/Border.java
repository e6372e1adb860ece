package cleave.internal.conic.problem;

import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.team.Alone;
import cleave.internal.team.Team;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What ties one part of a problem to the other parts, each of which a copy in the team holds. The
 * first columns and the first rows of every part are shared. The shared columns are free and the
 * shared rows are equalities; their costs and right-hand sides are the leader's, and 0 elsewhere.
 * Each entry of A and P is in one part.
 *
 * <p>So every part has the whole value of a shared x or y, but only its share of a shared row of Ax
 * or column of A'y. Once those are gathered on the leader, any sum over the problem is the sum over
 * its parts.
 */
public record Border(Team team, int columns, int rows) {
  /** That of a problem in one piece. */
  public static final Border NONE = new Border(Alone.TEAM, 0, 0);

  /** Collective: gathers the shared entries of a vector over the columns. */
  public void gatherColumns(double[] v) {
    team.gather(v, IntStream.range(0, columns).toArray());
  }

  /** Collective: the same for a vector over the rows. */
  public void gatherRows(double[] v) {
    team.gather(v, IntStream.range(0, rows).toArray());
  }

  /** The shared places of a vector over the columns and then, from {@code firstRow}, the rows. */
  public int[] places(int firstRow) {
    int[] places = new int[columns + rows];
    for (int k = 0; k < places.length; k++) {
      places[k] = k < columns ? k : firstRow + k - columns;
    }
    return places;
  }

  /** Collective: makes the norms of the shared columns those of the whole problem. */
  public double[] columnNorms(double[] norms) {
    team.merge(norms, 0, columns, Math::max);
    return norms;
  }

  /** Collective: the same for the rows. */
  public double[] rowNorms(double[] norms) {
    team.merge(norms, 0, rows, Math::max);
    return norms;
  }

  /**
   * Collective: the rows' norms as the user gave them, without the slacks that are the leader's own
   * columns.
   */
  public double[] givenRowNorms(SparseMatrix a) {
    double[] norms = a.rowNorms();
    if (rows > 0 && team.leads()) {
      Arrays.fill(norms, 0, rows, 0);
      a.forEach(
          (i, j, value) -> {
            if (i < rows && j < columns) {
              norms[i] = Math.max(norms[i], Math.abs(value));
            }
          });
    }
    return rowNorms(norms);
  }

  /** This part's share of the squared norm of x. */
  public double columnSquares(double[] x) {
    return Dense.dot(x, x, team.leads() ? 0 : columns, x.length);
  }

  /** The same of y. */
  public double rowSquares(double[] y) {
    return Dense.dot(y, y, team.leads() ? 0 : rows, y.length);
  }
}
