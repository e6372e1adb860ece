package cleave.internal.device;

import cleave.internal.matrix.DensePanel;
import cleave.internal.matrix.DenseWindow;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Dense rows in double precision, a tile at a time. Lent rows give the same bits as copied ones.
 */
final class CpuDensePanel implements CpuPanel {
  /** A tile of this many entries stays in the second-level cache between its two uses. */
  private static final int TILE_ENTRIES = 32_768;

  /** So do a stage's vectors, for this many rows. */
  private static final int TILE_ROWS = 1024;

  /** Lent rows are slower to read, and after this many reads have cost about as much as a copy. */
  private static final int LENT_READS = 48;

  /** On a panel with fewer entries, even uncompiled kernels are soon done. */
  private static final int WORTH_WAITING = 1 << 18;

  private final DensePanel panel;
  private final int n;
  private final int first;
  private final Kernels kernels;
  private final DenseWindow window;
  private int reads;

  /** Takes {@code count} rows that start at a[at], and at {@code row} of the block. */
  @FunctionalInterface
  private interface TileWork {
    void run(double[] a, int at, int count, int row);
  }

  /** The panel holds the block's rows from {@code first}. Panels may share a window. */
  CpuDensePanel(DensePanel panel, int first, Kernels kernels, DenseWindow window) {
    this.panel = panel;
    this.n = panel.columns();
    this.first = first;
    this.kernels = kernels;
    this.window = window;
  }

  @Override
  public void multiply(double[] x, double[] y) {
    byTiles((a, at, count, row) -> kernels.multiplyRows(a, at, count, n, x, y, row));
  }

  @Override
  public void addTransposed(double[] r, double[] sum) {
    byTiles((a, at, count, row) -> kernels.addRows(a, at, count, n, r, row, sum));
  }

  @Override
  public void sweep(
      double[] x, double[] y, Consumer<VectorOps> stage, CpuOps tile, double[] r, double[] sum) {
    byTiles(
        (a, at, count, row) -> {
          kernels.multiplyRows(a, at, count, n, x, y, row);
          stage.accept(tile.on(row, row + count));
          kernels.addRows(a, at, count, n, r, row, sum);
        });
  }

  @Override
  public void rowSquares(double[] weights, double[] out) {
    byTiles(
        (a, at, count, row) -> {
          for (int i = 0; i < count; i++) {
            out[row + i] = kernels.squaredNorm(a, at + i * n, weights, 0, n);
          }
        });
  }

  @Override
  public void addColumnSquares(double[] weights, double[] sum) {
    byTiles(
        (a, at, count, row) -> {
          for (int i = 0; i < count; i++) {
            kernels.addSquares(weights[row + i], a, at + i * n, sum, n);
          }
        });
  }

  @Override
  public void addDenseGram(double[] weights, GramSum gram, double @Nullable [] sum) {
    byTiles(
        (a, at, count, row) -> {
          if (sum != null) {
            kernels.addRows(a, at, count, n, weights, row, sum);
          }
          for (int i = 0; i < count; i++) {
            if (weights[row + i] != 0) {
              gram.add(Math.sqrt(weights[row + i]), a, at + i * n);
            }
          }
        });
  }

  private void byTiles(TileWork work) {
    if (panel.entries() >= WORTH_WAITING) {
      KernelWarmUp.await();
    }
    if (++reads == LENT_READS) {
      panel.own();
    }
    int tileRows = Math.max(8, Math.min(TILE_ROWS, TILE_ENTRIES / Math.max(1, n) / 8 * 8));
    for (int row = 0; row < panel.rows(); row += tileRows) {
      int count = Math.min(tileRows, panel.rows() - row);
      int at = window.show(panel, row, count);
      work.run(window.values(), at, count, first + row);
    }
  }
}
