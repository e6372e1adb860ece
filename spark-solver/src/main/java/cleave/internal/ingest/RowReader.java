package cleave.internal.ingest;

import java.io.Serializable;
import java.util.function.Consumer;

/** Feeds the elements of one partition to a packer. */
@FunctionalInterface
public interface RowReader<T> extends Serializable {
  /** Starts on a partition; the consumer packs an element, which is one row or several. */
  Consumer<T> open(RowPacker packer);

  /** A column of A as the user knows it. */
  default String columnName(int column) {
    return "column " + column;
  }
}
