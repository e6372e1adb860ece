package cleave.internal.device;

import cleave.internal.device.sliced.Band;
import cleave.internal.device.sliced.HotColumns;
import cleave.internal.matrix.SparsePanel;
import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Up to {@link Band#MAX_ROWS} rows of a sparse panel. Products work on a sliced copy, made at the
 * first. The copy is only a cache: where the heap has no room to keep it, each product makes it
 * again, and gets the same bits.
 */
final class CpuSparsePanel implements CpuPanel {
  /** No copy is kept while more than this share of the heap is in use. */
  private static final double FULL_HEAP = 0.75;

  private final SparsePanel panel;
  private final int from;
  private final int to;
  private final int first;
  private final HotColumns hot;
  private final boolean rounded;
  private Reference<Band> kept = new SoftReference<>(null);

  private CpuSparsePanel(
      SparsePanel panel, int from, int to, int first, HotColumns hot, boolean rounded) {
    this.panel = panel;
    this.from = from;
    this.to = to;
    this.first = first;
    this.hot = hot;
    this.rounded = rounded;
  }

  /** Cuts into equal parts a panel whose row 0 is the block's row {@code first}. */
  static List<CpuPanel> bands(SparsePanel panel, int first, HotColumns hot, boolean rounded) {
    long rows = panel.rows();
    long count = (rows + Band.MAX_ROWS - 1) / Band.MAX_ROWS;
    List<CpuPanel> bands = new ArrayList<>();
    for (int b = 0; b < count; b++) {
      int from = (int) (b * rows / count);
      int to = (int) ((b + 1) * rows / count);
      bands.add(new CpuSparsePanel(panel, from, to, first, hot, rounded));
    }
    return bands;
  }

  @Override
  public void multiply(double[] x, double[] y) {
    band().multiply(x, y);
  }

  @Override
  public void addTransposed(double[] r, double[] sum) {
    band().addTransposed(r, sum);
  }

  @Override
  public void sweep(
      double[] x, double[] y, Consumer<VectorOps> stage, CpuOps tile, double[] r, double[] sum) {
    band().sweep(x, y, (start, end) -> stage.accept(tile.on(start, end)), r, sum);
  }

  @Override
  public void addColumnSquares(double[] weights, double[] sum) {
    band().addSquares(weights, sum);
  }

  @Override
  public void rowSquares(double[] weights, double[] out) {
    int[] starts = panel.starts();
    int[] indices = panel.indices();
    for (int i = from; i < to; i++) {
      double sum = 0;
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        sum += value(k) * value(k) * weights[indices[k]];
      }
      out[first + i] = sum;
    }
  }

  @Override
  public void addSparseGram(double[] weights, int n, double[] gram) {
    int[] starts = panel.starts();
    int[] indices = panel.indices();
    for (int i = from; i < to; i++) {
      int end = weights[first + i] == 0 ? starts[i] : starts[i + 1];
      for (int k = starts[i]; k < end; k++) {
        double factor = weights[first + i] * value(k);
        int column = indices[k] * n;
        for (int below = k; below < end; below++) {
          gram[column + indices[below]] += factor * value(below);
        }
      }
    }
  }

  @Override
  public void release() {
    kept.clear();
  }

  private double value(int k) {
    return rounded ? (float) panel.values()[k] : panel.values()[k];
  }

  private Band band() {
    Band band = kept.get();
    if (band == null) {
      band = new Band(panel, from, to, first + from, hot, rounded);
      Runtime heap = Runtime.getRuntime();
      if (heap.totalMemory() - heap.freeMemory() < FULL_HEAP * heap.maxMemory()) {
        kept = new SoftReference<>(band);
      }
    }
    return band;
  }
}
