package cleave.internal.team;

import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.engine.Kept;
import org.jspecify.annotations.Nullable;

/**
 * The last state that a team saved. Executors hold copies of it against the loss of one of them,
 * and files hold it against the loss of the driver.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class Backups implements AutoCloseable {
  /** Iterations between copies. A lost executor costs at most as many. */
  private static final int INTERVAL = 4;

  private final Engine engine;
  private final boolean mortal;
  private final @Nullable TeamFiles files;
  private Member.Saved leaders = Member.Saved.NOTHING;
  private @Nullable Kept<Member.Saved> members;

  /** If {@code mortal}, workers may be lost. */
  Backups(Engine engine, boolean mortal, @Nullable TeamFiles files) {
    this.engine = engine;
    this.mortal = mortal;
    this.files = files;
  }

  boolean due(int iterations) {
    return (mortal && iterations > 0 && iterations % INTERVAL == 0)
        || (files != null && files.due());
  }

  boolean writesFiles() {
    return files != null;
  }

  /** Takes the state that each member holds, with the leader's. */
  void store(Member.Saved own, int iterations) {
    Kept<Member.Saved> next = engine.keep(block -> block.get(Member.class).saved);
    close();
    members = next;
    leaders = own;
    if (files != null) {
      files.write(engine, own, iterations);
    }
  }

  /** Hands new members the last state, and returns the leader's part of it. */
  Member.Saved restore() {
    if (members != null && engine.restore(members, Backups::hand)) {
      return leaders;
    }
    engine.each(block -> hand(block, Member.Saved.NOTHING));
    return files == null ? Member.Saved.NOTHING : files.read(engine);
  }

  static void hand(Block block, Member.Saved state) {
    block.get(Member.class).saved = state;
  }

  @Override
  public void close() {
    if (members != null) {
      members.close();
    }
  }
}
