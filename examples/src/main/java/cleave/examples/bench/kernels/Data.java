package cleave.examples.bench.kernels;

import cleave.DataMatrix;
import cleave.GraphProblem;
import cleave.Separable;
import cleave.examples.bench.tables.ClickRows;
import cleave.examples.bench.tables.DocumentRows;
import cleave.examples.bench.tables.RowGenerator;
import cleave.function.Functions;
import cleave.internal.matrix.HostMatrix;
import cleave.internal.matrix.HostMatrixBuilder;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.spark.ml.linalg.SparseMatrix;
import org.apache.spark.ml.linalg.SparseVector;

/** Seeded matrices, far larger than any cache at the default sizes, and a logistic fit. */
record Data(RowShape shape, int rows, int columns) {
  private static final int SPARSE_ROW_ENTRIES = 40;

  boolean sparse() {
    return shape != RowShape.DENSE;
  }

  int rowEntries() {
    return sparse() ? Math.min(SPARSE_ROW_ENTRIES, columns / 4) : columns;
  }

  private double[] values(int row) {
    return new SplittableRandom(row).doubles(rowEntries(), -1, 1).toArray();
  }

  /** One column from each of equal ranges. */
  private int[] indices(int row) {
    SplittableRandom random = new SplittableRandom(-1L - row);
    int range = columns / rowEntries();
    int[] indices = new int[rowEntries()];
    Arrays.setAll(indices, k -> k * range + random.nextInt(range));
    return indices;
  }

  HostMatrix matrix() {
    return switch (shape) {
      case DENSE, SPARSE -> uniform();
      case CLICKS -> drawn(new ClickRows());
      case TEXT -> drawn(new DocumentRows());
    };
  }

  private HostMatrix drawn(RowGenerator generator) {
    HostMatrixBuilder builder = new HostMatrixBuilder(columns);
    for (int i = 0; i < rows; i++) {
      SparseVector row = generator.row(i).features().toSparse();
      builder.addSparse(row.indices(), row.values(), 0, row.indices().length);
    }
    return builder.build();
  }

  private HostMatrix uniform() {
    HostMatrixBuilder builder = new HostMatrixBuilder(columns);
    for (int i = 0; i < rows; i++) {
      if (sparse()) {
        builder.addSparse(indices(i), values(i), 0, rowEntries());
      } else {
        builder.addDense(values(i), 0);
      }
    }
    return builder.build();
  }

  /**
   * L1-regularised logistic regression with an intercept and noisy labels, on the first two shapes.
   */
  GraphProblem logistic() {
    SplittableRandom noise = new SplittableRandom(rows);
    double[] signs = new double[rows];
    Arrays.setAll(
        signs, i -> Arrays.stream(values(i)).limit(8).sum() + noise.nextGaussian() > 0 ? -1 : 1);
    return GraphProblem.of(sparse() ? compressed() : dense())
        .f(Separable.of(Functions.logistic()).a(signs).c(1.0 / rows))
        .g(Separable.of(Functions.abs()).c(1e-4))
        .withIntercept();
  }

  private DataMatrix dense() {
    double[][] all = new double[rows][];
    Arrays.setAll(all, this::values);
    return DataMatrix.of(all);
  }

  private DataMatrix compressed() {
    int width = rowEntries();
    int[] starts = new int[rows + 1];
    int[] indices = new int[Math.multiplyExact(rows, width)];
    double[] values = new double[indices.length];
    for (int i = 0; i < rows; i++) {
      System.arraycopy(indices(i), 0, indices, starts[i], width);
      System.arraycopy(values(i), 0, values, starts[i], width);
      starts[i + 1] = starts[i] + width;
    }
    return DataMatrix.of(new SparseMatrix(rows, columns, starts, indices, values, true));
  }
}
