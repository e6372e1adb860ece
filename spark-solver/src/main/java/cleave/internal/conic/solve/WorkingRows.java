package cleave.internal.conic.solve;

import cleave.cone.Cone;
import cleave.core.DeviceKind;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.check.Quality;
import cleave.internal.conic.check.StrictCheck;
import cleave.internal.conic.check.WorstRow;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.problem.RowSenses;
import cleave.internal.conic.splitting.BlockProblem;
import cleave.internal.conic.splitting.ConicRows;
import cleave.internal.conic.splitting.RowAnswer;
import cleave.internal.engine.Block;
import cleave.internal.engine.BlockInfo;
import cleave.internal.engine.Engine;
import cleave.internal.engine.EngineOptions;
import cleave.internal.engine.Published;
import cleave.internal.engine.Recovery;
import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.CompensatedSums;
import cleave.internal.linear.sparse.Triplets;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finishes an LP or a QP whose rows are on executors. The driver fetches the rows that bind near a
 * method's point, and solves with those alone. The blocks add the rows that its answer violates,
 * until there is none. The other rows then hold to rounding and have no dual, so the driver's check
 * of its rows is a check of them all.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class WorkingRows {
  private static final int ROWS_PER_COLUMN = 3; // fetched in a round, beside bounds and equalities
  private static final int LEAST_ROWS = 2000; // fetched in a round, however few the columns
  private static final int MOST_ROUNDS = 30;

  private final Engine engine;
  private final BlockProblem problem;
  private final long room;

  /** The rows fetched so far, in the order of the driver's problem. */
  private final List<Fetched> rows = new ArrayList<>();

  private record Fetched(
      int block, int row, boolean equality, double b, int[] columns, double[] values)
      implements Serializable {}

  /** A block's reply; {@code complete} unless its share of the room ran out. */
  private record Picked(List<Fetched> rows, boolean complete) implements Serializable {}

  private WorkingRows(Engine engine, BlockProblem problem, long room) {
    this.engine = engine;
    this.problem = problem;
    this.room = room;
  }

  /** The finished result; empty if it would take over {@code room} entries. */
  static Optional<ConicResult> finish(
      BlockProblem problem,
      ConicResult found,
      Settings settings,
      long room,
      Function<ConicData, ConicResult> driver) {
    EngineOptions options =
        new EngineOptions(settings.withDevice(DeviceKind.CPU), false, "Cleave: finish");
    try (Engine engine = problem.blocks().open(options)) {
      return new WorkingRows(engine, problem, room).run(found, driver);
    }
  }

  private Optional<ConicResult> run(ConicResult found, Function<ConicData, ConicResult> driver) {
    ConicResult result = found;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      int before = rows.size();
      if (round > 0 && !result.answered()) {
        return Optional.of(unfinished(found, result));
      }
      boolean proved = round > 0 && result.status() == Status.INFEASIBLE;
      if (!proved && !fetch(result, round == 0)) {
        break;
      }
      if (round > 0 && rows.size() == before) {
        return Optional.of(publish(result, found));
      }
      result = driver.apply(data());
    }
    return Optional.empty();
  }

  private boolean fetch(ConicResult at, boolean first) {
    double[] x =
        Arrays.stream(at.point().x()).map(value -> Double.isFinite(value) ? value : 0).toArray();
    double scale = at.status() == Status.UNBOUNDED ? 0 : 1;
    double quota =
        Math.max(LEAST_ROWS, (double) ROWS_PER_COLUMN * x.length) / problem.blocks().rows();
    long entries = room - rows.stream().mapToLong(row -> row.columns().length + 1L).sum();
    double share = (double) entries / engine.blocks().stream().mapToLong(BlockInfo::work).sum();
    Map<Integer, BitSet> held = new HashMap<>();
    rows.forEach(row -> held.computeIfAbsent(row.block(), block -> new BitSet()).set(row.row()));
    ConicRows model = problem.rows();
    List<Picked> replies =
        Recovery.retry(
            () ->
                engine.all(
                    block -> {
                      int[] wanted =
                          wanted(
                              block,
                              model,
                              x,
                              scale,
                              held.getOrDefault(block.info().index(), new BitSet()),
                              first,
                              quota);
                      return read(
                          block,
                          model,
                          wanted,
                          Math.max(share * block.info().work(), entries / 16.0));
                    }));
    replies.forEach(reply -> rows.addAll(reply.rows()));
    rows.sort(Comparator.comparing(row -> !row.equality()));
    return replies.stream().allMatch(Picked::complete);
  }

  /** At first all bounds and equalities and the nearest rows; later the most violated. */
  private static int[] wanted(
      Block block,
      ConicRows model,
      double[] x,
      double scale,
      BitSet held,
      boolean first,
      double quota) {
    double[] b = model.rightHandSide(block);
    RowSenses senses = RowSenses.of(model.cones(block), b);
    CompensatedSums slacks = RowAnswer.slacks(block, b, x, scale);
    int[] counts = new int[b.length];
    block
        .stored()
        .forEachRow(
            (i, panel, local) ->
                panel.visitRow(local, (j, value) -> counts[i] += value == 0 ? 0 : 1));
    IntPredicate open = i -> !held.get(i) && Double.isFinite(senses.upper()[i]);
    IntPredicate always = i -> counts[i] <= 1 || senses.lower()[i] == senses.upper()[i];
    double[] nearness = new double[b.length];
    Arrays.setAll(nearness, i -> slacks.value(i) == 0 ? 0 : slacks.value(i) / slacks.terms(i));
    IntPredicate ranked =
        open.and(always.negate()).and(i -> first || nearness[i] < -StrictCheck.ROUNDING);
    double[] sorted =
        IntStream.range(0, b.length)
            .filter(ranked)
            .mapToDouble(i -> nearness[i])
            .sorted()
            .toArray();
    int count = (int) Math.min(sorted.length, Math.ceil(quota * b.length));
    IntStream nearest =
        IntStream.range(0, b.length)
            .filter(ranked.and(i -> nearness[i] <= sorted[count - 1]))
            .limit(count);
    return IntStream.concat(IntStream.range(0, b.length).filter(open.and(always)), nearest)
        .toArray();
  }

  private static Picked read(Block block, ConicRows model, int[] wanted, double room) {
    double[] b = model.rightHandSide(block);
    RowSenses senses = RowSenses.of(model.cones(block), b);
    BitSet chosen = new BitSet();
    Arrays.stream(wanted).forEach(chosen::set);
    List<Fetched> found = new ArrayList<>();
    long[] entries = {0};
    block
        .stored()
        .forEachRow(
            (i, panel, local) -> {
              if (chosen.get(i) && entries[0] <= room) {
                IntStream.Builder columns = IntStream.builder();
                DoubleStream.Builder values = DoubleStream.builder();
                panel.visitRow(
                    local,
                    (j, value) -> {
                      columns.add(j);
                      values.add(value);
                      entries[0]++;
                    });
                boolean equality = senses.lower()[i] == senses.upper()[i];
                found.add(
                    new Fetched(
                        block.info().index(),
                        i,
                        equality,
                        b[i],
                        columns.build().toArray(),
                        values.build().toArray()));
              }
            });
    return entries[0] <= room ? new Picked(found, true) : new Picked(List.of(), false);
  }

  private ConicData data() {
    Triplets entries = new Triplets();
    for (int i = 0; i < rows.size(); i++) {
      for (int k = 0; k < rows.get(i).columns().length; k++) {
        entries.add(i, rows.get(i).columns()[k], rows.get(i).values()[k]);
      }
    }
    int equalities = (int) rows.stream().filter(Fetched::equality).count();
    return new ConicData(
        problem.objective(),
        entries.toMatrix(rows.size(), problem.columns()),
        rows.stream().mapToDouble(Fetched::b).toArray(),
        Stream.of(Cone.zero(equalities), Cone.nonNegative(rows.size() - equalities))
            .filter(cone -> cone.size() > 0)
            .toList());
  }

  /** Spreads the driver's answer over the blocks. */
  private ConicResult publish(ConicResult result, ConicResult found) {
    double[] x = result.point().x();
    double scale = result.certified() ? 0 : 1;
    double unfetched = result.status() == Status.UNBOUNDED ? Double.NaN : 0;
    Map<Integer, Map<Integer, Double>> duals = new HashMap<>();
    for (int i = 0; i < rows.size(); i++) {
      if (result.point().y()[i] != 0) {
        duals
            .computeIfAbsent(rows.get(i).block(), block -> new HashMap<>())
            .put(rows.get(i).row(), result.point().y()[i]);
      }
    }
    ConicRows model = problem.rows();
    Published published =
        Recovery.retry(
            () ->
                engine.publish(
                    block -> {
                      double[] b = model.rightHandSide(block);
                      double[] y = Dense.filled(b.length, unfetched);
                      duals
                          .getOrDefault(block.info().index(), Map.of())
                          .forEach((row, dual) -> y[row] = dual);
                      double[] ax = Dense.times(-1, RowAnswer.slacks(block, b, x, 0).values());
                      double[] s = Dense.times(scale, b);
                      Dense.add(s, -1, ax);
                      return model.results(block.data(), ax, y, s);
                    }));
    String reason =
        found.reason() + "; finished on the driver, with " + rows.size() + " of the rows";
    return new ConicResult(
        result.status(),
        new ConicPoint(x, new double[0], new double[0]),
        result.quality(),
        found.method(),
        reason,
        published,
        WorstRow.NONE);
  }

  /** The method's own point, with the status at which the driver gave up. */
  private ConicResult unfinished(ConicResult found, ConicResult last) {
    WorstRow worst = last.worst();
    if (worst.row() >= 0) {
      Fetched row = rows.get((int) worst.row());
      worst =
          new WorstRow(
              engine.blocks().get(row.block()).firstRow() + row.row(),
              worst.excess(),
              worst.worth());
    }
    Quality quality = found.certified() ? Quality.UNKNOWN : found.quality();
    return new ConicResult(
        last.status(), found.point(), quality, found.method(), found.reason(), found.rows(), worst);
  }
}
