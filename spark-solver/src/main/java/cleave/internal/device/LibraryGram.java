package cleave.internal.device;

import cleave.internal.blas.Blas;
import java.util.Arrays;

/** A Gram matrix by a BLAS, which takes the vectors in batches. */
final class LibraryGram implements GramSum {
  private static final int BATCH = 256;

  private final Kernels kernels;
  private final int n;
  private final Blas.OuterSum sum;
  private double[] buffer = {};
  private int count;

  LibraryGram(Kernels kernels, int n, Blas blas) {
    this.kernels = kernels;
    this.n = n;
    this.sum = blas.outerSum(n);
  }

  @Override
  public void add(double factor, double[] vectors, int at) {
    if (buffer.length < (count + 1) * n) {
      buffer = Arrays.copyOf(buffer, Math.min(BATCH, 4 * count + 4) * n);
    }
    kernels.scale(factor, vectors, at, buffer, count++ * n, n);
    if (count == BATCH) {
      flush();
    }
  }

  @Override
  public double[] finish() {
    flush();
    return sum.finish();
  }

  private void flush() {
    if (count > 0) {
      sum.add(buffer, count);
    }
    count = 0;
  }

  @Override
  public void close() {
    sum.close();
  }
}
