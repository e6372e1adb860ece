package cleave.internal.device.sliced;

import java.util.Arrays;

/** A growing list of entries, from which a part of a band is laid out. */
final class Entries {
  /** Each entry's slot, or its column if it has none. */
  int[] places = new int[0];

  char[] rows = new char[0];
  double[] values = new double[0];
  int size;

  /** Makes room to add this many. */
  void reserve(int more) {
    if (places.length - size < more) {
      int capacity =
          (int) Math.min(Integer.MAX_VALUE - 8, Math.max(2L * places.length, size + more));
      places = Arrays.copyOf(places, capacity);
      rows = Arrays.copyOf(rows, capacity);
      values = Arrays.copyOf(values, capacity);
    }
  }

  void add(int row, int place, double value) {
    rows[size] = (char) row;
    places[size] = place;
    values[size++] = value;
  }

  boolean allOnes() {
    int k = 0;
    while (k < size && values[k] == 1) {
      k++;
    }
    return k == size;
  }

  boolean allFloats() {
    int k = 0;
    while (k < size && values[k] == (float) values[k]) {
      k++;
    }
    return k == size;
  }
}
