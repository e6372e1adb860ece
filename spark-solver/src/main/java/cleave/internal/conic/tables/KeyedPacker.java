package cleave.internal.conic.tables;

import cleave.core.InputException;
import cleave.internal.engine.BlockData;
import cleave.internal.ingest.RowPacker;
import cleave.internal.matrix.BadEntryException;
import cleave.internal.matrix.SparseRow;
import cleave.internal.number.Bounds;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Packs the user's rows, one after another, into a block that {@link KeyedRows} can read. */
final class KeyedPacker {
  private static final List<String> PLAIN = List.of(KeyedRows.B, KeyedRows.SIDE, KeyedRows.KIND);
  private static final List<String> WITH_CONES =
      List.of(
          KeyedRows.B,
          KeyedRows.SIDE,
          KeyedRows.KIND,
          KeyedRows.EXPONENT,
          KeyedRows.LOWER,
          KeyedRows.UPPER);

  private final RowPacker packer;
  private final int columns;
  private final int numbers;
  private final SparseRow row = new SparseRow();
  private int[] indices = new int[16];
  private double[] values = new double[16];
  private int count;

  KeyedPacker(int columns, boolean cones) {
    List<String> names = cones ? WITH_CONES : PLAIN;
    this.columns = columns;
    packer = new RowPacker(names, 1);
    numbers = names.size();
  }

  /** Adds an entry to the row that the next call of another method ends. */
  void add(int column, double value) {
    if (count == indices.length) {
      indices = Arrays.copyOf(indices, 2 * count);
      values = Arrays.copyOf(values, 2 * count);
    }
    indices[count] = column;
    values[count++] = value;
  }

  /** Ends a row with lower ≤ a'x ≤ upper. */
  void endBounded(@Nullable Object key, double givenLower, double givenUpper) {
    double lower = Bounds.lower(givenLower);
    double upper = Bounds.upper(givenUpper);
    if (!(lower < Double.POSITIVE_INFINITY && upper > Double.NEGATIVE_INFINITY)) {
      throw new InputException("its bounds are " + lower + " and " + upper);
    }
    if (lower == upper) {
      emit(key, upper, 1, KeyedRows.EQUALITY);
    } else if (Double.isFinite(upper)) {
      emit(key, upper, 1, KeyedRows.INEQUALITY);
      if (Double.isFinite(lower)) {
        emit(null, -lower, KeyedRows.TWIN, KeyedRows.INEQUALITY);
      }
    } else if (Double.isFinite(lower)) {
      emit(key, -lower, -1, KeyedRows.INEQUALITY);
    } else {
      emit(key, 0, 1, KeyedRows.FREE);
    }
    count = 0;
  }

  /** Ends a row whose a'x + offset is an entry of a cone. */
  void endInCone(Object key, double offset, int kind, double exponent, double lower, double upper) {
    if (!Double.isFinite(offset)) {
      throw new InputException("its offset is " + offset);
    }
    emit(key, offset, -1, kind, exponent, lower, upper);
    count = 0;
  }

  /** Stores a row with the numbers b, side, kind and, for a cone's row, the rest. */
  private void emit(@Nullable Object key, double... cells) {
    for (int k = 0; k < numbers; k++) {
      packer.addNumber(k, k < cells.length ? cells[k] : 0);
    }
    packer.addKey(0, key, key instanceof Number ? key.hashCode() : String.valueOf(key).hashCode());
    for (int k = 0; k < count; k++) {
      row.add(indices[k], cells[1] > 0 ? values[k] : -values[k]);
    }
    try {
      row.moveTo(packer.matrix(columns));
    } catch (BadEntryException e) {
      throw new InputException("its repeated coefficients add up to infinity", e);
    }
  }

  BlockData build() {
    return packer.build();
  }
}
