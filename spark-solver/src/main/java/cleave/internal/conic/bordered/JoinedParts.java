package cleave.internal.conic.bordered;

import cleave.internal.conic.problem.BoundedPoint;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A team's parts as one problem again. Its columns and rows are the shared ones, and then each
 * part's.
 */
public final class JoinedParts {
  private final List<Part> parts;

  /** For each part, the line of the whole problem that each of its own is. */
  private final int[][] lines;

  private final Part whole;

  /** Takes the parts in the order of their ranks, each with its share of a point as its start. */
  public JoinedParts(List<Part> parts) {
    this.parts = parts;
    int sharedColumns = parts.get(0).sharedColumns();
    int sharedRows = parts.get(0).sharedRows();
    int columns =
        sharedColumns + parts.stream().mapToInt(part -> part.columns() - sharedColumns).sum();
    int rows = sharedRows + parts.stream().mapToInt(part -> part.a().rows() - sharedRows).sum();
    int nextColumn = sharedColumns;
    int nextRow = columns + sharedRows;
    int nextInCone = columns + rows - parts.stream().mapToInt(Part::rowsInCones).sum();
    lines = new int[parts.size()][];
    for (int rank = 0; rank < lines.length; rank++) {
      Part part = parts.get(rank);
      int[] own = new int[part.lower().length];
      int linear = own.length - part.rowsInCones();
      for (int k = 0; k < part.columns(); k++) {
        own[k] = k < sharedColumns ? k : nextColumn++;
      }
      for (int k = part.columns(); k < own.length; k++) {
        int row = k - part.columns();
        own[k] = row < sharedRows ? columns + row : k < linear ? nextRow++ : nextInCone++;
      }
      lines[rank] = own;
    }
    whole = join(columns, rows);
  }

  /** The leader goes last, so that its values of the shared lines stand. */
  private Part join(int columns, int rows) {
    PartBuilder all = new PartBuilder(columns, rows, 0, 0);
    for (int rank = lines.length - 1; rank >= 0; rank--) {
      Part part = parts.get(rank);
      int[] own = lines[rank];
      for (int k = 0; k < own.length; k++) {
        all.setBounds(own[k], part.lower()[k], part.upper()[k]);
        all.setStart(own[k], k < part.columns() ? part.startX()[k] : 0, part.startDuals()[k]);
        if (k < part.columns()) {
          all.setCost(own[k], part.c()[k]);
        }
      }
      part.a()
          .forEach((i, j, value) -> all.addEntry(own[part.columns() + i] - columns, own[j], value));
      part.p().forEach((i, j, value) -> all.addQuadratic(own[i], own[j], value));
    }
    parts.forEach(part -> part.cones().forEach(all::addCone));
    return all.build();
  }

  /** It shares nothing, and has the whole point as its start. */
  public Part whole() {
    return whole;
  }

  /** Each part's share of a point of the whole; the values are x alone. */
  public List<PartValues> shares(BoundedPoint point) {
    return IntStream.range(0, lines.length)
        .mapToObj(
            rank ->
                new PartValues(
                    Arrays.stream(lines[rank], 0, parts.get(rank).columns())
                        .mapToDouble(j -> point.x()[j])
                        .toArray(),
                    Arrays.stream(lines[rank]).mapToDouble(k -> point.duals()[k]).toArray()))
        .toList();
  }
}
