package cleave.internal.device;

import cleave.internal.matrix.DensePanel;
import cleave.internal.matrix.DenseWindow;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Dense rows in single precision. */
final class FloatDensePanel implements CpuPanel {
  /** A tile of this many entries stays in the second-level cache between its two uses. */
  private static final int TILE_ENTRIES = 65_536;

  private static final int WIDENED_ROWS = 256;

  private final float[] values;
  private final int rows;
  private final int n;
  private final int first;
  private final int tileRows;
  private final Kernels kernels;
  private final FloatKernels products;

  FloatDensePanel(float[] values, int rows, int n, int first, Kernels kernels) {
    this.values = values;
    this.rows = rows;
    this.n = n;
    this.first = first;
    this.tileRows = Math.max(8, Math.min(512, TILE_ENTRIES / n / 8 * 8));
    this.kernels = kernels;
    this.products = kernels.floats();
  }

  @Override
  public void multiply(double[] x, double[] y) {
    products.multiplyRows(values, 0, rows, n, x, y, first);
  }

  @Override
  public void addTransposed(double[] r, double[] sum) {
    products.addRows(values, 0, rows, n, r, first, sum);
  }

  @Override
  public void sweep(
      double[] x, double[] y, Consumer<VectorOps> stage, CpuOps tile, double[] r, double[] sum) {
    for (int row = 0; row < rows; row += tileRows) {
      int count = Math.min(tileRows, rows - row);
      products.multiplyRows(values, row * n, count, n, x, y, first + row);
      stage.accept(tile.on(first + row, first + row + count));
      products.addRows(values, row * n, count, n, r, first + row, sum);
    }
  }

  @Override
  public void rowSquares(double[] weights, double[] out) {
    widened(panel -> panel.rowSquares(weights, out));
  }

  @Override
  public void addColumnSquares(double[] weights, double[] sum) {
    widened(panel -> panel.addColumnSquares(weights, sum));
  }

  @Override
  public void addDenseGram(double[] weights, GramSum gram, double @Nullable [] sum) {
    widened(panel -> panel.addDenseGram(weights, gram, sum));
  }

  /** Shows the rows in doubles, a few at a time, to work that is not done in every iteration. */
  private void widened(Consumer<CpuPanel> work) {
    int step = Math.min(rows, WIDENED_ROWS);
    double[] wide = new double[step * n];
    for (int row = 0; row < rows; row += step) {
      int count = Math.min(step, rows - row);
      for (int k = 0; k < count * n; k++) {
        wide[k] = values[row * n + k];
      }
      work.accept(
          new CpuDensePanel(
              new DensePanel(count, n, wide), first + row, kernels, new DenseWindow()));
    }
  }
}
