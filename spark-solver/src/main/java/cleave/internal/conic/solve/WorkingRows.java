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
import org.jspecify.annotations.Nullable;

/**
 * Finishes a problem whose rows are on executors. The driver fetches the rows that bind near a
 * method's point, and solves with those alone. The blocks add the rows that its answer violates,
 * until there is none. The other rows then hold to rounding and have no dual, so the driver's check
 * of its rows is a check of them all. A curved cone is fetched whole or not at all.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class WorkingRows {
  private static final int ROWS_PER_COLUMN = 3; // fetched in a round, beside bounds and equalities
  private static final int LEAST_ROWS = 2000; // fetched in a round, however few the columns
  private static final int MOST_ROUNDS = 30;
  private static final long BYTES_PER_ENTRY = 400; // of the driver's heap, with room for factors
  private static final double LEAST_SHARE = 1.0 / 16; // of the room, that any one block may fill

  private final Engine engine;
  private final BlockProblem problem;
  private final long room;

  /** The rows fetched so far, in the order of the driver's problem. */
  private final List<Fetched> rows = new ArrayList<>();

  private enum Kind {
    EQUALITY,
    INEQUALITY,
    CURVED
  }

  /** {@code opens} is the curved cone whose first row this is. */
  private record Fetched(
      int block, int row, Kind kind, @Nullable Cone opens, double b, int[] columns, double[] values)
      implements Serializable {}

  /** A block's reply; {@code complete} unless its share of the room ran out. */
  private record Picked(List<Fetched> rows, boolean complete) implements Serializable {}

  private WorkingRows(Engine engine, BlockProblem problem, long room) {
    this.engine = engine;
    this.problem = problem;
    this.room = room;
  }

  /** Runs the method; if {@code strict}, until its own point passes the strict check. */
  interface Splitter {
    ConicResult solve(boolean strict, double @Nullable [] start);
  }

  /**
   * The finished result. If that would take over {@code most} entries, the method goes on instead.
   * The rows of {@code found} are closed, unless the result has them.
   */
  static ConicResult finish(
      BlockProblem problem,
      ConicResult found,
      Settings settings,
      long most,
      Function<ConicData, ConicResult> driver,
      Splitter method) {
    EngineOptions options =
        new EngineOptions(settings.withDevice(DeviceKind.CPU), false, "Cleave: finish");
    long room = Math.min(most, Runtime.getRuntime().maxMemory() / BYTES_PER_ENTRY);
    ConicResult result = null;
    try {
      try (Engine engine = problem.blocks().open(options)) {
        result = new WorkingRows(engine, problem, room).run(found, driver).orElse(null);
      }
      if (result == null) {
        double[] start = found.status() == Status.OPTIMAL ? found.point().x() : null;
        result = found.answered() ? method.solve(true, start) : found;
      }
      return result;
    } finally {
      if (result == null || !result.rows().equals(found.rows())) {
        found.rows().close();
      }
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
                      BitSet wanted =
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
                          Math.max(share * block.info().work(), LEAST_SHARE * entries));
                    }));
    replies.forEach(reply -> rows.addAll(reply.rows()));
    rows.sort(Comparator.comparing(Fetched::kind));
    return replies.stream().allMatch(Picked::complete);
  }

  /** At first all bounds and equalities and the nearest rows; later the most violated. */
  private static BitSet wanted(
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
    IntPredicate always =
        i -> senses.linear(i) && (counts[i] <= 1 || senses.lower()[i] == senses.upper()[i]);
    Map<Integer, Cone> curved = curved(model.cones(block));
    double[] nearness = nearness(slacks, curved);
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
    BitSet wanted = new BitSet();
    IntStream.concat(IntStream.range(0, b.length).filter(open.and(always)), nearest)
        .forEach(wanted::set);
    curved.forEach((from, cone) -> wanted.set(from, from + cone.size(), wanted.get(from)));
    return wanted;
  }

  /** The curved cones, by their first rows. */
  private static Map<Integer, Cone> curved(List<Cone> cones) {
    Map<Integer, Cone> curved = new HashMap<>();
    int from = 0;
    for (Cone cone : cones) {
      if (!cone.separable()) {
        curved.put(from, cone);
      }
      from += cone.size();
    }
    return curved;
  }

  /**
   * Each slack over its terms. A cone's rows get minus its distance, or 0 if the slacks are in it.
   */
  private static double[] nearness(CompensatedSums slacks, Map<Integer, Cone> curved) {
    double[] values = slacks.values();
    double[] nearness = new double[values.length];
    Arrays.setAll(nearness, i -> values[i] == 0 ? 0 : values[i] / slacks.terms(i));
    curved.forEach(
        (from, cone) -> {
          int to = from + cone.size();
          double[] inside = Arrays.copyOfRange(values, from, to);
          cone.project(inside, 0);
          double distance =
              Dense.largest(Dense.minus(inside, Arrays.copyOfRange(values, from, to)));
          double terms = IntStream.range(from, to).mapToDouble(slacks::terms).max().orElse(0);
          Arrays.fill(nearness, from, to, distance == 0 ? 0 : -distance / terms);
        });
    return nearness;
  }

  private static Picked read(Block block, ConicRows model, BitSet wanted, double room) {
    double[] b = model.rightHandSide(block);
    RowSenses senses = RowSenses.of(model.cones(block), b);
    Map<Integer, Cone> curved = curved(model.cones(block));
    List<Fetched> found = new ArrayList<>();
    long[] entries = {0};
    block
        .stored()
        .forEachRow(
            (i, panel, local) -> {
              if (wanted.get(i) && entries[0] <= room) {
                IntStream.Builder columns = IntStream.builder();
                DoubleStream.Builder values = DoubleStream.builder();
                panel.visitRow(
                    local,
                    (j, value) -> {
                      columns.add(j);
                      values.add(value);
                      entries[0]++;
                    });
                Kind kind =
                    !senses.linear(i)
                        ? Kind.CURVED
                        : senses.lower()[i] == senses.upper()[i] ? Kind.EQUALITY : Kind.INEQUALITY;
                found.add(
                    new Fetched(
                        block.info().index(),
                        i,
                        kind,
                        curved.get(i),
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
    Stream<Cone> linear =
        Stream.of(Cone.zero(count(Kind.EQUALITY)), Cone.nonNegative(count(Kind.INEQUALITY)));
    return new ConicData(
        problem.objective(),
        entries.toMatrix(rows.size(), problem.columns()),
        rows.stream().mapToDouble(Fetched::b).toArray(),
        Stream.concat(linear, rows.stream().flatMap(row -> Stream.ofNullable(row.opens())))
            .filter(cone -> cone.size() > 0)
            .toList());
  }

  private int count(Kind kind) {
    return (int) rows.stream().filter(row -> row.kind() == kind).count();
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
