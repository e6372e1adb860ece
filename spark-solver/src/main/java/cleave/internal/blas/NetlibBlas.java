package cleave.internal.blas;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.lapack.LAPACK;
import java.util.function.Supplier;
import org.netlib.util.intW;

/** The system's library, or pure Java, through the netlib bindings that Spark ships. */
final class NetlibBlas implements Blas {
  private final Supplier<BLAS> blas;
  private final Supplier<LAPACK> lapack;
  private final boolean java;

  /** The bindings are asked for at each call; the routines that Java does by itself need none. */
  NetlibBlas(Supplier<BLAS> blas, Supplier<LAPACK> lapack, boolean java) {
    this.blas = blas;
    this.lapack = lapack;
    this.java = java;
  }

  @Override
  public String name() {
    return java ? "java" : "system";
  }

  @Override
  public void gemm(
      boolean transposeA,
      boolean transposeB,
      int m,
      int n,
      int k,
      double alpha,
      double[] a,
      double[] b,
      double beta,
      double[] c) {
    if (m > 0 && n > 0) {
      blas.get()
          .dgemm(
              transposeA ? "T" : "N",
              transposeB ? "T" : "N",
              m,
              n,
              k,
              alpha,
              a,
              Math.max(1, transposeA ? k : m),
              b,
              Math.max(1, transposeB ? n : k),
              beta,
              c,
              m);
    }
  }

  @Override
  public void syrk(int n, int k, double alpha, double[] a, double beta, double[] c) {
    if (java || k == 0) {
      JavaKernels.syrk(n, k, alpha, a, beta, c);
    } else if (n > 0) {
      blas.get().dsyrk("L", "N", n, k, alpha, a, n, beta, c, n);
    }
  }

  @Override
  public boolean potrf(int n, double[] a) {
    if (java || n == 0) {
      return JavaKernels.potrf(n, a);
    }
    intW info = new intW(0);
    lapack.get().dpotrf("L", n, a, n, info);
    return info.val == 0;
  }

  @Override
  public void trsm(int n, int k, double[] l, double[] b) {
    if (n > 0 && k > 0) {
      blas.get().dtrsm("L", "L", "N", "N", n, k, 1, l, n, b, n);
    }
  }

  @Override
  public boolean syevd(int n, double[] a, double[] values) {
    if (n == 0) {
      return true;
    }
    double[] work = new double[1 + 6 * n + 2 * n * n];
    int[] indices = new int[3 + 5 * n];
    intW info = new intW(0);
    lapack
        .get()
        .dsyevd("V", "L", n, a, n, values, work, work.length, indices, indices.length, info);
    return info.val == 0;
  }
}
