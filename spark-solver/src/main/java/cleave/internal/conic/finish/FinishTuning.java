package cleave.internal.conic.finish;

/** The constants of the exact finish. Sizes are in the units of a {@link ScaledProblem}. */
final class FinishTuning {
  // What is tried, and for how long.
  static final int SMALL = 400; // rows and columns, up to which pivots alone decide
  static final int LARGE = 50_000; // and beyond which they are too slow to settle a doubt
  static final long SPARE_WORK = 10_000_000; // for pivots that would only tidy a claim
  static final long MOST_WORK = 5_000_000_000L; // for pivots that must decide
  static final long LOGGED_WORK = 200_000_000; // of pivots, for each line in the log
  static final int PIVOT_PASSES = 10; // the fewest over the rows, columns and entries, in a pivot
  static final double MOST_FLOPS = 1e12; // of a face's factor
  static final double NEAR = 1e-2; // the most error of a point, if not small, that is finished
  static final double FEASIBLE = 5e-14; // a backward error that hides no trace
  static final double TRUSTED = 1e-11; // the most backward error that needs no excuse
  static final double PLAY = 10; // tolerances, by which the columns of a cone may move
  static final double CLEAR = 1e-9; // a certificate with this margin needs no second look
  static final double CANCELLED = 1e-6; // a value that refinement shrank to this share is 0

  // The projection on a face.
  static final int FACES = 6; // guesses of the active set
  static final double MISTAKEN = 0.1; // of all bounds; a guess that misses more is given up
  static final int FEW = 10; // more mistakes than that, or than the last guess's, are borne
  static final int REFINEMENTS = 12; // for one guess
  static final double COLUMN_SHIFT = 1e-6; // holds x near its start, where it is free to move
  static final double ROW_SHIFT = 1e-8; // does the same for y
  static final double SUPPORT = 1e-8; // of a certificate's largest entry; below it lies noise
  static final double NEGLIGIBLE = 1e-14; // of the largest value, or dual: it is taken for 0

  // Pivoting.
  static final int PATHS = 12; // each from where the last ended
  static final int PIVOTS_PER_PAIR = 30; // after which a path is taken to cycle
  static final int REVISITS = 20; // of bases that it has met, after which it does so too
  static final int WARM_STARTS = 3; // first bases from the point, before one from the slacks
  static final double MARGIN = 1e-3; // of the worst violation, by which a path starts inside
  static final double LEEWAY = 1e-4; // of it, by which the ratio test may overstep
  static final int UPDATES = 40; // of the basis, before it is factored anew
  static final double DEPENDENT = 1e-9; // the cancellation that keeps a column out of a basis
  static final double NEARLY_DEPENDENT = 1e-4; // the same, after a path that failed
  static final double SINGULAR = 1e-15; // the cancellation that makes a later basis singular
  static final int SAMPLES = 2; // of rounding errors, to see how far they move a solution
  static final int MOST_STEPS = 4; // of refinement, in one solve
  static final double SETTLED = 1e-10; // a step this small, beside the solution, is the last
  static final double UNIT_ROUNDING = 0x1p-53; // of an equation's terms, in the first attempt
  static final double WIDENING = 0x1p-50; // of a row's terms, in the last attempt
  static final double FINE = 0x1p-56; // the share of them that then counts as rounding

  private FinishTuning() {}
}
