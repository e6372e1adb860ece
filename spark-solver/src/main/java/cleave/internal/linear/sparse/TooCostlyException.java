package cleave.internal.linear.sparse;

import cleave.internal.team.Team;

/** A team's work does not fit the memory, or would take too long. */
public final class TooCostlyException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private TooCostlyException() {
    super("the interior method needs more memory or time than the blocks can give");
  }

  /** Collective: ends a team's program unless each copy can afford its part. */
  public static void unless(Team team, boolean affordable) {
    if (!team.alone() && !team.all(affordable)) {
      throw new TooCostlyException();
    }
  }
}
