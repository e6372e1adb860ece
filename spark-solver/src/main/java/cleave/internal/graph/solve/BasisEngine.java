package cleave.internal.graph.solve;

import cleave.internal.device.CpuDevice;
import cleave.internal.engine.Block;
import cleave.internal.engine.BlockData;
import cleave.internal.engine.BlockInfo;
import cleave.internal.engine.Engine;
import cleave.internal.engine.Layout;
import cleave.internal.engine.Published;
import cleave.internal.engine.Step;
import cleave.internal.engine.SumStep;
import cleave.internal.graph.check.ColumnBasis;
import cleave.internal.graph.problem.RowPair;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An engine's blocks in another {@link ColumnBasis}. Each block keeps a twin with the rows of AT,
 * in doubles on the host, and steps run on the twin, so the block's own states stay as they are.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class BasisEngine implements Engine {
  private final Engine engine;
  private final List<BlockInfo> blocks;

  private record Twin(Block block) {}

  /** Makes the twins, each with its block's share of f. */
  BasisEngine(Engine engine, ColumnBasis basis, double @Nullable [] centre) {
    this.engine = engine;
    this.blocks =
        engine.all(block -> block.put(Twin.class, twin(block, basis, centre)).block.info());
  }

  private static Twin twin(Block block, ColumnBasis basis, double @Nullable [] centre) {
    BlockData data = BlockData.of(basis.rows(block.stored(), centre));
    BlockInfo info = BlockInfo.of(block.info().index(), block.info().firstRow(), data);
    Block twin = new Block(info, data, CpuDevice.best());
    twin.configure(new Layout(null, null, centre == null ? null : basis.centre(centre)));
    RowPair.bind(twin, RowPair.of(block).terms().host());
    return new Twin(twin);
  }

  static Block twinOf(Block block) {
    return block.get(Twin.class).block();
  }

  @Override
  public List<BlockInfo> blocks() {
    return blocks;
  }

  @Override
  public <R> List<R> all(Step<R> step) {
    return engine.all(block -> step.run(twinOf(block)));
  }

  @Override
  public void sum(SumStep step, double[] x, double[] out) {
    engine.sum((block, given, own) -> step.run(twinOf(block), given, own), x, out);
  }

  @Override
  public void configure(Layout layout) {
    each(block -> block.configure(layout));
  }

  @Override
  public double passes() {
    return engine.passes();
  }

  @Override
  public int workerOf(int block) {
    return engine.workerOf(block);
  }

  @Override
  public void submit(int block, Step<?> step) {
    engine.submit(block, own -> step.run(twinOf(own)));
  }

  @Override
  public Reply take() {
    return engine.take();
  }

  @Override
  public Published publish(Step<double[][]> columns) {
    return engine.publish(block -> columns.run(twinOf(block)));
  }

  @Override
  public void checkCancelled() {
    engine.checkCancelled();
  }

  /** Drops the twins, whose reads count as their blocks'. The engine stays open. */
  @Override
  public void close() {
    engine.each(
        block -> {
          block.addReads(twinOf(block).reads());
          block.remove(Twin.class);
        });
  }
}
