package cleave.internal.linear.sparse;

import cleave.internal.linear.Dense;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One copy's matrix split into its own nodes and the shared ones: [K C'; C E]. Each part remembers
 * where its entries lie among the whole matrix's values.
 */
final class Coupling {
  /** The place of each own node in the whole matrix. */
  final int[] own;

  /** The pattern of K, and C with a column for each own node. */
  final SparseMatrix inner;

  final SparseMatrix outer;

  private final int[] innerSources;
  private final int[] outerSources;

  /** For each entry of E, its place in a packed triangle and among the values. */
  private final int[] cornerCells;

  private final int[] cornerSources;

  Coupling(SparseMatrix triangle, int[] shared) {
    int[] places = new int[triangle.columns()];
    for (int k = 0; k < shared.length; k++) {
      places[shared[k]] = ~k;
    }
    own = IntStream.range(0, places.length).filter(node -> places[node] == 0).toArray();
    for (int k = 0; k < own.length; k++) {
      places[own[k]] = k;
    }

    int coupled = 0;
    for (int node = 0; node < places.length; node++) {
      for (int k = triangle.starts()[node]; k < triangle.starts()[node + 1]; k++) {
        coupled += (places[node] | places[triangle.indices()[k]]) < 0 ? 1 : 0;
      }
    }
    // For now each entry's value is its source.
    Triplets innerEntries = new Triplets(triangle.entries() - coupled);
    Triplets outerEntries = new Triplets(coupled);
    Triplets corner = new Triplets();
    for (int node = 0; node < places.length; node++) {
      for (int k = triangle.starts()[node]; k < triangle.starts()[node + 1]; k++) {
        int high = Math.max(places[node], places[triangle.indices()[k]]);
        int low = Math.min(places[node], places[triangle.indices()[k]]);
        if (low >= 0) {
          innerEntries.add(high, low, k);
        } else if (high >= 0) {
          outerEntries.add(~low, high, k);
        } else {
          corner.add(~low, ~high, k);
        }
      }
    }
    inner = innerEntries.toPattern(own.length, own.length);
    outer = outerEntries.toPattern(shared.length, own.length);
    innerSources = sources(inner.values());
    outerSources = sources(outer.values());
    cornerCells = new int[corner.size()];
    cornerSources = new int[corner.size()];
    Arrays.setAll(cornerCells, k -> Dense.triangle(corner.row(k)) + corner.column(k));
    Arrays.setAll(cornerSources, k -> (int) corner.value(k));
  }

  private static int[] sources(double[] values) {
    int[] sources = new int[values.length];
    for (int k = 0; k < values.length; k++) {
      sources[k] = (int) values[k];
    }
    return sources;
  }

  /** Fills K and C. */
  void load(double[] values) {
    SparseLdl.gather(values, innerSources, inner.values());
    SparseLdl.gather(values, outerSources, outer.values());
  }

  /** Adds E to a packed triangle. */
  void addCorner(double[] values, double[] triangle) {
    for (int k = 0; k < cornerCells.length; k++) {
      triangle[cornerCells[k]] += values[cornerSources[k]];
    }
  }
}
