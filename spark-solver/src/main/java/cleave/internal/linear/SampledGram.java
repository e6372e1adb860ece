package cleave.internal.linear;

import cleave.internal.device.CpuDevice;
import cleave.internal.device.Device;
import cleave.internal.device.DeviceMatrix;
import cleave.internal.device.DeviceVector;
import cleave.internal.device.InterceptMatrix;
import cleave.internal.engine.Block;
import cleave.internal.engine.Rounds;
import cleave.internal.engine.Step;
import cleave.internal.engine.SumStep;
import cleave.internal.matrix.HostMatrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An unbiased estimate of A'RA on some columns, from rows drawn in proportion to their weights. The
 * draw depends on a row's number alone, so it is the same however the rows are split.
 *
 * @param columns those to take, in ascending order, before any implicit centring
 * @param centre the layout's, for those columns, with a column of ones added as the last; or null
 * @param rate a row's chance for each unit of its weight; infinite to take all
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
public record SampledGram(int[] columns, double @Nullable [] centre, double rate)
    implements Serializable {
  /** Rows are copied out in batches of this many entries, or of as many as the result has. */
  private static final int BATCH = 1 << 21;

  /** With all rows and this share of the columns, nothing is copied. */
  private static final double NEARLY_ALL = 0.9;

  /** The order of the matrix. */
  private int side() {
    return columns.length + (centre == null ? 0 : 1);
  }

  /** Copies some rows of a block, on as many columns as are taken. */
  @FunctionalInterface
  public interface RowCopier extends Serializable {
    HostMatrix copy(Block block, int[] rows);
  }

  /** Both triangles of the sum over all blocks; {@code weights} gives a block's R. */
  public double[] sum(Rounds rounds, Step<DeviceVector> weights) {
    return total(rounds, (block, none, out) -> add(block, weights.run(block), out));
  }

  /** The same for rows that the caller makes of the blocks', in doubles on the host. */
  public double[] sumOnHost(Rounds rounds, Step<double[]> weights, RowCopier copier) {
    return total(
        rounds,
        (block, none, out) -> addSample(block, CpuDevice.best(), copier, weights.run(block), out));
  }

  private double[] total(Rounds rounds, SumStep step) {
    int side = side();
    double[] packed = rounds.sum(Dense.triangle(side), step);
    double[] gram = new double[side * side];
    int at = 0;
    for (int j = 0; j < side; j++) {
      for (int i = j; i < side; i++) {
        gram[j * side + i] = packed[at];
        gram[i * side + j] = packed[at++];
      }
    }
    return gram;
  }

  private void add(Block block, DeviceVector weights, double[] packed) {
    if (rate == Double.POSITIVE_INFINITY && side() >= NEARLY_ALL * block.matrix().columns()) {
      pick(block.matrix().gram(weights), block.matrix().columns(), packed);
    } else {
      addSample(
          block, block.device(), (own, rows) -> own.stored(rows, columns), weights.view(), packed);
    }
  }

  private void pick(double[] gram, int n, double[] packed) {
    int[] places = Arrays.copyOf(columns, side());
    Arrays.fill(places, columns.length, places.length, n - 1);
    int at = 0;
    for (int j = 0; j < places.length; j++) {
      for (int i = j; i < places.length; i++) {
        packed[at++] = gram[places[j] * n + places[i]];
      }
    }
  }

  private void addSample(
      Block block, Device device, RowCopier copier, double[] weights, double[] packed) {
    long first = block.info().firstRow();
    int[] rows =
        IntStream.range(0, weights.length)
            .filter(i -> weights[i] * rate > draw(first + i))
            .toArray();
    double[] raised =
        Arrays.stream(rows).mapToDouble(i -> Math.max(weights[i], 1 / rate)).toArray();
    int count = rows.length;
    double perRow = Math.min(columns.length, (double) block.info().entries() / block.rows());
    int batch = (int) Math.min(count, Math.max(BATCH, 2.0 * packed.length) / (1 + perRow) + 1);

    for (int from = 0; from < count; from += batch) {
      int to = Math.min(count, from + batch);
      DeviceMatrix part = device.matrix(copier.copy(block, Arrays.copyOfRange(rows, from, to)));
      try (DeviceMatrix matrix = centre == null ? part : new InterceptMatrix(device, part, centre);
          DeviceVector own = device.vector(Arrays.copyOfRange(raised, from, to))) {
        BlockGram.addPacked(matrix.gram(own), side(), packed);
      }
    }
  }

  /** A fixed number in [0, 1) for each row. */
  public static double draw(long row) {
    long bits = (row + 1) * 0x9e3779b97f4a7c15L;
    bits = (bits ^ (bits >>> 32)) * 0xd6e8feb86659fd93L;
    return (((bits ^ (bits >>> 32)) * 0xd6e8feb86659fd93L) >>> 11) * 0x1p-53;
  }
}
