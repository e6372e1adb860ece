package cleave.internal.conic.interior;

/** Counts the iterations since a run last made headway. */
final class Stall {

  private final double firstMu;
  private double mu;
  private double error;
  private double rayError;
  private int sinceError;
  private int sinceAny;

  /** The figures at the last headway, and the iterations since. */
  record Memory(
      double firstMu, double mu, double error, double rayError, int sinceError, int sinceAny) {}

  Stall(double firstMu) {
    this(new Memory(firstMu, firstMu, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 0, 0));
  }

  Stall(Memory memory) {
    firstMu = memory.firstMu();
    mu = memory.mu();
    error = memory.error();
    rayError = memory.rayError();
    sinceError = memory.sinceError();
    sinceAny = memory.sinceAny();
  }

  Memory memory() {
    return new Memory(firstMu, mu, error, rayError, sinceError, sinceAny);
  }

  /**
   * Takes an iteration's figures, and returns whether to give up. Far from a solution rounding is
   * not to blame for slow steps: a path among many inequalities is long, by up to the root of their
   * degree.
   */
  boolean after(
      double newError, double newRayError, double newMu, double degree, boolean answered) {
    sinceError++;
    sinceAny++;
    if (newError < InteriorTuning.HEADWAY * error
        || newRayError < InteriorTuning.HEADWAY * rayError) {
      error = Math.min(error, newError);
      rayError = Math.min(rayError, newRayError);
      sinceError = 0;
      sinceAny = 0;
    }
    if (newMu < InteriorTuning.MU_HEADWAY * mu && newMu > InteriorTuning.DEEPEST * firstMu) {
      mu = newMu;
      sinceAny = 0;
    }
    double far =
        Math.min(
            InteriorTuning.MOST_PATIENCE, InteriorTuning.PATIENCE_PER_ROOT * Math.sqrt(degree));
    boolean slow = error > InteriorTuning.FAR && rayError > InteriorTuning.FAR * InteriorTuning.FAR;
    return sinceAny >= Math.max(InteriorTuning.PATIENCE, slow ? far : 0)
        || (answered && sinceError >= InteriorTuning.SHORT_PATIENCE);
  }
}
