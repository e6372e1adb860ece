package cleave.internal.linear.sparse;

import cleave.internal.team.Team;

/** A team's work does not fit the memory, would take too long, or is beyond its method. */
public final class TooCostlyException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private TooCostlyException(String reason) {
    super(reason);
  }

  /** Collective: ends a team's program unless each copy can afford its part. */
  public static void unless(Team team, boolean affordable) {
    unless(
        team, affordable, "the interior method needs more memory or time than the blocks can give");
  }

  /** Collective: the same for another reason. */
  public static void unless(Team team, boolean able, String reason) {
    if (!team.alone() && !team.all(able)) {
      throw new TooCostlyException(reason);
    }
  }
}
