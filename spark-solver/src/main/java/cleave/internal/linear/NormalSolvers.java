package cleave.internal.linear;

import cleave.core.InputException;
import cleave.core.Projection;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Chooses how to solve the normal equations. */
public final class NormalSolvers {
  private static final Logger LOG = LoggerFactory.getLogger(NormalSolvers.class);

  /** The largest side whose square fits one array. */
  private static final int MAX_SIDE = 46_000;

  /** A direct solve replaces about this many passes of conjugate gradients. */
  private static final double PASSES_SAVED = 10;

  /** The iterations over which a factor is expected to pay for itself. */
  private static final double ITERATIONS = 50;

  /** An iteration may cost this much more and still count as free. */
  private static final double NEGLIGIBLE_COST = 1e6;

  /** Up to this many columns the n × n side is always taken. */
  private static final int NARROW = 600;

  /** The m × m side needs two more passes a solve, so m must be below this share of n. */
  private static final double WIDE_SHARE = 0.8;

  /** The share of the heap that a direct solver may take. */
  private static final double HEAP_SHARE = 0.7;

  private NormalSolvers() {}

  /** The largest side that a direct solver would factor for a matrix of this shape. */
  public static double largestSide(Shape shape) {
    int n = shape.columns();
    return n <= NARROW ? n : Math.min(n, shape.rows() / WIDE_SHARE);
  }

  /** The solver that the setting asks for; {@code centre} is the layout's, if it has one. */
  public static NormalSolver create(Projection wanted, Shape shape, double @Nullable [] centre) {
    Projection kind = wanted == Projection.AUTO ? choose(shape) : wanted;
    LOG.info(
        "Projection {} for {} rows and {} columns", kind.label(), shape.rows(), shape.columns());
    if (kind == Projection.CGLS) {
      return new ConjugateGradients(shape.columns());
    }
    if (!fits(shape)) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "the direct projection needs a Gram matrix of side %d and %.1f GB on the driver,"
                  + " which has %.1f GB; use the cgls projection",
              side(shape),
              bytes(shape) / 1e9,
              Runtime.getRuntime().maxMemory() / 1e9));
    }
    return wide(shape) ? new WideCholesky(shape, centre) : new TallCholesky(shape);
  }

  /** {@code DIRECT} if the factor fits the driver and pays for itself, else {@code CGLS}. */
  public static Projection choose(Shape shape) {
    double side = (double) side(shape);
    double setUp = setUpCost(shape);
    double perIteration = side * side + (wide(shape) ? 2 * shape.pass() : 0) + setUp / ITERATIONS;
    return fits(shape) && perIteration <= PASSES_SAVED * shape.pass() + NEGLIGIBLE_COST
        ? Projection.DIRECT
        : Projection.CGLS;
  }

  /** The time to form and factor the smaller Gram matrix. */
  public static double setUpCost(Shape shape) {
    return Shape.cholesky((double) side(shape)) + (wide(shape) ? shape.wideGram() : shape.gram());
  }

  private static boolean wide(Shape shape) {
    return shape.columns() > NARROW && shape.rows() < WIDE_SHARE * shape.columns();
  }

  private static long side(Shape shape) {
    return wide(shape) ? shape.rows() : shape.columns();
  }

  /** The Gram matrix, its factor, and room for replies while they are summed. */
  private static double bytes(Shape shape) {
    return 8.0 * side(shape) * side(shape) * (4 + Math.min(shape.parallel(), 16) / 2.0);
  }

  private static boolean fits(Shape shape) {
    return side(shape) <= MAX_SIDE && bytes(shape) <= HEAP_SHARE * Runtime.getRuntime().maxMemory();
  }
}
