package cleave.internal.team;

import cleave.internal.engine.BlockData;
import cleave.internal.engine.Engine;
import cleave.internal.engine.Kept;
import cleave.internal.engine.Recovery;
import cleave.internal.engine.Step;
import cleave.internal.storage.Journal;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The leader's side of a team. Each collective call is one round, which carries the last answer to
 * the members and brings back their next values. After a lost worker all copies start again, and
 * find in their journal what they saved last.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
public final class TeamRun implements Team {
  private final Engine engine;
  private final Backups backups;
  private Member.Saved saved;
  private Serializable answer = true;

  /** What each block runs. */
  @FunctionalInterface
  public interface Program<M> extends Serializable {
    M run(Team team, BlockData data);
  }

  /** Reads the members' results, once all have ended. */
  public interface Results<M> {
    <T extends Serializable> Kept<T> keep(Reader<M, T> reader);
  }

  /** Makes a value from a member's result. */
  @FunctionalInterface
  public interface Reader<M, T> extends Serializable {
    T read(M result, BlockData data);
  }

  private TeamRun(Engine engine, Backups backups, Program<?> program) {
    this.engine = engine;
    this.backups = backups;
    Map<Integer, Long> crowds =
        engine.blocks().stream()
            .collect(
                Collectors.groupingBy(
                    block -> engine.workerOf(block.index()), Collectors.counting()));
    double heapShare = 1.0 / Collections.max(crowds.values());
    engine.each(
        block -> {
          block.find(Member.class).ifPresent(Member::stop);
          block.put(Member.class, new Member(block, heapShare, program));
        });
    saved = backups.restore();
  }

  /**
   * Runs a program to its end.
   *
   * @param mortal whether workers may be lost
   * @param leader the driver's copy of it
   * @param outcome makes the result; it too is run again after a loss
   */
  public static <L, M, R> R run(
      Engine engine,
      boolean mortal,
      @Nullable TeamFiles files,
      Function<Team, L> leader,
      Program<M> members,
      BiFunction<L, Results<M>, R> outcome) {
    try (Backups backups = new Backups(engine, mortal, files)) {
      return Recovery.retry(
          () -> {
            TeamRun team = new TeamRun(engine, backups, members);
            L own = leader.apply(team);
            Serializable last = team.answer;
            engine.each(block -> block.get(Member.class).finish(last));
            return outcome.apply(own, results(engine));
          });
    }
  }

  private static <M> Results<M> results(Engine engine) {
    return new Results<>() {
      @Override
      public <T extends Serializable> Kept<T> keep(Reader<M, T> reader) {
        return engine.keep(reading(reader));
      }
    };
  }

  @SuppressWarnings("unchecked") // the result is that of the members' program
  private static <M, T> Step<T> reading(Reader<M, T> reader) {
    return block ->
        reader.read((M) Objects.requireNonNull(block.get(Member.class).result), block.data());
  }

  @Override
  public int rank() {
    return 0;
  }

  @Override
  public double heapShare() {
    return 1;
  }

  @Override
  @SuppressWarnings("unchecked") // the members are at the same call
  public <T extends Serializable, R extends Serializable> R decide(
      T own, Function<List<T>, R> leader) {
    Serializable last = answer;
    List<T> values = new ArrayList<>(List.of(own));
    values.addAll(engine.all(block -> (T) block.get(Member.class).nextValue(last)));
    return answering(leader.apply(values));
  }

  @Override
  public <R extends Serializable> R total(
      int length, Consumer<double[]> share, Function<double[], R> leader) {
    Serializable last = answer;
    double[] total =
        engine.sum(length, (block, none, out) -> block.get(Member.class).addNextShare(last, out));
    share.accept(total);
    return answering(leader.apply(total));
  }

  private <R extends Serializable> R answering(R next) {
    answer = next;
    return next;
  }

  @Override
  public Optional<Journal> journal(String stage) {
    return Optional.of(new TeamJournal(this, stage, saved, state -> saved = state, backups));
  }
}
