package cleave.internal.device;

import cleave.internal.matrix.DensePanel;
import cleave.internal.matrix.DenseWindow;
import cleave.internal.matrix.HostMatrix;
import cleave.internal.matrix.Panel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Copies some rows and columns of a dense matrix straight to floats. */
public final class RoundedPart {
  /** A panel of the copy has about this many entries: just under 16 MB. */
  private static final int PANEL_ENTRIES = (1 << 22) - 8;

  private RoundedPart() {}

  /**
   * Both lists ascend. There is no copy if a row is sparse, or an entry is too large or small for a
   * float.
   */
  public static Optional<DeviceMatrix> of(
      HostMatrix matrix, int[] rows, int[] columns, Kernels kernels) {
    int n = columns.length;
    int panelRows = Math.max(1, PANEL_ENTRIES / n);
    List<FloatDensePanel> parts = new ArrayList<>();
    DenseWindow window = new DenseWindow();
    float[] values = {};
    int first = 0;
    int next = 0;
    for (Panel panel : matrix.panels()) {
      if (!(panel instanceof DensePanel dense)) {
        return Optional.empty();
      }
      for (; next < rows.length && rows[next] < first + panel.rows(); next++) {
        if (next % panelRows == 0) {
          int count = Math.min(panelRows, rows.length - next);
          values = new float[count * n];
          parts.add(new FloatDensePanel(values, count, n, next, kernels));
        }
        int at = window.show(dense, rows[next] - first, 1);
        if (!round(window.values(), at, columns, values, next % panelRows * n)) {
          return Optional.empty();
        }
      }
      first += panel.rows();
    }
    return Optional.of(new CpuMatrix(parts, rows.length, n, kernels));
  }

  private static boolean round(double[] row, int at, int[] columns, float[] out, int outAt) {
    boolean held = true;
    for (int k = 0; k < columns.length; k++) {
      double entry = row[at + columns[k]];
      out[outAt + k] = (float) entry;
      held &= Floats.hold(entry);
    }
    return held;
  }
}
