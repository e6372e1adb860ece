package cleave.internal.device.sliced;

import cleave.internal.matrix.SparsePanel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A copy of some consecutive sparse rows, laid out for products. The hot columns' share of x must
 * be loaded before, and their sums collected after: see {@link HotColumns}.
 */
public final class Band {
  /** Rows are numbered in 16 bits, and a band's part of a row vector should fit the cache. */
  public static final int MAX_ROWS = 65_536;

  /** A tile of this many entries is still in the second-level cache for its second product. */
  private static final int TILE_ENTRIES = 65_536;

  /** Fewer rows would mean much padding, and short loops for the stage. */
  private static final int MIN_TILE_ROWS = 128;

  /** With more rows, the stage's vectors would leave the cache. */
  private static final int MAX_TILE_ROWS = 1024;

  private final HotColumns hot;

  /** Two for each run of {@link #tileRows} rows: the uniform, then the varied. */
  private final Tile[] tiles;

  private final ColdEntries cold;
  private final int first;
  private final int rows;
  private final int tileRows;

  /**
   * Copies the panel's rows {@code from} to {@code to}, which start at {@code first} in row-length
   * vectors. If {@code rounded}, the values are rounded to floats.
   */
  public Band(SparsePanel panel, int from, int to, int first, HotColumns hot, boolean rounded) {
    this.hot = hot;
    this.first = first;
    this.rows = to - from;
    long fitting = (long) TILE_ENTRIES * rows / (panel.starts()[to] - panel.starts()[from] + 1);
    this.tileRows = (int) Math.max(MIN_TILE_ROWS, Math.min(MAX_TILE_ROWS, fitting)) / 64 * 64;
    Slicer slicer = new Slicer(panel, from, hot, rounded);
    List<Tile> made = new ArrayList<>();
    for (int row = 0; row < rows; row += tileRows) {
      made.addAll(slicer.tiles(row, Math.min(rows, row + tileRows)));
    }
    this.tiles = made.toArray(new Tile[0]);
    this.cold = slicer.rest();
  }

  /** Sets these rows of y = Ax. */
  public void multiply(double[] x, double[] y) {
    startProduct(x, y);
    for (Tile tile : tiles) {
      tile.multiply(hot.x, y, first);
    }
  }

  /** Adds these rows' share of A'r. */
  public void addTransposed(double[] r, double[] sum) {
    for (Tile tile : tiles) {
      tile.addTransposed(r, first, hot.sums);
    }
    cold.addTransposed(r, first, sum);
  }

  /** Both products, with the stage between them on each tile. */
  public void sweep(double[] x, double[] y, RowStage stage, double[] r, double[] sum) {
    startProduct(x, y);
    for (int row = 0, t = 0; row < rows; row += tileRows, t += 2) {
      tiles[t].multiply(hot.x, y, first);
      tiles[t + 1].multiply(hot.x, y, first);
      stage.run(first + row, first + Math.min(rows, row + tileRows));
      tiles[t].addTransposed(r, first, hot.sums);
      tiles[t + 1].addTransposed(r, first, hot.sums);
    }
    cold.addTransposed(r, first, sum);
  }

  /** Adds these rows' weighted squares to each column's sum. */
  public void addSquares(double[] weights, double[] sum) {
    for (Tile tile : tiles) {
      tile.addSquares(weights, first, hot.sums);
    }
    cold.addSquares(weights, first, sum);
  }

  private void startProduct(double[] x, double[] y) {
    Arrays.fill(y, first, first + rows, 0);
    cold.multiply(x, y, first);
  }

  /** What a sweep does between its products. */
  @FunctionalInterface
  public interface RowStage {
    /** Runs on rows {@code from} to {@code to} of the whole matrix. */
    void run(int from, int to);
  }
}
