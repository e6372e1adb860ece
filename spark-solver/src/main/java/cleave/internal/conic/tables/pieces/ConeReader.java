package cleave.internal.conic.tables.pieces;

import cleave.cone.Cone;
import cleave.core.InputException;
import cleave.internal.conic.tables.ConeKind;
import java.util.ArrayList;
import java.util.List;

/** Makes cones from the facts of their rows. */
final class ConeReader {
  // The numbers of such a fact, after its bounds.
  static final int OFFSET = 2;
  static final int POSITION = 4;
  static final int CHECK = 6;
  private static final int EXPONENT = 3;
  private static final int KIND = 5;

  private ConeReader() {}

  /** Takes the rows by cone and by position. */
  static List<Cone> cones(List<Facts> members) {
    List<Cone> cones = new ArrayList<>();
    int from = 0;
    for (int to = 1; to <= members.size(); to++) {
      if (to == members.size() || !continues(members.get(to - 1), members.get(to))) {
        cones.add(cone(members.subList(from, to)));
        from = to;
      }
    }
    return cones;
  }

  private static boolean continues(Facts before, Facts row) {
    if (row.second() != before.second() || row.number(CHECK) != before.number(CHECK)) {
      return false;
    }
    if (row.number(POSITION) != before.number(POSITION) + 1) {
      String problem =
          ": its position " + row.number(POSITION) + " does not follow " + before.number(POSITION);
      throw new TableFault("the row ", row.first(), problem + " in the cone ", row.second());
    }
    if (row.number(KIND) != before.number(KIND)
        || Double.compare(row.number(EXPONENT), before.number(EXPONENT)) != 0) {
      throw new TableFault(
          "the row ",
          row.first(),
          ": its kind or exponent differs from the rest of the cone ",
          row.second());
    }
    return true;
  }

  private static Cone cone(List<Facts> rows) {
    Facts first = rows.get(0);
    try {
      return ConeKind.cone(
          (int) first.number(KIND),
          first.number(EXPONENT),
          rows.stream().mapToDouble(row -> row.number(0)).toArray(),
          rows.stream().mapToDouble(row -> row.number(1)).toArray());
    } catch (InputException e) {
      throw new TableFault("the cone ", first.second(), ": " + e.getMessage());
    }
  }
}
