package cleave.internal.device;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Dense rows in double precision. */
record CpuDensePanel(double[] values, int rows, int n, int first, Kernels kernels)
    implements CpuPanel {
  /** A tile of this many entries stays in the second-level cache between its two uses. */
  private static final int TILE_ENTRIES = 32_768;

  /** So do a stage's vectors, for this many rows. */
  private static final int TILE_ROWS = 1024;

  @Override
  public void multiply(double[] x, double[] y) {
    kernels.multiplyRows(values, 0, rows, n, x, y, first);
  }

  @Override
  public void addTransposed(double[] r, double[] sum) {
    kernels.addRows(values, 0, rows, n, r, first, sum);
  }

  @Override
  public void sweep(
      double[] x, double[] y, Consumer<VectorOps> stage, CpuOps tile, double[] r, double[] sum) {
    for (int row = 0; row < rows; row += tileRows()) {
      int count = Math.min(tileRows(), rows - row);
      kernels.multiplyRows(values, row * n, count, n, x, y, first + row);
      stage.accept(tile.on(first + row, first + row + count));
      kernels.addRows(values, row * n, count, n, r, first + row, sum);
    }
  }

  @Override
  public void rowSquares(double[] weights, double[] out) {
    for (int i = 0; i < rows; i++) {
      out[first + i] = kernels.squaredNorm(values, i * n, weights, 0, n);
    }
  }

  @Override
  public void addColumnSquares(double[] weights, double[] sum) {
    for (int i = 0; i < rows; i++) {
      kernels.addSquares(weights[first + i], values, i * n, sum, n);
    }
  }

  @Override
  public void addDenseGram(double[] weights, GramSum gram, double @Nullable [] sum) {
    for (int row = 0; row < rows; row += tileRows()) {
      int count = Math.min(tileRows(), rows - row);
      if (sum != null) {
        kernels.addRows(values, row * n, count, n, weights, first + row, sum);
      }
      addToGram(weights, row, row + count, gram);
    }
  }

  private void addToGram(double[] weights, int from, int to, GramSum gram) {
    for (int i = from; i < to; i++) {
      if (weights[first + i] != 0) {
        gram.add(Math.sqrt(weights[first + i]), values, i * n);
      }
    }
  }

  private int tileRows() {
    return Math.max(8, Math.min(TILE_ROWS, TILE_ENTRIES / n / 8 * 8));
  }
}
