package cleave.internal.conic.bordered;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The linking columns and rows with their own costs, bounds and entries, and the leader's part that
 * stands for them. A {@link Border} has only free columns and equalities. So in that part a linking
 * column's bounds are a row, and a linking inequality has a slack column with its bounds.
 */
public final class Corner {
  private final Part given;
  private final int[] slackRows;
  private final int[] boundedColumns;
  private final int columns;
  private final int rows;

  /** Takes the border as a part that shares nothing. */
  public Corner(Part given) {
    this.given = given;
    columns = given.columns();
    rows = given.a().rows();
    slackRows =
        IntStream.range(0, rows)
            .filter(i -> given.lower()[columns + i] != given.upper()[columns + i])
            .toArray();
    boundedColumns =
        IntStream.range(0, columns)
            .filter(j -> Double.isFinite(given.lower()[j]) || Double.isFinite(given.upper()[j]))
            .toArray();
  }

  public int columns() {
    return columns;
  }

  public int rows() {
    return rows;
  }

  public Part leadingPart() {
    int n = columns + slackRows.length;
    PartBuilder part = new PartBuilder(n, rows + boundedColumns.length, columns, rows);
    for (int j = 0; j < columns; j++) {
      part.setCost(j, given.c()[j]);
    }
    given.a().forEach(part::addEntry);
    given.p().forEach(part::addQuadratic);
    for (int line = 0; line < columns + rows; line++) {
      int holder = holderOfBounds(line);
      if (holder >= 0) {
        part.setBounds(holder, given.lower()[line], given.upper()[line]);
      }
      if (given.startDuals().length > 0) {
        double dual = given.startDuals()[line];
        part.setStart(
            line < columns ? line : n + line - columns,
            line < columns ? given.startX()[line] : 0,
            line < columns ? 0 : dual);
        if (holder >= 0) {
          part.setStart(holder, 0, dual);
        }
      }
    }
    for (int k = 0; k < slackRows.length; k++) {
      part.addEntry(slackRows[k], columns + k, -1);
    }
    for (int k = 0; k < boundedColumns.length; k++) {
      part.addEntry(rows + k, boundedColumns[k], 1);
    }
    return part.build(UnaryOperator.identity(), slackRows);
  }

  /**
   * The line of the leader's part that has a linking line's bounds and dual; −1 for a free column.
   */
  private int holderOfBounds(int line) {
    int n = columns + slackRows.length;
    if (line < columns) {
      int found = Arrays.binarySearch(boundedColumns, line);
      return found < 0 ? -1 : n + rows + found;
    }
    int found = Arrays.binarySearch(slackRows, line - columns);
    return found < 0 ? n + line - columns : columns + found;
  }

  /** The linking line that a line of the leader's part belongs to. */
  public int lineOf(int leaders) {
    int n = columns + slackRows.length;
    if (leaders < n) {
      return leaders < columns ? leaders : columns + slackRows[leaders - columns];
    }
    return leaders < n + rows ? columns + leaders - n : boundedColumns[leaders - n - rows];
  }

  /** The linking lines' values and duals, from those of the leader's part. */
  public PartValues values(PartValues leaders) {
    double[] values = Arrays.copyOf(leaders.values(), columns + rows);
    System.arraycopy(leaders.values(), columns + slackRows.length, values, columns, rows);
    for (int k = 0; k < slackRows.length; k++) {
      values[columns + slackRows[k]] += leaders.values()[columns + k];
    }

    double[] duals = new double[values.length];
    Arrays.setAll(
        duals, line -> leaders.duals()[holderOfBounds(line) < 0 ? line : holderOfBounds(line)]);
    return new PartValues(values, duals);
  }
}
