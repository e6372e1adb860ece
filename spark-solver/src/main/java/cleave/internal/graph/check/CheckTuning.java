package cleave.internal.graph.check;

/** The constants of the stopping rule. */
final class CheckTuning {
  /** A primal or dual size counts as zero below this share of the other. */
  static final double SMALL = 1e-6;

  /** The part of the gap, as a share of the pair's squared size, that is put down to rounding. */
  static final double ROUNDING = 1e-14;

  /** That part has a say in the verdict once it exceeds this share of the allowed gap. */
  static final double NOTICED = 0.1;

  /** A dual is a weight times a difference of primals, so it is no more exact than this of them. */
  static final double DUAL_NOISE = 1e-17;

  /** The share of the pair's squared size that a product correct to 11 digits may be off by. */
  static final double EXACT = 1e-22;

  /** Where primal and dual both tend to zero, sizes are held at this share of the first. */
  static final double VANISHED = 1e-12;

  /** The most that a pair's size counts for, as a multiple of the natural size. */
  static final double HEADROOM = 10;

  /** The relative step over which the slope of g's prox is taken. */
  static final double NUDGE = 1e-6;

  /** A slope this near 1 says too little, and g gives its own curvature. */
  static final double SLOPE_NOISE = 1e-8;

  /** Under this share of the base weights, a prox is a minimiser to within rounding. */
  static final double WEIGHTLESS = 1e-18;

  /** Under this multiple of the columns' squares, g's prox does no more than enforce its domain. */
  static final double PINNED = 1e6;

  /** An estimate within this multiple of the tolerance is checked now and then. */
  static final double NEAR = 30;

  /** The iterations between such checks, at first. */
  static final int PATIENCE = 10;

  /** Each failed check adds this many. */
  static final int PATIENCE_STEP = 2;

  /** They never exceed this many. */
  static final int MOST_PATIENCE = 50;

  /** After a failed check, the next comes once the estimate has fallen to this share at least. */
  static final double MOST_LEAD = 0.9;

  /** It never has to fall below this share. */
  static final double LEAST_LEAD = 0.03;

  /** The iterations between searches for a certificate. */
  static final int CERTIFY_EVERY = 20;

  /** A search is made only if the squared step has kept this share of its size since the last. */
  static final double STALLED = 0.25;

  /** A certificate must rule out all points within this multiple of the iterate's size. */
  static final double RADIUS = 1e6;

  /** Its sum must be negative by this share of its terms' magnitudes. */
  static final double SIGNIFICANT = 1e-9;

  /** A claim is in doubt if the objective is this many times the part that x can change. */
  static final double SWOLLEN = 10;

  /** A Poisson loss's constant is large in any fit, so its misfit counts this many times. */
  static final double COUNT_ALLOWANCE = 100;

  /** Also if, with no penalty, some row's curvature has faded to this share of another's, ... */
  static final double FADED = 1e-2;

  /** ... and a Newton step would still move a row's argument this far. */
  static final double STRIDE = 0.3;

  /** Also if a column's terms, against their norm, sum to this multiple of what is tolerated. */
  static final double UNBALANCED = 10;

  /** That share of the norm is never taken as more than this. */
  static final double MOST_UNBALANCED = 0.9;

  /**
   * Also if this share of the pair's size pulls along a flat direction. Equal columns leave less.
   */
  static final double FLAT_PULL = 1e-14;

  /** An entry is far beyond about this multiple of the geometric mean of its column's entries. */
  static final double FAR = 1e3;

  /** The violation up to which a row of a small problem holds, as for a simplex code. */
  static final double ROW_HOLDS = 1e-7;

  /** A claim falls if a feasible point is better by this multiple of the error that it allows. */
  static final double BEATEN = 10;

  /** A problem with at most this many entries and columns is small. */
  static final int SMALL_ENTRIES = 20_000;

  static final int SMALL_COLUMNS = 100;

  /** A small problem is finished exactly unless the tolerance is looser than this. */
  static final double WANTS_DIGITS = 1e-4;

  /** A loss needs no finish if its error is already below this. */
  static final double HAS_DIGITS = 1e-8;

  /** The most columns of a finish, and the most entries of the triangles from all its blocks. */
  static final int FINISH_COLUMNS = 1000;

  static final double FINISH_ENTRIES = 2e7;

  /** A finish takes about this many steps, each of a factor and the time of this many passes. */
  static final double FINISH_STEPS = 20;

  static final double FINISH_PASSES = 10;

  /**
   * A doubt is followed up if a step costs at most this work, plus this multiple of the solve's.
   */
  static final double FREE_WORK = 1e9;

  static final double DOUBT_COST = 5;

  /** A Gram matrix for the check alone may cost this work, plus this share of the solve's. */
  static final double CHECK_WORK = 1e7;

  static final double CHECK_SHARE = 0.2;

  /** A penalty covers a column from this share of its curvature, or of the rows' greatest pull. */
  static final double COVERS = 5e-5;

  /** A column nearly depends on others if they leave less than this share of its square. */
  static final double NEARLY_DEPENDS = 1e-4;

  /** It depends on them exactly if they leave less than this share of the terms that cancel. */
  static final double DEPENDS = 1e-14;

  /** A claim stands if such columns hide less than this share of the error that it allows. */
  static final double HIDDEN = 1e-2;

  /** A method with no finish is searched for such columns after this many iterations. */
  static final int SLOW = 100;

  /** Up to this many uncovered columns are all searched; indicators only fill up to this. */
  static final int FEW_SUSPECTS = 256;

  /** The most columns that are searched. */
  static final int MOST_SUSPECTS = 1000;

  /** To find nearly parallel columns, each is compared with this many of like projection. */
  static final int NEIGHBOURS = 64;

  /** A first search takes this many rows, and so many more for each column, ... */
  static final double SAMPLE_ROWS = 2000;

  static final double SAMPLE_ROWS_A_COLUMN = 3;

  /** ... if that is less than this share of all. */
  static final double MOST_SAMPLED = 0.3;

  /** The most Gram matrices towards a basis. Each gains at least two digits. */
  static final int BASIS_ROUNDS = 10;

  private CheckTuning() {}
}
