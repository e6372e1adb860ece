package cleave.internal.engine.spark;

import cleave.internal.device.choice.GpuGrant;
import cleave.internal.engine.BlockInfo;
import cleave.internal.engine.Engine;
import cleave.internal.engine.EngineOptions;
import cleave.internal.engine.Kept;
import cleave.internal.engine.Layout;
import cleave.internal.engine.Published;
import cleave.internal.engine.Recovery;
import cleave.internal.engine.RowValues;
import cleave.internal.engine.StateLostException;
import cleave.internal.engine.Step;
import cleave.internal.engine.SumStep;
import cleave.internal.engine.TreeSum;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.Partition;

/** The engine for blocks cached on executors. A round is one RPC exchange with each worker. */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class SparkEngine implements Engine {
  /** Past this many entries in all blocks' replies, each executor sends only one vector. */
  private static final long FOLD_FROM = 1 << 20;

  private final SparkBlocks blocks;
  private final boolean independent;
  private final WorkerRegistry registry;
  private final List<WorkerHandle> owners = new ArrayList<>();
  private final int[] ownerOfBlock;
  private Layout layout = Layout.PLAIN;
  private int columns;
  private boolean planned;

  SparkEngine(SparkBlocks blocks, EngineOptions options) {
    this.blocks = blocks;
    this.independent = options.independentWorkers();
    this.ownerOfBlock = new int[blocks.blocks().size()];
    this.columns = blocks.columns();
    this.registry = new WorkerRegistry(blocks, options);
  }

  @Override
  public List<BlockInfo> blocks() {
    return blocks.blocks();
  }

  @Override
  public void configure(Layout next) {
    layout = next;
    int[] kept = next.kept();
    columns = (kept == null ? blocks.columns() : kept.length) + (next.centre() == null ? 0 : 1);
    if (planned) {
      applyLayout();
    }
  }

  @Override
  @SuppressWarnings("unchecked") // the command fixes its reply's type
  public <R> List<R> all(Step<R> step) {
    plan();
    Map<Integer, R> replies = new TreeMap<>();
    for (WorkerRegistry.Answer answer : broadcast(worker -> worker.pool().all(step))) {
      replies.putAll((Map<Integer, R>) answer.value());
    }
    return new ArrayList<>(replies.values());
  }

  @Override
  public void sum(SumStep step, double[] x, double[] out) {
    plan();
    boolean pack = !registry.wire().byReference();
    int length = out.length;
    boolean fold = pack && (long) length * ownerOfBlock.length > FOLD_FROM;
    boolean masked =
        x.length == columns && owners.stream().anyMatch(owner -> owner.touched != null);
    List<WorkerRegistry.Answer> answers =
        masked
            ? round(
                owners,
                owner -> new Sum(step, PackedVector.of(x, owner.touched), length, pack, fold))
            : broadcast(new Sum(step, PackedVector.of(x, null), length, pack, fold));
    List<TreeSum.Node> nodes = new ArrayList<>();
    for (WorkerRegistry.Answer answer : answers) {
      for (Partial partial : (Partial[]) answer.value()) {
        PackedVector values = partial.values();
        nodes.add(
            new TreeSum.Node(
                partial.first(),
                partial.size(),
                values.unpack(values.whole() ? NO_INPUT : new double[length])));
      }
    }
    TreeSum.finish(nodes, out);
  }

  @Override
  public double passes() {
    return BlockInfo.passes(registry.workRead(), blocks());
  }

  @Override
  public int workerOf(int block) {
    plan();
    return ownerOfBlock[block];
  }

  @Override
  public void submit(int block, Step<?> step) {
    Command command = worker -> new Reply(block, worker.pool().one(block, step));
    int owner = workerOf(block);
    registry.send(owners.get(owner), registry.wire().encode(command));
  }

  @Override
  public Reply take() {
    Optional<WorkerRegistry.Answer> answer =
        registry.loss().isPresent() ? Optional.empty() : registry.next();
    if (answer.isPresent() && answer.get().value() instanceof Reply reply) {
      return reply;
    }
    collect(new ArrayList<>(answer.stream().toList()));
    throw new IllegalStateException("no step is running");
  }

  @Override
  public Published publish(Step<double[][]> results) {
    return new SparkRows(keep(block -> RowValues.of(block, results)));
  }

  @Override
  public <T extends Serializable> SparkKept<T> keep(Step<T> step) {
    plan();
    SparkKept<T> kept = new SparkKept<>(blocks.rdd().context(), ownerOfBlock.length);
    try {
      round(owners, owner -> kept.store(owner.blocks, step));
      return kept;
    } catch (RuntimeException e) {
      kept.close();
      throw e;
    }
  }

  @Override
  public <T extends Serializable> boolean restore(Kept<T> kept, Kept.Receiver<T> receiver) {
    plan();
    SparkKept<T> cached = (SparkKept<T>) kept;
    return round(owners, owner -> cached.restore(owner.blocks, receiver)).stream()
        .allMatch(answer -> answer.value().equals(true));
  }

  @Override
  public void checkCancelled() {
    registry.checkCancelled();
  }

  @Override
  public void close() {
    registry.close();
  }

  /** Makes sure that every block has a worker. Losses while planning only prolong it. */
  private void plan() {
    if (!planned) {
      planned = Recovery.retry(this::assign);
    }
  }

  private boolean assign() {
    List<BlockAssignment.Leader> leaders =
        BlockAssignment.leaders(registry.awaitWorkers(), independent);
    Map<WorkerHandle, Command> loads = new LinkedHashMap<>();
    Partition[] partitions = blocks.partitions();
    BlockAssignment.deal(leaders, blocks.blocks(), blocks.homes())
        .forEach(
            (leader, dealt) -> {
              dealt.forEach(info -> leader.member().blocks.add(info.index()));
              Partition[] own =
                  dealt.stream().map(info -> partitions[info.index()]).toArray(Partition[]::new);
              loads.put(
                  leader.member(),
                  new Load(dealt.toArray(new BlockInfo[0]), own, leader.cores(), leader.gpus()));
            });
    owners.clear();
    for (BlockAssignment.Leader leader : leaders) {
      if (!leader.member().blocks.isEmpty()) {
        leader.member().blocks.forEach(block -> ownerOfBlock[block] = owners.size());
        owners.add(leader.member());
      }
    }
    round(loads.keySet(), member -> Objects.requireNonNull(loads.get(member)));
    applyLayout();
    return true;
  }

  private void applyLayout() {
    Layout current = layout;
    boolean mask =
        !registry.wire().byReference()
            && columns >= PackedVector.WORTH_PACKING
            && blocks().stream().allMatch(BlockInfo::sparse);
    Step<BitSet> configure =
        block -> {
          block.configure(current);
          return mask ? block.touchedColumns() : new BitSet();
        };
    Command command =
        worker -> {
          BitSet touched = new BitSet();
          worker.pool().all(configure).values().forEach(touched::or);
          return touched;
        };
    for (WorkerRegistry.Answer answer : broadcast(command)) {
      answer.member().touched = mask ? (BitSet) answer.value() : null;
    }
  }

  private List<WorkerRegistry.Answer> broadcast(Command command) {
    List<Object> frames = registry.wire().encode(command);
    owners.forEach(owner -> registry.send(owner, frames));
    return collect(new ArrayList<>());
  }

  private List<WorkerRegistry.Answer> round(
      Collection<WorkerHandle> members, Function<WorkerHandle, Command> commands) {
    members.forEach(
        member -> registry.send(member, registry.wire().encode(commands.apply(member))));
    return collect(new ArrayList<>());
  }

  /**
   * Waits for every busy worker, even after a loss, so that none is mid-step when it is reported.
   */
  private List<WorkerRegistry.Answer> collect(List<WorkerRegistry.Answer> answers) {
    for (Optional<WorkerRegistry.Answer> next = registry.next();
        next.isPresent();
        next = registry.next()) {
      answers.add(next.get());
    }
    for (WorkerRegistry.Answer answer : answers) {
      if (answer.value() instanceof Command.Failure failure) {
        throw failure.cause();
      }
    }
    Optional<String> loss = registry.loss();
    if (loss.isPresent()) {
      planned = false;
      throw new StateLostException(loss.get());
    }
    return answers;
  }

  private record Load(BlockInfo[] infos, Partition[] partitions, int cores, GpuGrant gpus)
      implements Command {
    @Override
    public Object run(Worker worker) {
      worker.pool().allow(cores);
      for (int i = 0; i < infos.length; i++) {
        worker.load(infos[i], partitions[i], gpus);
      }
      return true;
    }
  }

  private record Partial(int first, int size, PackedVector values) implements Serializable {}

  private record Sum(SumStep step, PackedVector x, int length, boolean pack, boolean fold)
      implements Command {
    @Override
    public Object run(Worker worker) {
      List<TreeSum.Node> nodes = worker.pool().sum(step, worker.unpack(x), length);
      return (fold ? Stream.of(TreeSum.fold(nodes)) : nodes.stream())
          .map(
              node ->
                  new Partial(
                      node.first(),
                      node.size(),
                      pack
                          ? PackedVector.ofNonzeros(node.values())
                          : PackedVector.of(node.values(), null)))
          .toArray(Partial[]::new);
    }
  }
}
