package cleave.internal.team;

import cleave.internal.engine.BlockData;
import cleave.internal.engine.BlockInfo;
import cleave.internal.engine.Engine;
import cleave.internal.storage.Checkpoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A team's checkpoint: a file for each block, and the leader's. The blocks' files come in two sets,
 * which are written in turn, and the leader's file names the set that is whole. The driver writes
 * and reads them one block at a time.
 *
 * <p>The leader's first vector is the number of blocks and the set, and its second the characters
 * of the stage's name.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
public final class TeamFiles {
  private final String directory;
  private final long fingerprint;
  private final Checkpoint leading;
  private Optional<Checkpoint.State> last;
  private final long earlierIterations;

  /** Opens the files of the problem with this fingerprint. A torn or foreign one is refused. */
  public TeamFiles(String directory, long fingerprint) {
    this.directory = directory;
    this.fingerprint = fingerprint;
    leading = new Checkpoint(directory, "bordered", fingerprint);
    last = leading.read();
    earlierIterations = last.map(Checkpoint.State::iteration).orElse(0L);
  }

  /** The number of blocks that wrote the checkpoint, if there is one. */
  public OptionalInt blocks() {
    return last.stream().mapToInt(state -> (int) state.vectors().get(0)[0]).findFirst();
  }

  boolean due() {
    return leading.due();
  }

  void write(Engine engine, Member.Saved own, int iterations) {
    long start = System.nanoTime();
    long iteration = earlierIterations + iterations;
    int set = last.map(state -> 1 - setOf(state)).orElse(0);
    for (BlockInfo block : engine.blocks()) {
      engine.submit(block.index(), held -> held.get(Member.class).saved);
      Member.Saved saved = (Member.Saved) engine.take().value();
      file(block, set).write(new Checkpoint.State(iteration, saved.vectors()));
    }
    List<double[]> vectors = new ArrayList<>(own.vectors());
    vectors.add(0, new double[] {engine.blocks().size(), set});
    vectors.add(1, own.stage().chars().asDoubleStream().toArray());
    Checkpoint.State state = new Checkpoint.State(iteration, vectors);
    leading.write(state, start);
    last = Optional.of(state);
  }

  /** Hands each member its state, and returns the leader's. */
  Member.Saved read(Engine engine) {
    if (last.isEmpty()) {
      return Member.Saved.NOTHING;
    }
    List<double[]> vectors = last.get().vectors();
    int[] letters = Arrays.stream(vectors.get(1)).mapToInt(letter -> (int) letter).toArray();
    String stage = new String(letters, 0, letters.length);
    for (BlockInfo block : engine.blocks()) {
      Member.Saved saved =
          new Member.Saved(stage, file(block, setOf(last.get())).require(last.get().iteration()));
      engine.submit(
          block.index(),
          held -> {
            Backups.hand(held, saved);
            return true;
          });
      engine.take();
    }
    return new Member.Saved(stage, vectors.subList(2, vectors.size()));
  }

  private static int setOf(Checkpoint.State state) {
    return (int) state.vectors().get(0)[1];
  }

  private Checkpoint file(BlockInfo block, int set) {
    String name = "bordered-" + set + "-" + block.index();
    return new Checkpoint(directory, name, BlockData.mix(fingerprint, block.fingerprint()));
  }
}
