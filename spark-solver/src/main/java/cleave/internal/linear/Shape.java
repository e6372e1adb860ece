package cleave.internal.linear;

import cleave.internal.engine.BlockInfo;
import cleave.internal.matrix.HostMatrixBuilder;
import java.util.List;

/**
 * The size of a matrix, and what work on it costs. The unit is the time to read one dense entry;
 * the constants are fixed, so that no decision depends on a clock.
 *
 * @param passWork one read of all blocks, with the work on each row
 * @param gramWork A'RA
 * @param parallel how many blocks are worked on at once
 */
public record Shape(
    long rows, int columns, long entries, double passWork, double gramWork, int parallel) {
  /** BLAS does this many floating-point operations in the time of one entry's read. */
  static final double BLAS_SPEED = 12;

  /** The same for a Gram matrix, all of whose work is in large products. */
  private static final double GRAM_SPEED = 30;

  /** Reflections do this many multiplications in that time. */
  private static final double REFLECTION_SPEED = 2;

  private static final double SPARSE_ENTRY = 4;
  private static final double COPIED_ENTRY = 8;
  private static final double SCATTERED_PRODUCT = 6;
  private static final double ROW = 60;
  private static final double ROUND = 2e4;

  public static Shape of(List<BlockInfo> blocks, int columns) {
    long rows = 0;
    long entries = 0;
    double pass = 0;
    double gram = 0;
    for (BlockInfo block : blocks) {
      rows += block.rows();
      entries += block.entries();
      pass += block.entries() * (block.sparse() ? SPARSE_ENTRY : 1) + ROW * block.rows();
      gram += block.gramWork() * (block.sparse() ? SPARSE_ENTRY / 2 : 1 / GRAM_SPEED);
    }
    return new Shape(rows, columns, entries, pass, gram, Math.max(1, blocks.size()));
  }

  /** The time of one round that reads A. */
  public double pass() {
    return passWork / parallel + ROUND + 10.0 * columns;
  }

  /** The time to sum A'RA on the driver. */
  public double gram() {
    return gram(1);
  }

  /** The same if only this share of the rows takes work. */
  public double gram(double share) {
    return share * gramWork / parallel + 2 * pass() + 8.0 * columns * columns;
  }

  /** The time to copy out so many columns, with so many entries in all, and sum their A'RA. */
  public double gramOfCopy(int side, double kept) {
    double perRow = kept / Math.max(1, rows);
    double products =
        perRow > HostMatrixBuilder.DENSE_FROM * side
            ? (double) side * side / GRAM_SPEED + COPIED_ENTRY * side
            : perRow * perRow * SCATTERED_PRODUCT + COPIED_ENTRY * perRow;
    return (passWork + rows * products) / parallel;
  }

  /** The time to reduce A to a triangle by reflections, for which sparse rows count as dense. */
  public double triangle() {
    return ((double) rows / parallel + (double) columns * parallel)
        * columns
        * columns
        / REFLECTION_SPEED;
  }

  /** The time to form AW⁻¹A' on the driver, if entries were spread evenly over the columns. */
  public double wideGram() {
    double dense = (double) rows * rows * columns / BLAS_SPEED;
    return Math.min(dense, 20 * Math.pow((double) entries, 2) / Math.max(1, columns))
        + 8.0 * rows * rows;
  }

  /** The time of a dense Cholesky factorisation. */
  public static double cholesky(double size) {
    return size * size * size / 3 / BLAS_SPEED + 4 * size * size;
  }
}
