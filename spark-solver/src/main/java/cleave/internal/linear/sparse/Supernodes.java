package cleave.internal.linear.sparse;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Where each entry of a factor lies in one array of cells.
 *
 * <p>First come the thin columns: short ones with only such below them in the tree. In a Newton
 * matrix they are most columns. Their diagonals lead, and their other entries follow as one list.
 * The rest are in runs that share their rows, so that each run is one dense panel. A panel is
 * stored row by row, and begins with its own square block.
 */
final class Supernodes {
  /** Wider runs are cut, so that nearly all the work is in products between panels. */
  static final int MAX_WIDTH = 192;

  /** The most entries below the diagonal of a thin column. */
  static final int THIN = 8;

  private static final int NARROW = 8; // columns, below which a panel gains most from another
  private static final double NARROW_ZEROS = 0.25; // the share of such a panel that may be padding
  private static final double WIDE_ZEROS = 0.1; // and of a wider one

  /** The node of each column. */
  final int[] order;

  /** The number of thin columns. */
  final int thin;

  /** Where each thin column's entries start in their list, whose first cell is {@link #thin}. */
  final int[] thinStarts;

  /** The row of each entry in that list; they ascend within a column. */
  final int[] thinRows;

  /** The number of panels. */
  final int count;

  /** The first column of each panel, and then the number of columns. */
  final int[] first;

  /** The first cell of each panel, and then the number of cells. */
  final int[] base;

  /** The panel of each column that is not thin. */
  final int[] owner;

  /** The ascending rows of each panel. */
  final int[][] rows;

  /** The cell of each of the matrix's entries. */
  final int[] entryCells;

  Supernodes(Elimination given) {
    int size = given.order.length;
    int[] visits = new int[size];
    thin = thinFirst(given, visits);
    Elimination elimination = new Elimination(given, visits);
    order = elimination.order;
    thinStarts = new int[thin + 1];
    for (int j = 0; j < thin; j++) {
      thinStarts[j + 1] = thinStarts[j] + elimination.counts[j] - 1;
    }
    thinRows = new int[thinStarts[thin]];
    first = partition(elimination, thin);
    count = first.length - 1;
    owner = new int[size];
    rows = new int[count][];
    base = new int[count + 1];
    base[0] = thin + thinRows.length;
    for (int s = 0; s < count; s++) {
      Arrays.fill(owner, first[s], first[s + 1], s);
      rows[s] = new int[width(s) + elimination.counts[first[s + 1] - 1] - 1];
      base[s + 1] = Math.addExact(base[s], width(s) * rows[s].length);
    }
    findRows(elimination);
    entryCells = placeEntries(elimination);
  }

  /** The panels of a dense matrix, in its own order. */
  Supernodes(int size) {
    order = IntStream.range(0, size).toArray();
    thin = 0;
    thinStarts = new int[1];
    thinRows = new int[0];
    count = (size + MAX_WIDTH - 1) / MAX_WIDTH;
    first = IntStream.rangeClosed(0, count).map(s -> Math.min(size, s * MAX_WIDTH)).toArray();
    owner = IntStream.range(0, size).map(j -> j / MAX_WIDTH).toArray();
    rows = new int[count][];
    base = new int[count + 1];
    for (int s = 0; s < count; s++) {
      rows[s] = IntStream.range(first[s], size).toArray();
      base[s + 1] = Math.addExact(base[s], width(s) * rows[s].length);
    }
    entryCells = new int[0];
  }

  /** A bound on the cells of a factor with these column counts. */
  static double mostCells(int[] counts) {
    double cells = 0;
    for (int count : counts) {
      cells += count + Math.min(count, MAX_WIDTH);
    }
    return cells / (1 - NARROW_ZEROS);
  }

  int width(int panel) {
    return first[panel + 1] - first[panel];
  }

  /** The cell of an entry of the factor, on or below the diagonal. */
  int cell(int row, int column) {
    if (column >= thin) {
      int s = owner[column];
      int place =
          row < first[s + 1]
              ? row - first[s]
              : SparseMatrix.find(rows[s], width(s), rows[s].length, row);
      return base[s] + place * width(s) + column - first[s];
    }
    if (row == column) {
      return column;
    }
    int at = thinStarts[column];
    while (thinRows[at] != row) {
      at++;
    }
    return thin + at;
  }

  /**
   * Lists the thin columns and then the others, and returns how many are thin. They go by their
   * height in the tree, so that neighbours in the list seldom wait for each other's results.
   */
  private static int thinFirst(Elimination elimination, int[] visits) {
    int size = visits.length;
    int[] heights = new int[size];
    int[] starts = new int[size + 2];
    for (int j = 0; j < size; j++) {
      heights[j] = elimination.counts[j] > THIN + 1 ? size : Math.min(size, heights[j]);
      int parent = elimination.parent[j];
      if (parent >= 0) {
        heights[parent] = Math.max(heights[parent], heights[j] + 1);
      }
      starts[heights[j] + 1]++;
    }
    for (int height = 0; height < size; height++) {
      starts[height + 1] += starts[height];
    }
    int thin = starts[size];
    for (int j = 0; j < size; j++) {
      visits[starts[heights[j]]++] = j;
    }
    return thin;
  }

  /** A column joins its child's panel while the zeros that this stores stay few. */
  private static int[] partition(Elimination elimination, int thin) {
    int size = elimination.order.length;
    int[] counts = elimination.counts;
    int[] starts = new int[size - thin + 1];
    int panels = 0;
    long zeros = 0;
    for (int j = thin; j < size; j++) {
      boolean joins = false;
      if (j > thin && elimination.parent[j - 1] == j) {
        long width = (long) j - starts[panels - 1];
        long added = width * (counts[j] + 1 - counts[j - 1]);
        zeros += added;
        double share = width < NARROW ? NARROW_ZEROS : WIDE_ZEROS;
        double allowed = share * (width + 1) * (counts[j] + width / 2.0);
        joins = width < MAX_WIDTH && (added == 0 || zeros <= allowed);
      }
      if (!joins) {
        starts[panels++] = j;
        zeros = 0;
      }
    }
    starts[panels] = size;
    return Arrays.copyOf(starts, panels + 1);
  }

  /** Walks each row's subtree, in ascending order of rows. A panel goes by its last column. */
  private void findRows(Elimination elimination) {
    int[] filled = new int[order.length];
    int[] lastRow = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      if (i >= thin) {
        int last = first[owner[i] + 1] - 1;
        rows[owner[i]][filled[last]++] = i;
      }
      for (int neighbour : elimination.neighbours[order[i]]) {
        climb(i, elimination.step[neighbour], elimination.parent, filled, lastRow);
      }
    }
  }

  private void climb(int row, int column, int[] parent, int[] filled, int[] lastRow) {
    for (int j = column; j < row; j = parent[j]) {
      j = j < thin ? j : first[owner[j] + 1] - 1;
      if (j >= row || lastRow[j] == row) {
        return;
      }
      lastRow[j] = row;
      if (j < thin) {
        thinRows[thinStarts[j] + filled[j]++] = row;
      } else {
        rows[owner[j]][filled[j]++] = row;
      }
    }
  }

  private int[] placeEntries(Elimination elimination) {
    int[] starts = elimination.triangle.starts();
    int[] indices = elimination.triangle.indices();
    int[] step = elimination.step;
    int[] cells = new int[elimination.triangle.entries()];
    for (int j = 0; j < order.length; j++) {
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        int other = step[indices[k]];
        cells[k] = cell(Math.max(step[j], other), Math.min(step[j], other));
      }
    }
    return cells;
  }
}
