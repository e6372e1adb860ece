package cleave.internal.linear.sparse;

import cleave.internal.team.Team;

/** A team's factor does not fit, or would take too long. */
public final class TooCostlyException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private TooCostlyException() {
    super("the blocks' factors are too large");
  }

  /** Collective: ends a team's program unless each copy can afford its part. */
  public static void unless(Team team, boolean affordable) {
    if (!team.alone() && !team.all(affordable)) {
      throw new TooCostlyException();
    }
  }
}
