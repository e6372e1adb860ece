package cleave.examples.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cleave.examples.bench.tables.ClickRows;
import cleave.examples.bench.tables.DocumentRows;
import cleave.examples.bench.tables.FactorRows;
import cleave.examples.bench.tables.RowGenerator;
import cleave.examples.bench.tables.RowGenerator.Drawn;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Vectors;
import org.junit.Test;

public class MllibBenchTest {
  private static final FitCase CASE = FitCase.all(1, 2, null).get(0);

  @Test
  public void rowsDependOnTheirIndexAloneAndHaveBothClasses() {
    List<Supplier<RowGenerator>> generators =
        List.of(() -> new FactorRows(30, 0.8, 10), ClickRows::new, DocumentRows::new);
    for (Supplier<RowGenerator> each : generators) {
      RowGenerator generator = each.get();
      List<Drawn> rows = IntStream.range(0, 1000).mapToObj(generator::row).toList();
      assertThat(each.get().row(777)).isEqualTo(rows.get(777));
      assertThat(rows.stream().mapToDouble(Drawn::label).sum()).isBetween(50.0, 950.0);
    }
  }

  @Test
  public void aClickHasItsFieldsAndADocumentHasUnitLength() {
    assertThat(Vectors.norm(new ClickRows().row(5).features(), 1)).isEqualTo(24);
    assertThat(Vectors.norm(new DocumentRows().row(5).features(), 2)).isCloseTo(1, within(1e-12));
  }

  @Test
  public void aWorseObjectiveOrAnotherStatusFails() {
    Lap peer = lap(8, "JNIBLAS", 1);
    assertThat(standing(lap(2, "optimal", 1 + 5e-7), peer).failure()).isEmpty();
    assertThat(standing(lap(2, "optimal", 1 + 2e-6), peer).failure()).isPresent();
    assertThat(standing(lap(2, "time_limit", 0.5), peer).failure()).isPresent();
  }

  @Test
  public void aHistoryReachesAnObjectiveWhereItStaysBelowIt() {
    assertThat(lap(1, "optimal", 5, 1, 4, 2, 1.5).stepThatReaches(3)).isEqualTo(3);
  }

  @Test
  public void theTableAndThePlotShowALoss() {
    Standing lost = standing(lap(4, "optimal", 1), lap(2, "JNIBLAS", 1));
    assertThat(lost.row()).contains("| 4.0 | 2.0 | 0.50× |");
    assertThat(RatioPlot.of(List.of(lost))).contains(">1/2×<", ">0.50×<");
  }

  @Test
  public void aFitThatHitsItsLimitIsShownAsLostAndHasNoRatio() {
    Standing lost = standing(lap(1, "time_limit", 0.5), lap(2, "JNIBLAS", 1));
    assertThat(lost.ratio(0)).isEmpty();
    assertThat(lost.row()).contains("| lost: time_limit |");
    assertThat(RatioPlot.of(List.of(lost))).contains(">lost: time_limit<");
  }

  private static Lap lap(double seconds, String status, double... history) {
    int[] steps = IntStream.range(0, history.length).toArray();
    return new Lap(
        "", new double[] {seconds}, history[history.length - 1], status, 0, steps, history);
  }

  private static Standing standing(Lap own, Lap peer) {
    return new Standing(
        CASE, Optional.of(own), Optional.of(peer), Optional.empty(), Optional.empty());
  }
}
