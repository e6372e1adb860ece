package cleave.internal.graph.smooth;

/** The constants of the quasi-Newton method. Work is in the unit of {@link Shape}. */
final class SmoothTuning {
  /** L-BFGS remembers at least this many steps. */
  static final int LEAST_PAIRS = 4;

  /** It remembers more, up to this many, while they cost little beside a pass. */
  static final int MOST_PAIRS = 20;

  /** A pass must have this much work for each entry of a remembered step. */
  static final double PAIR_WORK = 60;

  /**
   * Where g has no kinks, the model is rescaled once in so many steps, since that takes a solve.
   */
  static final int SCALE_SPACING = 4;

  /** A step must gain this share of what its slope promises. */
  static final double ARMIJO = 1e-4;

  /** A change by this share of the objective may be rounding. */
  static final double ROUNDING = 1e-13;

  /** A rejected step is cut to no less than this share. */
  static final double LEAST_SHRINK = 0.1;

  /** It is cut to no more than this share. */
  static final double MOST_SHRINK = 0.5;

  /** A line search gives up after this many lengths. */
  static final int MOST_TRIES = 30;

  /** The method is stuck once this many have given up in a row, the later on a new model. */
  static final int MOST_FAILURES = 2;

  /** A step is a parabola if its gain fits one to this share of its curvature. */
  static final double PARABOLIC = 0.1;

  /** Interpolation goes at most this multiple of a step; beyond 2, errors in gradients grow. */
  static final double FARTHEST = 1.9;

  /** The shortest first length of a line search. */
  static final double LEAST_STRIDE = 0.2;

  /** The longest. */
  static final double MOST_STRIDE = 10;

  /** A model is renewed when the passes so far have grown by this factor. */
  static final double SPACING = 2.5;

  /** A whole one is renewed sooner, unless steps cut the error to this share. */
  static final double QUICK = 0.1;

  /** Columns whose squared correlations sum to less than this start with no Gram matrix. */
  static final double OVERLAP = 0.25;

  /** They go on without one while steps cut the error to this share. */
  static final double NORMS_RATE = 0.4;

  /** A partial model of a smooth loss stays good, if it was made at an error below this. */
  static final double SETTLED = 1e-2;

  /** A block of some columns must be this many times denser than the best column left out. */
  static final double CONTRAST = 2;

  /** A model may cost this many passes, ... */
  static final double FIRST_BUDGET = 2;

  /** ... plus this share of the passes so far. */
  static final double BUDGET = 0.5;

  /** So little work counts as none. */
  static final double NEGLIGIBLE = 1e6;

  /** A Gram block may always have this many entries. */
  static final double FREE_ENTRIES = 2e4;

  /** The most entries of a Gram block. */
  static final double MOST_ENTRIES = 4.2e6;

  /** The most entries of the Gram blocks from all row blocks together. */
  static final double REPLY_ENTRIES = 6e7;

  /** A pass must have this much work for each entry of the block. */
  static final double SMOOTH_WORK = 2;

  /** The same if g has kinks or bounds, which take further solves. */
  static final double KINKED_WORK = 6;

  /** The work of sending, adding and copying an entry of the block. */
  static final double ENTRY_WORK = 20;

  /** A block of some columns must hold this share of the squared move since the last model. */
  static final double LEAST_MOVE = 0.2;

  /** The sample must hold this many entries of each of those columns. */
  static final double LEAST_COUNT = 8;

  /** It has at least this many rows for each column of the block. */
  static final double ROWS_A_COLUMN = 8;

  /** A sample of this multiple of the least is not worth enlarging, ... */
  static final double AMPLE = 8;

  /** ... unless it costs under this share of a pass. */
  static final double FREE = 0.2;

  /** A sampled diagonal entry is taken as at least this share of what is expected. */
  static final double MISSED = 0.25;

  /** A whole block's diagonal is raised by this share, for dependent columns. */
  static final double WHOLE_DAMPING = 1e-11;

  /** Any other's by this share, since its flat directions run on into the rare columns. */
  static final double PART_DAMPING = 0.2;

  /** The rare columns' diagonal counts this many times, for their overlap with each other. */
  static final double RARE = 2;

  /** A rare column's curvature is taken as at least this share of the typical. */
  static final double FAINTEST = 1e-4;

  /**
   * A model with no block takes the directions whose curvature is this multiple of the diagonal's.
   */
  static final double OUTLIER = 10;

  /** It takes at most this many. */
  static final int MOST_RANK = 24;

  /** A pass must have this much work for each column and each pair of them, ... */
  static final double RANK_WORK = 10;

  /** ... and afford at least this many. */
  static final int LEAST_RANK = 8;

  /** A further direction is rounding if it keeps less than this share of its curvature. */
  static final double LEAST_PIVOT = 1e-10;

  /** They leave a column at least this share of its diagonal entry. */
  static final double LEAST_OWN = 0.02;

  /**
   * A trial is brought back to the kinks in that model's norm by at most this many Newton steps.
   */
  static final int PROJECTION_ROUNDS = 20;

  /** They end once one gains less than this share. */
  static final double PROJECTED = 1e-6;

  /** The work of a Newton step within the block, for each of its entries. */
  static final double ROUND_WORK = 4;

  /** A trial may take this many such steps. */
  static final int LEAST_ROUNDS = 3;

  /** It may take up to this many, if together they cost no more than a pass. */
  static final int MOST_ROUNDS = 100;

  /** A row's curvature is averaged over this share of a typical row's Newton step. */
  static final double REACH = 0.1;

  /** That reach is at least this share of a typical product. */
  static final double LEAST_REACH = 1e-7;

  /** Each row keeps a share of its base weight: the point's error, but at most this at first. */
  static final double MOST_FLOOR = 1e-2;

  /** It keeps at least this share. */
  static final double LEAST_FLOOR = 1e-24;

  /** A smoothed loss starts with this multiple of the base weights. */
  static final double FIRST_STIFFNESS = 0.1;

  /** They grow by this factor at a time. */
  static final double STIFFER = 2;

  /** They stop growing at this multiple. */
  static final double STIFFEST = 1e3;

  /** They grow if new multipliers left more than this share of the squared mismatch, ... */
  static final double OUTER_GAIN = 0.25;

  /** ... and were due within this many steps. */
  static final int EASY_INNER = 30;

  /** The fewest steps between new multipliers. */
  static final int LEAST_INNER = 5;

  /** They are due once a step gains under this share of the weighted squared mismatch. */
  static final double INNER = 0.02;

  /** The newest step's share in the running mean of those gains. */
  static final double RECENT = 0.3;

  /** The smoothing must also account for this share of the point's error. */
  static final double OWN_ERROR = 0.1;

  /** A matrix with fewer entries gets no working set. */
  static final double LEAST_ENTRIES = 2e5;

  /** A working set is reviewed after this many passes. */
  static final int LEAST_REVIEW = 6;

  /** That doubles while it holds, up to this many. */
  static final int MOST_REVIEW = 48;

  /** A column stays in it unless its gradient is this share of its kink's jump from moving it. */
  static final double ROOM = 0.1;

  /** A row stays in it if it meets a kink within this multiple of its last move. */
  static final double WANTED_ROWS = 3;

  /** A copy takes rows up to this multiple, while they are few. */
  static final double FARTHEST_ROWS = 100;

  /** The set is outdated once a row outside it does so within this multiple. */
  static final double NEEDED_ROWS = 0.05;

  /** A move counts as at least this share of the one before. */
  static final double FADING = 0.3;

  /** A set with this share of the rows or of the columns' entries takes them all. */
  static final double NEARLY_ALL = 0.8;

  /** A copy must cut the work of a pass to this share. */
  static final double MOST_WORK = 0.65;

  /** A row's vectors add the work of this many entries to a pass over a copy. */
  static final double ROW_WORK = 4;

  /** Making a copy costs this many reads of its rows, ... */
  static final double COPY_READ = 3;

  /** ... plus this many passes over it if it is dense, ... */
  static final double DENSE_COPY = 10;

  /** ... or this many if it is sparse. */
  static final double SPARSE_COPY = 30;

  private SmoothTuning() {}
}
