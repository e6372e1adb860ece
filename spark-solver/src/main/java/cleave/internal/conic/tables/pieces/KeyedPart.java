package cleave.internal.conic.tables.pieces;

import cleave.internal.conic.bordered.Part;
import cleave.internal.conic.bordered.PartValues;
import java.util.Arrays;

/** A part with the keys of its own columns and rows, which follow the shared ones. */
record KeyedPart(Part part, LineKeys columns, LineKeys rows) implements Part.Holder {
  /** The id of one of the part's own lines. */
  long id(int line) {
    return line < part.columns()
        ? columns.ids()[line - part.sharedColumns()]
        : rows.ids()[line - part.columns() - part.sharedRows()];
  }

  /** The results of the own columns, or else rows. */
  KeyedValues results(PartValues found, boolean ofColumns) {
    int from = ofColumns ? part.sharedColumns() : part.columns() + part.sharedRows();
    LineKeys keys = ofColumns ? columns : rows;
    int inCones = ofColumns ? 0 : part.rowsInCones();
    return new KeyedValues(
        keys,
        Arrays.copyOfRange(found.values(), from, from + keys.size()),
        Arrays.copyOfRange(found.duals(), from, from + keys.size()),
        keys.size() - inCones);
  }
}
