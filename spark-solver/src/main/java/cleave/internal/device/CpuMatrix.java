package cleave.internal.device;

import cleave.core.Precision;
import cleave.internal.device.sliced.HotColumns;
import cleave.internal.matrix.DensePanel;
import cleave.internal.matrix.DenseWindow;
import cleave.internal.matrix.HostMatrix;
import cleave.internal.matrix.Panel;
import cleave.internal.matrix.SparsePanel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A host matrix, panel by panel: dense rows in place or as floats, and sparse rows in slices. */
final class CpuMatrix implements DeviceMatrix {
  private final HostMatrix host;
  private final CpuPanel[] panels;
  private final Kernels kernels;
  private final CpuOps tile;
  private final int rows;
  private final HotColumns hot;
  private long reads;

  CpuMatrix(HostMatrix host, Kernels kernels, Precision precision) {
    this.host = host;
    this.kernels = kernels;
    this.tile = new CpuOps(kernels);
    this.hot = new HotColumns(host);
    DenseWindow window = new DenseWindow();
    List<CpuPanel> parts = new ArrayList<>();
    int first = 0;
    for (Panel panel : host.panels()) {
      boolean rounded = Floats.hold(panel, precision);
      if (panel instanceof DensePanel dense) {
        parts.add(
            rounded
                ? new FloatDensePanel(
                    Floats.rounded(dense), dense.rows(), dense.columns(), first, kernels)
                : new CpuDensePanel(dense, first, kernels, window));
      } else if (panel instanceof SparsePanel sparse) {
        parts.addAll(CpuSparsePanel.bands(sparse, first, hot, rounded));
      }
      first += panel.rows();
    }
    this.panels = parts.toArray(new CpuPanel[0]);
    this.rows = first;
  }

  /** Rows that are held in floats alone. */
  CpuMatrix(List<FloatDensePanel> parts, int rows, int columns, Kernels kernels) {
    this.host = new HostMatrix(columns, List.of());
    this.kernels = kernels;
    this.tile = new CpuOps(kernels);
    this.hot = new HotColumns(host);
    this.panels = parts.toArray(new CpuPanel[0]);
    this.rows = rows;
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return host.columns();
  }

  @Override
  public void multiply(double[] x, DeviceVector y) {
    reads++;
    hot.load(x);
    for (CpuPanel panel : panels) {
      panel.multiply(x, CpuVector.of(y));
    }
  }

  @Override
  public void addTransposed(DeviceVector r, double[] sum) {
    reads++;
    hot.clearSums();
    for (CpuPanel panel : panels) {
      panel.addTransposed(CpuVector.of(r), sum);
    }
    hot.addSumsTo(sum);
  }

  @Override
  public void sweep(
      double[] x, DeviceVector y, Consumer<VectorOps> stage, DeviceVector r, double[] sum) {
    reads++;
    hot.load(x);
    hot.clearSums();
    for (CpuPanel panel : panels) {
      panel.sweep(x, CpuVector.of(y), stage, tile, CpuVector.of(r), sum);
    }
    hot.addSumsTo(sum);
  }

  @Override
  public void rowSquares(double[] weights, DeviceVector out) {
    reads++;
    for (CpuPanel panel : panels) {
      panel.rowSquares(weights, CpuVector.of(out));
    }
  }

  @Override
  public void addColumnSquares(DeviceVector weights, double[] sum) {
    reads++;
    hot.clearSums();
    for (CpuPanel panel : panels) {
      panel.addColumnSquares(CpuVector.of(weights), sum);
    }
    hot.addSumsTo(sum);
  }

  @Override
  public double[] gram(DeviceVector weights) {
    return gramAndSum(weights, null);
  }

  @Override
  public double[] gram(DeviceVector weights, double[] sum) {
    if (host.panels().stream().anyMatch(panel -> panel instanceof SparsePanel)) {
      return DeviceMatrix.super.gram(weights, sum);
    }
    return gramAndSum(weights, sum);
  }

  private double[] gramAndSum(DeviceVector weights, double @Nullable [] sum) {
    reads++;
    int n = columns();
    double denseWork =
        host.panels().stream()
            .filter(panel -> !(panel instanceof SparsePanel))
            .mapToDouble(panel -> (double) panel.entries() * n)
            .sum();
    double[] gram;
    try (GramSum dense = kernels.gramSum(n, denseWork)) {
      for (CpuPanel panel : panels) {
        panel.addDenseGram(CpuVector.of(weights), dense, sum);
      }
      gram = dense.finish();
    }
    for (CpuPanel panel : panels) {
      panel.addSparseGram(CpuVector.of(weights), n, gram);
    }
    return gram;
  }

  @Override
  public long reads() {
    return reads;
  }

  @Override
  public void close() {
    for (CpuPanel panel : panels) {
      panel.release();
    }
  }
}
