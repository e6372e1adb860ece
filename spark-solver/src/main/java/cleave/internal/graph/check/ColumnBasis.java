package cleave.internal.graph.check;

import cleave.internal.linear.sparse.CompensatedSums;
import cleave.internal.matrix.HostMatrix;
import cleave.internal.matrix.HostMatrixBuilder;
import cleave.internal.matrix.Panel;
import cleave.internal.matrix.SparseRow;
import cleave.internal.matrix.Submatrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A change of variables x = Tz that replaces some columns of A by combinations of columns. Their
 * entries are summed with twice the usual digits, so a combination may cancel almost wholly.
 *
 * @param support the columns that take part, in ascending order
 * @param replaced some of those, in ascending order
 * @param shares for each column of the support, its share in each replaced column
 * @param squares the squared norms of the new columns, in the base metric
 */
public record ColumnBasis(int[] support, int[] replaced, double[][] shares, double[] squares)
    implements Serializable {
  /** Tz. */
  public double[] toOriginal(double[] z) {
    double[] x = z.clone();
    for (int k = 0; k < support.length; k++) {
      double high = replaces(support[k]) ? 0 : z[support[k]];
      double low = 0;
      for (int p = 0; p < replaced.length; p++) {
        low += CompensatedSums.lostByAdding(high, shares[k][p], z[replaced[p]]);
        high += shares[k][p] * z[replaced[p]];
      }
      x[support[k]] = high + low;
    }
    return x;
  }

  /** Twice the gain of a Newton step along the new columns, which are nearly orthogonal. */
  public double gain(IntToDoubleFunction residual) {
    return IntStream.range(0, replaced.length)
        .mapToDouble(p -> Math.pow(residual.applyAsDouble(replaced[p]), 2) / squares[p])
        .sum();
  }

  /** Whether xⱼ may differ from zⱼ. */
  public boolean mixes(int j) {
    int k = Arrays.binarySearch(support, j);
    return k >= 0
        && IntStream.range(0, replaced.length)
            .anyMatch(p -> shares[k][p] != (replaced[p] == j ? 1 : 0));
  }

  private boolean replaces(int j) {
    return Arrays.binarySearch(replaced, j) >= 0;
  }

  /** The implicit centre of AT. A replaced column holds its own. */
  public double[] centre(double[] original) {
    return IntStream.range(0, original.length)
        .mapToDouble(j -> replaces(j) ? 0 : original[j])
        .toArray();
  }

  /**
   * The rows of AT, as a block stores them.
   *
   * @param centre what is implicitly taken from the stored rows, which then have an intercept
   */
  public HostMatrix rows(HostMatrix stored, double @Nullable [] centre) {
    if (replaced.length == 0) {
      return stored;
    }
    Mixer mixer = new Mixer(this, stored.columns(), centre);
    stored.forEachRow((i, panel, local) -> mixer.add(panel, local));
    return mixer.builder.build();
  }

  /** Builds those rows one by one. */
  private static final class Mixer {
    private final ColumnBasis basis;
    private final HostMatrixBuilder builder;
    private final SparseRow row = new SparseRow();

    /** For each stored column, its place in the support, or −1. */
    private final int[] sources;

    private final double[] offsets;
    private final double[] high;
    private final double[] low;
    private int next;

    Mixer(ColumnBasis basis, int width, double @Nullable [] centre) {
      this.basis = basis;
      this.builder = new HostMatrixBuilder(width);
      this.sources = Submatrix.places(basis.support, width + 1);
      this.high = new double[basis.replaced.length];
      this.low = new double[high.length];
      for (int k = 0; centre != null && k < basis.support.length; k++) {
        int j = basis.support[k];
        mix(j, j < width ? -centre[j] : 1);
      }
      this.offsets = IntStream.range(0, high.length).mapToDouble(p -> high[p] + low[p]).toArray();
    }

    void add(Panel panel, int local) {
      System.arraycopy(offsets, 0, high, 0, high.length);
      Arrays.fill(low, 0);
      panel.visitRow(local, this::mix);
      next = 0;
      panel.visitRow(local, this::keep);
      flush(Integer.MAX_VALUE);
      row.moveTo(builder);
    }

    private void mix(int j, double entry) {
      if (sources[j] >= 0 && entry != 0) {
        double[] own = basis.shares[sources[j]];
        for (int p = 0; p < own.length; p++) {
          low[p] += CompensatedSums.lostByAdding(high[p], own[p], entry);
          high[p] += own[p] * entry;
        }
      }
    }

    private void keep(int j, double entry) {
      flush(j);
      if (entry != 0 && (next == 0 || basis.replaced[next - 1] != j)) {
        row.add(j, entry);
      }
    }

    /** Writes the replaced columns up to this one. */
    private void flush(int j) {
      for (; next < high.length && basis.replaced[next] <= j; next++) {
        if (high[next] + low[next] != 0) {
          row.add(basis.replaced[next], high[next] + low[next]);
        }
      }
    }
  }
}
