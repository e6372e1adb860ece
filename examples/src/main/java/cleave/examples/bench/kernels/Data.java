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
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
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
   * Logistic regression with an intercept and noisy labels: L1 on the first two shapes, else L2.
   */
  GraphProblem logistic() {
    if (shape == RowShape.CLICKS || shape == RowShape.TEXT) {
      RowGenerator generator = shape == RowShape.CLICKS ? new ClickRows() : new DocumentRows();
      List<RowGenerator.Drawn> drawn = IntStream.range(0, rows).mapToObj(generator::row).toList();
      double[] signs = drawn.stream().mapToDouble(row -> 1 - 2 * row.label()).toArray();
      return logistic(compressed(i -> drawn.get(i).features().toSparse()), signs)
          .g(Separable.of(Functions.square()).c(1.0 / rows));
    }
    SplittableRandom noise = new SplittableRandom(rows);
    double[] signs = new double[rows];
    Arrays.setAll(
        signs, i -> Arrays.stream(values(i)).limit(8).sum() + noise.nextGaussian() > 0 ? -1 : 1);
    return logistic(
            sparse() ? compressed(i -> new SparseVector(columns, indices(i), values(i))) : dense(),
            signs)
        .g(Separable.of(Functions.abs()).c(1e-4));
  }

  private GraphProblem logistic(DataMatrix matrix, double[] signs) {
    return GraphProblem.of(matrix)
        .f(Separable.of(Functions.logistic()).a(signs).c(1.0 / rows))
        .withIntercept();
  }

  private DataMatrix dense() {
    double[][] all = new double[rows][];
    Arrays.setAll(all, this::values);
    return DataMatrix.of(all);
  }

  private DataMatrix compressed(IntFunction<SparseVector> row) {
    List<SparseVector> all = IntStream.range(0, rows).mapToObj(row).toList();
    int[] starts = new int[rows + 1];
    for (int i = 0; i < rows; i++) {
      starts[i + 1] = Math.addExact(starts[i], all.get(i).indices().length);
    }
    int[] indices = all.stream().flatMapToInt(each -> Arrays.stream(each.indices())).toArray();
    double[] values = all.stream().flatMapToDouble(each -> Arrays.stream(each.values())).toArray();
    return DataMatrix.of(new SparseMatrix(rows, columns, starts, indices, values, true));
  }
}
