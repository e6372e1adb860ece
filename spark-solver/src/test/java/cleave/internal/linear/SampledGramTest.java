package cleave.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cleave.core.Settings;
import cleave.internal.engine.Block;
import cleave.internal.engine.BlockData;
import cleave.internal.engine.Engine;
import cleave.internal.engine.EngineOptions;
import cleave.internal.engine.LocalBlocks;
import cleave.internal.matrix.HostMatrix;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.Test;

/** Gram matrices of some columns, from all rows or a sample. */
public class SampledGramTest {
  private static final int ROWS = 4000;
  private static final int[] COLUMNS = {1, 3};
  private static final double[] CENTRE = {0.25, -1};

  private final Random random = new Random(1);
  private final double[][] rows =
      Stream.generate(() -> random.doubles(5).toArray()).limit(ROWS).toArray(double[][]::new);

  @Test
  public void aCopierGivesTheRowsThatAreSummed() {
    double[] expected = new double[9];
    for (int i = 0; i < ROWS; i++) {
      double[] row = {rows[i][0] - CENTRE[0], rows[i][4] - CENTRE[1], 1};
      for (int k = 0; k < expected.length; k++) {
        expected[k] += weight(i) * row[k / 3] * row[k % 3];
      }
    }
    try (Engine engine = splitAt(700)) {
      double[] gram =
          new SampledGram(COLUMNS, CENTRE, Double.POSITIVE_INFINITY)
              .sumOnHost(
                  engine,
                  SampledGramTest::weights,
                  (block, some) -> block.stored(some, new int[] {0, 4}));
      assertThat(gram).containsExactly(expected, within(1e-8));
    }
  }

  @Test
  public void aSampleIsNearTheWholeHoweverTheRowsAreSplit() {
    double[] sample = sum(0.2, 700);
    assertThat(sum(0.2, 3100)).containsExactly(sample, within(1e-8));
    double[] whole = sum(Double.POSITIVE_INFINITY, 700);
    assertThat(Dense.norm(Dense.minus(sample, whole)) / Dense.norm(whole)).isBetween(1e-6, 0.1);
  }

  private double[] sum(double rate, int split) {
    try (Engine engine = splitAt(split)) {
      return new SampledGram(COLUMNS, CENTRE, rate)
          .sum(engine, block -> block.device().vector(weights(block)));
    }
  }

  private Engine splitAt(int row) {
    BlockData all = BlockData.of(HostMatrix.of(5, rows));
    return new LocalBlocks(5, List.of(all.slice(0, row), all.slice(row, ROWS)))
        .open(new EngineOptions(Settings.defaults(), false, "gram"), 1);
  }

  private static double[] weights(Block block) {
    return IntStream.range(0, block.rows())
        .mapToDouble(i -> weight(block.info().firstRow() + i))
        .toArray();
  }

  private static double weight(long row) {
    return (double) (row % 3);
  }
}
