package cleave.internal.team;

import cleave.internal.storage.Journal;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One copy's side of a team's journal. The leader says when all save, and has the state stored. */
final class TeamJournal implements Journal {
  private final Team team;
  private final String stage;
  private final Optional<List<double[]>> resumed;
  private final Consumer<Member.Saved> holder;
  private final @Nullable Backups backups;

  /** Only the leader has {@code backups}. */
  TeamJournal(
      Team team,
      String stage,
      Member.Saved found,
      Consumer<Member.Saved> holder,
      @Nullable Backups backups) {
    this.team = team;
    this.stage = stage;
    this.holder = holder;
    this.backups = backups;
    resumed = Optional.of(found.vectors()).filter(vectors -> found.stage().equals(stage));
  }

  @Override
  public Optional<List<double[]>> resumed() {
    return resumed;
  }

  @Override
  public void offer(int iterations, Supplier<List<double[]>> state) {
    saveIf(backups != null && backups.due(iterations), iterations, state);
  }

  @Override
  public void save(int iterations, Supplier<List<double[]>> state) {
    saveIf(true, iterations, state);
  }

  @Override
  public boolean lasts() {
    return team.leaders(backups != null && backups.writesFiles());
  }

  private void saveIf(boolean wanted, int iterations, Supplier<List<double[]>> state) {
    if (team.leaders(wanted)) {
      Member.Saved own = new Member.Saved(stage, state.get());
      holder.accept(own);
      team.all(true); // the members now hold their states, and stand still
      if (backups != null) {
        backups.store(own, iterations);
      }
    }
  }
}
