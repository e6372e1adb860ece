package cleave.internal.conic.interior;

import cleave.internal.linear.sparse.SparseMatrix;
import java.util.List;
import java.util.stream.Stream;

/**
 * A long run of inequalities with one entry each, such as the variables' bounds. They are
 * eliminated by hand, each into its column's diagonal, which spares the factor half of its nodes.
 */
final class FoldedBounds {
  /** The factor's thin columns do as well with a shorter run. */
  private static final int LEAST_RUN = 512;

  private final OrthantBlock block;
  private final int[] columns;
  private final double[] values;

  /** 1/(H + regularisation). */
  private final double[] inverses;

  FoldedBounds(OrthantBlock block, SparseMatrix a) {
    this.block = block;
    columns = new int[block.to - block.from];
    values = new double[columns.length];
    inverses = new double[columns.length];
    a.forEach(
        (i, j, value) -> {
          if (i >= block.from && i < block.to) {
            columns[i - block.from] = j;
            values[i - block.from] = value;
          }
        });
  }

  /**
   * Cuts some inequalities into blocks, of which at most one is folded: the longest run of bounds.
   */
  static List<OrthantBlock> split(int from, int to, int[] rowCounts) {
    int first = from;
    int end = from;
    int start = from;
    for (int i = from; i < to; i++) {
      start = rowCounts[i] == 1 ? start : i + 1;
      if (i + 1 - start > end - first) {
        first = start;
        end = i + 1;
      }
    }
    if (end - first < Math.max(LEAST_RUN, rowCounts.length / LEAST_RUN)) {
      return List.of(new OrthantBlock(from, to - from, false));
    }
    return Stream.of(
            new OrthantBlock(from, first - from, false),
            new OrthantBlock(first, end - first, true),
            new OrthantBlock(end, to - end, false))
        .filter(block -> block.to > block.from)
        .toList();
  }

  /** Adds A'H⁻¹A to a lower triangle, each of whose columns starts on the diagonal. */
  void addTo(SparseMatrix triangle, double regularisation) {
    block.entries((k, same, entry) -> inverses[k] = -1 / entry, -block.from, regularisation);
    for (int k = 0; k < columns.length; k++) {
      triangle.values()[triangle.starts()[columns[k]]] += values[k] * values[k] * inverses[k];
    }
  }

  /** Moves these rows' right-hand sides, which follow {@code first} others, into the columns'. */
  void forward(double[] right, int first, double[] x) {
    int at = first + block.from;
    for (int k = 0; k < columns.length; k++) {
      x[columns[k]] += values[k] * inverses[k] * right[at + k];
    }
  }

  /** Writes their z, once the solution has x. */
  void backward(double[] right, int first, double[] solution) {
    int at = first + block.from;
    for (int k = 0; k < columns.length; k++) {
      solution[at + k] = (values[k] * solution[columns[k]] - right[at + k]) * inverses[k];
    }
  }
}
