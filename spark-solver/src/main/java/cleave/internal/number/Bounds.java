package cleave.internal.number;

/** Files and modelling tools write a huge number where they mean no bound. */
public final class Bounds {
  /** A bound of this size or beyond, on its own side, is infinite. */
  public static final double INFINITE = 1e20;

  private Bounds() {}

  /** An upper bound as it is meant. */
  public static double upper(double given) {
    return given >= INFINITE ? Double.POSITIVE_INFINITY : given;
  }

  /** A lower bound as it is meant. */
  public static double lower(double given) {
    return given <= -INFINITE ? Double.NEGATIVE_INFINITY : given;
  }
}
