package cleave.internal.conic.tables.pieces;

import cleave.core.InputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Collectors;

/**
 * Bad data that a task has found. It travels as a value, since a thrown error would be retried, and
 * only the driver can turn ids into keys.
 */
final class TableFault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Serializable[] parts;

  /** The message's parts are texts, and longs that stand for their keys in quotes. */
  TableFault(Serializable... parts) {
    super(null, null, false, false);
    this.parts = parts.clone();
  }

  static TableFault inRow(long row, String problem) {
    return new TableFault("the row ", row, ": " + problem);
  }

  InputException explained(KeyIds ids) {
    return new InputException(
        Arrays.stream(parts)
            .map(part -> part instanceof Long id ? "'" + ids.name(id) + "'" : part.toString())
            .collect(Collectors.joining()));
  }
}
