package cleave.internal.team;

import cleave.internal.engine.Block;
import cleave.internal.engine.BlockData;
import cleave.internal.engine.BlockPool;
import cleave.internal.storage.Journal;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A block's copy of the program. It has a thread for the sake of its stack, but runs only while a
 * step waits for it: from the answer to one collective call up to the next call.
 */
final class Member implements Team, Block.Running {
  private final int rank;
  private final double heapShare;
  private final Thread thread;
  private final BlockingQueue<Object> answers = new ArrayBlockingQueue<>(1);
  private final BlockingQueue<Pause> pauses = new ArrayBlockingQueue<>(1);

  /** What the program offered to its journal, or what was handed back to it. */
  Saved saved = Saved.NOTHING;

  /** The program's result, once it has ended. */
  @Nullable Object result;

  /** Why the program stands still. */
  private sealed interface Pause {}

  private record Deciding(Serializable value) implements Pause {}

  private record Adding(Consumer<double[]> share) implements Pause {}

  private record Ended() implements Pause {}

  private record Failed(RuntimeException cause) implements Pause {}

  /** The vectors of one copy at some iteration of a stage. */
  record Saved(String stage, List<double[]> vectors) implements Serializable {
    static final Saved NOTHING = new Saved("", List.of());
  }

  Member(Block block, double heapShare, TeamRun.Program<?> program) {
    this.heapShare = heapShare;
    rank = block.info().index() + 1;
    thread = new Thread(() -> run(program, block.data()), "cleave-member-" + rank);
    thread.setDaemon(true);
    thread.start();
  }

  private void run(TeamRun.Program<?> program, BlockData data) {
    Pause last;
    try {
      awaitAnswer();
      result = program.run(this, data);
      last = new Ended();
    } catch (RuntimeException e) {
      last = new Failed(e);
    } catch (OutOfMemoryError e) {
      String advice = "a block ran out of memory; give the executors more, or use more of them";
      last = new Failed(new IllegalStateException(advice, e));
    } catch (Error e) {
      last = new Failed(new IllegalStateException("a block's program failed", e));
    }
    pauses.offer(last);
  }

  /** Runs up to the next {@link #decide}, and returns its value. */
  Serializable nextValue(Object answer) {
    return resume(answer, Deciding.class).value();
  }

  /** Runs up to the next {@link #total}, and adds its share. */
  void addNextShare(Object answer, double[] total) {
    resume(answer, Adding.class).share().accept(total);
  }

  /** Runs to the end. */
  void finish(Object answer) {
    resume(answer, Ended.class);
  }

  private <P extends Pause> P resume(Object answer, Class<P> expected) {
    Pause pause;
    try {
      answers.put(answer);
      pause = pauses.take();
    } catch (InterruptedException e) {
      throw BlockPool.interrupted();
    }
    if (pause instanceof Failed failed) {
      throw failed.cause();
    }
    if (!expected.isInstance(pause)) {
      throw new IllegalStateException("a block's program has left the leader's course");
    }
    return expected.cast(pause);
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // the leader is at the same call
  private <R> R pause(Pause pause) {
    pauses.add(pause);
    return (R) awaitAnswer();
  }

  private Object awaitAnswer() {
    try {
      return answers.take();
    } catch (InterruptedException e) {
      throw BlockPool.interrupted();
    }
  }

  @Override
  public int rank() {
    return rank;
  }

  @Override
  public double heapShare() {
    return heapShare;
  }

  @Override
  public <T extends Serializable, R extends Serializable> R decide(
      T own, Function<List<T>, R> leader) {
    return pause(new Deciding(own));
  }

  @Override
  public <R extends Serializable> R total(
      int length, Consumer<double[]> share, Function<double[], R> leader) {
    return pause(new Adding(share));
  }

  @Override
  public Optional<Journal> journal(String stage) {
    return Optional.of(new TeamJournal(this, stage, saved, state -> saved = state, null));
  }

  @Override
  public void stop() {
    thread.interrupt();
  }
}
