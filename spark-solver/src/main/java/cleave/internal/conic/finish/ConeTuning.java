package cleave.internal.conic.finish;

/**
 * The constants of the finish for curved cones. A problem's work is its entries, rows and columns.
 */
final class ConeTuning {
  // How long to go on.
  static final double WORK = 3e5; // that the steps of one search may add up to
  static final int LEAST_STEPS = 4; // that a search may take, whatever their work
  static final int MOST_STEPS = 300; // and however little that is
  static final int RESTART_STEPS = 50; // with room for so many, a second search starts from 0
  static final double SWOLLEN = 100; // duals this far above the data's size may hide a ray
  static final double POLISH = 0.1; // of the work, for steps after the tolerance is met
  static final double AIM = 1e-2; // of the tolerance, at which those end
  static final double REFUTING = 10; // tolerances by which a feasible point must undercut the best
  static final double UNCLAIMED =
      1e-6; // the loosest tolerance, where the method claimed no optimum
  static final int MOST_FAILURES = 4; // QPs without an answer, after which no other is tried
  static final double MODEST = 5e4; // the most work at which a point that is not near is finished
  static final double HUGE = 2.5e5; // the work from which a QP may be beyond the exact finish

  // The weights.
  static final double FLOOR = 1e-3; // of the data's size, added to that of a slack or a dual
  static final int PERIOD = 4; // steps between changes, at first
  static final int SLOWING = 30; // steps that lengthen the period by one
  static final double LEAST_MOVE = 2; // a smaller factor is not worth Anderson's history
  static final double MOST_MOVE = 100; // in one change
  static final double RANGE = 1e14; // and in all

  // Anderson's extrapolation.
  static final int MEMORY = 8; // steps
  static final double SAFEGUARD = 2; // one that multiplies the residual by more is undone
  static final double RIDGE = 1e-10; // on each past step, beside its own square
  static final double RESTRAINT = 1e-8; // and beside the residual's

  // Certificates.
  static final double REACH = 1e10; // the squared size of the solutions that are looked for
  static final double SHORT_REACH = 1e6; // the same, if that QP has no answer
  static final double KEPT_GAIN = 0.5; // of a gain of 1, once the equations hold exactly
  static final double STRAIN = 0.1; // of that gain, what the quadratic may have grown to

  private ConeTuning() {}
}
