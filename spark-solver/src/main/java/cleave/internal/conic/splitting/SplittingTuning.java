package cleave.internal.conic.splitting;

/** The constants that the splitting methods share. Each scheme and rule has its own at its head. */
final class SplittingTuning {
  static final double RELAXATION = 1.5; // λ in v ← v + λF(v)
  static final double COLUMN_SHARE = 1e-6; // x is free, so its weight only makes a system definite
  static final double INEXACTNESS = 0.02; // an inner solve's error, as a share of the last step
  static final double DIRECT_EQUALITY = 100; // an equality's weight, with a factor
  static final double ITERATIVE_EQUALITY = 10; // and with conjugate gradients
  static final double DIRECT_SPREAD = 1000; // how far a cone's weight may stray, with a factor
  static final double ITERATIVE_SPREAD = 4; // and with conjugate gradients
  static final double FREE_MOVE = 1.1; // the least change of the scale that is worth a restart
  static final double COSTLY_MOVE = 1.7; // and that is worth a factor
  static final double SCALE_RANGE = 1e6; // how far the scale may move from where it started
  static final double STIFFENING = 100; // raises the column weights after a breakdown
  static final int MAX_BREAKDOWNS = 3; // returns to the best point, before the solve ends
  static final int MIN_CHECK_INTERVAL = 5; // judging a candidate costs about two iterations
  static final int CHECK_GROWTH = 12; // so the interval is the iterations so far over this
  static final int MAX_CHECK_INTERVAL = 40; // up to this
  static final int CHECKS_PER_DRIFT = 4; // without τ, the drift is tried as a ray this seldom
  static final double NEAR_RAY = 1e-3; // a τ and a ray's error this small head for a ray

  static final double DAMPED_ROOT = 0.25; // of a ratio of squares: half of the way to balance
  static final double ONE_AT_ZERO = -1e300; // max(v, 1 + this·v) is 1 at v = 0, and else v

  static final double CHEAP_GRAM = 0.25; // of a pass; a smaller Gram matrix needs no sparse factor
  static final int REGISTERS_PER_STEP = 3; // the most vectors that a remembered step takes
  static final int WORKING_REGISTERS = 4; // and that a scheme needs beside those

  private SplittingTuning() {}
}
