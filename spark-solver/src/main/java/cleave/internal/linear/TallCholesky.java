package cleave.internal.linear;

import cleave.core.Projection;
import cleave.internal.device.Kernels;
import cleave.internal.engine.Rounds;
import cleave.internal.linear.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Sums A'RA over the blocks and factors it on the driver; a solve then needs no round. */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
public final class TallCholesky implements NormalSolver {
  private final Shape shape;
  private final int n;
  private final double[] gram;
  private final double[] diagonal;
  private final Cholesky cholesky;
  private @Nullable SparseMatrix quadratic;
  private boolean fixedWeights;
  private double flatPull;

  /** The share of the rows that the last Gram matrix worked on. */
  private double workedShare = 1;

  public TallCholesky(Shape shape) {
    this.shape = shape;
    this.n = shape.columns();
    this.gram = new double[n * n];
    this.diagonal = new double[n];
    this.cholesky = new Cholesky(n, 30);
  }

  @Override
  public Projection kind() {
    return Projection.DIRECT;
  }

  @Override
  public void include(SparseMatrix p) {
    quadratic = p;
  }

  @Override
  public void expectFixedWeights(boolean fixed) {
    fixedWeights = fixed;
  }

  @Override
  public void refresh(Rounds rounds) {
    boolean remember = !fixedWeights;
    double[] packed =
        rounds.sum(
            Dense.triangle(n) + 1, (block, none, out) -> BlockGram.write(block, remember, out));
    workedShare = packed[packed.length - 1] / Math.max(1, shape.rows());
    int at = 0;
    for (int j = 0; j < n; j++) {
      System.arraycopy(packed, at, gram, j * n + j, n - j);
      if (quadratic != null) {
        for (int k = quadratic.starts()[j]; k < quadratic.starts()[j + 1]; k++) {
          int i = quadratic.indices()[k];
          gram[j * n + i] += i >= j ? quadratic.values()[k] : 0;
        }
      }
      diagonal[j] = Math.max(0, gram[j * n + j]);
      at += n - j;
    }
  }

  @Override
  public Optional<UnaryOperator<double[]>> gramProduct() {
    return Optional.of(this::multiply);
  }

  private double[] multiply(double[] x) {
    Kernels kernels = Kernels.best();
    double[] out = new double[n];
    for (int j = 0; j < n; j++) {
      out[j] += kernels.dot(gram, j * n + j, x, j, n - j);
      if (x[j] != 0) {
        kernels.axpy(x[j], gram, j * n + j + 1, out, j + 1, n - j - 1);
      }
    }
    return out;
  }

  @Override
  public double[] diagonal() {
    return diagonal;
  }

  @Override
  public boolean factor(Rounds rounds, double[] weights) {
    return cholesky.factor(gram, weights);
  }

  @Override
  public void scale(double factor) {
    Kernels.best().scale(factor, gram, 0, gram, 0, gram.length);
    Kernels.best().scale(factor, diagonal, 0, diagonal, 0, n);
    cholesky.scale(factor);
  }

  @Override
  public void solve(Rounds rounds, double[] b, double tolerance, double[] x, double[] residual) {
    System.arraycopy(b, 0, x, 0, n);
    cholesky.solve(x);
    Arrays.fill(residual, 0);
  }

  @Override
  public double decrement(Rounds rounds, double[] r, double[] curvature, double enough) {
    NewtonGain gain = NewtonGain.of(gram, r, curvature);
    flatPull = gain.flatPull();
    return gain.decrement();
  }

  @Override
  public OptionalDouble flatPull() {
    return OptionalDouble.of(flatPull);
  }

  @Override
  public double refreshCost() {
    return factorCost() + shape.gram(workedShare) / (shape.pass() + (double) n * n);
  }

  @Override
  public double factorCost() {
    return Shape.cholesky(n) / (shape.pass() + (double) n * n);
  }
}
