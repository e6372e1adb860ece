package cleave.internal.conic.interior;

/** The interior method's constants. docs/interior-point.md gives the reasons for the aims. */
final class InteriorTuning {
  // When to stop.
  static final double AIM = 1e-4; // of the tolerance; a digit costs half an iteration
  static final double FINEST_AIM = 1e-10; // the aim goes no lower, unless the tolerance does
  static final double COARSE_AIM = 1e-2; // for costly curved cones, and for a run cut short
  static final double COSTLY_FLOPS = 5e8; // in an iteration, above which cones count as costly
  static final double FINEST_RAY = 1e-14; // followed so far, as it may become a large solution
  static final double RAY_LEAD = 1e-3; // a certificate must beat a huge point's own by this
  static final double NEAR_POINT = 0.5; // the most error of such a point
  static final double MU_HEADWAY = 0.5; // μ must shrink to this share to count as headway
  static final double ANSWERED = 0.1; // of the tolerance; further digits get a short wait
  static final double HEADWAY = 0.7; // an error must shrink to this share to count
  static final int PATIENCE = 10; // iterations without headway that end a run
  static final double FAR = 1e-3; // above this error (squared, of a ray) a large problem gets more
  static final double PATIENCE_PER_ROOT = 0.2; // so many for the root of its degree
  static final int MOST_PATIENCE = 40; // and at most so many
  static final int SHORT_PATIENCE = 3; // the same once the answer is in hand
  static final double DEEPEST = 1e-20; // a μ this far below its start is only rounding

  // The step.
  static final double STEP_FRACTION = 0.99; // of the way to the boundary
  static final double BOLDEST_FRACTION = 0.9999; // for an LP or a QP whose predictor gets as far
  static final double MATRIX_CAUTION = 0.09; // taken off that for a short step in a matrix cone
  static final double SHORT_STEP = 0.1; // below this a more careful corrector is tried
  static final double LONG_STEP = 0.9; // above this Gondzio's correctors are not
  static final int MAX_CORRECTORS = 2; // of Gondzio's, in an iteration
  static final double TRIAL_GROWTH = 1.5; // each aims at about this multiple of the step
  static final double TRIAL_GAIN = 0.1; // and must gain this share of that for another to follow
  static final double LEAST_CENTRING = 1e-6; // the least of Mehrotra's σ
  static final double CAREFUL_CENTRING = 0.3; // the least σ of the careful corrector
  static final double BACKTRACK = 0.9; // shortens a step that strays from the path
  static final double LEAST_STEP = 1e-6; // a shorter one counts as none
  static final double COLLAPSE = 0.5; // a step that takes this share off τ heads for a certificate
  static final double FINE_SEARCH = 0.005; // of a step, the precision of a search for it
  static final double ROUGH_SEARCH = 0.06; // the same for the predictor, which is never taken
  static final double FIRST_GUESS = 0.8; // of a step that is too long, where that search starts
  static final double LEAST_SEARCH = 1e-10; // and where it gives up
  static final double NEIGHBOURHOOD = 0.01; // a cone's least complementarity, over the mean

  // The Newton system.
  static final double FIRST_SHIFT = 1e-10; // on the matrix's diagonal
  static final double LEAST_SHIFT = 1e-16; // it is lowered no further
  static final double MOST_SHIFT = 1e-7; // it is raised no further
  static final double SHIFT_RISE = 30; // its factor after a spoilt factorisation
  static final double SHIFT_FALL = 10; // its divisor after a sound one that solved badly
  static final double RELATIVE_SHIFT = 1e-15; // of a column's own diagonal, at the first shift
  static final double TINY_PIVOT = 0.01; // of the shift; such a pivot is replaced
  static final double LEAST_REPAIR = 1e-12; // the least pivot that replaces one
  static final double INACCURATE = 0.01; // the weighted error of a solve that counts as bad
  static final double GAP_SHARE = 0.01; // of the gap, by which a solve's error may move it
  static final double SLACK_SHARE = 1e-11; // of its slack, by which a row may always be off
  static final int MAX_FACTORS = 4; // in an iteration, with rising shifts

  // The start.
  static final int SWEEPS = 8; // of Ruiz's equilibration
  static final double TYPICAL = 0.75; // the quantile of b and of c that is scaled to 1
  static final double SMALL_SLACK = 0.1; // the quantile of the slacks that stands in for a b of 0
  static final double START_SHIFT = 1e-7; // on the diagonal, for the least-squares solutions
  static final double START_RELATIVE_SHIFT = 1e-13; // and of a column's own diagonal
  static final double LOOSE = 100; // the most slack at the origin, in typical right-hand sides
  static final double STANDS_FOR_NONE = 1e5; // a slack this large has no say in what is typical
  static final double COLD_SHARE = 0.01; // of the centre in a warm start (Skajaa, Andersen, Ye)
  static final double OVERSHOOT = 1.5; // of the way into the cones, for Mehrotra's start
  static final double CLEARANCE = 1e-2; // and then this much further

  private InteriorTuning() {}
}
