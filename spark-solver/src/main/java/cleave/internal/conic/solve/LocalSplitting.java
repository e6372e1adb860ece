package cleave.internal.conic.solve;

import cleave.cone.Cone;
import cleave.core.EngineKind;
import cleave.core.Settings;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.splitting.BlockProblem;
import cleave.internal.conic.splitting.ConicRows;
import cleave.internal.conic.splitting.ReusedFactor;
import cleave.internal.conic.splitting.Splitting;
import cleave.internal.engine.Block;
import cleave.internal.engine.BlockData;
import cleave.internal.engine.BlockSet;
import cleave.internal.engine.LocalBlocks;
import cleave.internal.engine.Published;
import cleave.internal.engine.RowValues;
import cleave.internal.engine.spark.Parcel;
import cleave.internal.engine.spark.SparkInternals;
import cleave.internal.ingest.RowSource;
import cleave.internal.ingest.SparkLoader;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.run.Progress;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * Runs the splitting methods on problems that the driver holds. It remembers the blocks, ordering
 * and factor of its last solve for one with the same A, P and cones, while memory allows.
 */
public final class LocalSplitting {
  /** A solve takes the session out, so that solves on several threads never share one. */
  private final AtomicReference<@Nullable SoftReference<Session>> last = new AtomicReference<>();

  private record Session(ConicData data, int count, ConeCuts cuts, ReusedFactor workspace) {
    boolean serves(ConicData next, int nextCount) {
      return count == nextCount
          && same(data.a(), next.a())
          && same(data.p(), next.p())
          && data.cones().equals(next.cones());
    }

    private static boolean same(SparseMatrix left, SparseMatrix right) {
      return left.rows() == right.rows()
          && Arrays.equals(left.starts(), right.starts())
          && Arrays.equals(left.indices(), right.indices())
          && Arrays.equals(left.values(), right.values());
    }
  }

  /** Solves by the method in the settings: in this process, unless they ask for Spark. */
  public ConicResult solve(
      ConicData data, @Nullable ConicPoint start, Settings settings, Progress progress) {
    return solve(data, start, settings, progress, UnaryOperator.identity());
  }

  /** The same on blocks that the caller wraps, to watch or disturb the engine. */
  public ConicResult solve(
      ConicData data,
      @Nullable ConicPoint start,
      Settings settings,
      Progress progress,
      UnaryOperator<BlockSet> wrapper) {
    SparkContext context =
        settings.engine() == EngineKind.SPARK ? RowSource.activeSession().sparkContext() : null;
    int count =
        settings
            .blocks()
            .orElse(
                context == null
                    ? LocalBlocks.threadsFor(ConeCuts.work(data))
                    : SparkInternals.slots(context));
    Session session =
        Optional.ofNullable(last.getAndSet(null))
            .map(SoftReference::get)
            .filter(kept -> kept.serves(data, count))
            .orElseGet(
                () -> new Session(data, count, ConeCuts.of(data, count), new ReusedFactor()));
    ConeCuts cuts = session.cuts();
    ConicData padded =
        data.rows() > 0
            ? data
            : new ConicData(
                data.objective(),
                SparseMatrix.zero(1, data.columns()),
                new double[1],
                cuts.cones().get(0));
    ConicRows rows =
        new Given(
            padded.b(),
            cuts.cones(),
            start == null ? new double[0][] : new double[][] {start.y(), start.s()});
    try (BlockSet blocks =
        context == null
            ? new LocalBlocks(data.columns(), cuts.blocks())
            : send(context, cuts.blocks())) {
      BlockProblem problem =
          new BlockProblem(
              wrapper.apply(blocks), rows, data.objective(), data.polyhedral(), padded);
      ConicResult result =
          Splitting.solve(
              problem,
              settings,
              false,
              session.workspace(),
              start == null ? null : start.x(),
              progress);
      List<RowValues> values;
      try (Published published = result.rows()) {
        values = published.collect();
      }
      last.set(new SoftReference<>(session));
      ConicPoint point =
          new ConicPoint(
              result.point().x(), column(values, 0, data.rows()), column(values, 1, data.rows()));
      return result.with(point, List::of);
    }
  }

  private static BlockSet send(SparkContext spark, List<BlockData> blocks) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark);
    List<Broadcast<Parcel<BlockData>>> sent = new ArrayList<>();
    blocks.forEach(block -> sent.add(context.broadcast(new Parcel<>(block))));
    JavaRDD<Integer> numbers =
        context.parallelize(IntStream.range(0, sent.size()).boxed().toList(), sent.size());
    return SparkLoader.cache(
        numbers.map(block -> sent.get(block).value()), () -> sent.forEach(Broadcast::destroy));
  }

  private static double[] column(List<RowValues> values, int index, int rows) {
    return values.stream()
        .flatMapToDouble(block -> Arrays.stream(block.columns()[index]))
        .limit(rows)
        .toArray();
  }

  /** All of b, each block's cones, and the duals and slacks to start from, if there are any. */
  private record Given(double[] b, List<List<Cone>> byBlock, double[][] point)
      implements ConicRows {
    @Override
    public double[] rightHandSide(Block block) {
      return own(b, block);
    }

    @Override
    public List<Cone> cones(Block block) {
      return byBlock.get(block.info().index());
    }

    @Override
    public Optional<double[][]> start(Block block) {
      return point.length == 0
          ? Optional.empty()
          : Optional.of(new double[][] {own(point[0], block), own(point[1], block)});
    }

    @Override
    public double[][] results(BlockData data, double[] ax, double[] y, double[] s) {
      return new double[][] {y, s};
    }

    private static double[] own(double[] values, Block block) {
      int first = (int) block.info().firstRow();
      return Arrays.copyOfRange(values, first, first + block.rows());
    }
  }
}
