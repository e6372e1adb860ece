package cleave.internal.graph.smooth;

import cleave.internal.device.Kernels;
import cleave.internal.engine.Engine;
import cleave.internal.graph.check.Optimality;
import cleave.internal.graph.check.Outcome;
import cleave.internal.graph.check.RowFigures;
import cleave.internal.graph.check.StoppingRule;
import cleave.internal.graph.problem.ColumnPair;
import cleave.internal.graph.problem.ColumnProx;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.TermSurvey;
import cleave.internal.linear.ConjugateGradients;
import cleave.internal.linear.NewtonGain;
import cleave.internal.linear.NormalSolvers;
import cleave.internal.run.Progress;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * One solve by L-BFGS on the columns that are off their kinks and bounds, with a {@link
 * HessianModel} as its first guess of the Hessian. Each trial point costs one pass and one round.
 */
@SuppressWarnings("ReferenceEquality") // points and arrays are reused, and known by identity
final class QuasiNewtonIteration implements StoppingRule.Evidence {
  /** What outlives a solve. */
  record Kept(SmoothRows rows, ModelKeeper keeper, WorkingSet working) {}

  private final Kernels kernels = Kernels.best();
  private final GraphTask task;
  private final TermSurvey survey;
  private final SmoothRows rows;
  private final ModelKeeper keeper;
  private final WorkingSet working;
  private final KinkedTerms g;
  private final ColumnProx columns;
  private final Secants secants;
  private final Face face;
  private final LineSearch line;
  private final Multipliers multipliers = new Multipliers();
  private final int n;
  private final double[] direction;
  private final double[] subgradient;

  private SmoothPoint current;
  private SmoothPoint trial;

  /** Of the last trial. */
  private ColumnPair pair;

  /** The rows' figures there; null if the blocks have moved on. */
  private @Nullable RowFigures figures;

  /** The point of the last pass, if that read all of A and the point has not moved. */
  private @Nullable SmoothPoint whole;

  /** What the steps have gained since the working set's last review. */
  private double gained;

  private OptionalDouble flatPull = OptionalDouble.empty();

  /** Whether the stopping rule has suspended the working set since that review. */
  private boolean checked;

  private int trials;

  QuasiNewtonIteration(
      GraphTask task, KinkedTerms g, TermSurvey survey, Kept kept, double[] start) {
    this.task = task;
    this.survey = survey;
    this.rows = kept.rows;
    this.keeper = kept.keeper;
    this.working = kept.working;
    this.n = start.length;
    this.g = g;
    this.columns = new ColumnProx(task.g(), keeper.squares());
    double affordable = task.shape().pass() / (SmoothTuning.PAIR_WORK * n);
    this.secants =
        new Secants(
            n,
            (int) Math.max(SmoothTuning.LEAST_PAIRS, Math.min(SmoothTuning.MOST_PAIRS, affordable)),
            g.smooth() ? SmoothTuning.SCALE_SPACING : 1);
    this.face = new Face(g, n);
    this.line = new LineSearch(g, n);
    this.direction = new double[n];
    this.subgradient = new double[n];
    this.current = new SmoothPoint(n);
    this.trial = new SmoothPoint(n);
    Arrays.setAll(current.x, j -> g.clamp(j, start[j]));
    this.pair = columns.pair(current.x, subgradient);
  }

  /** The last accepted point. */
  double[] point() {
    return current.x.clone();
  }

  /**
   * Iterates from the last accepted point to an outcome. There is none if it is stuck, or has made
   * {@code patience} trials in all.
   */
  Optional<Outcome> run(Progress progress, double patience) {
    // Programs read a solution's projection, so it names the one that would take over.
    StoppingRule stopping =
        new StoppingRule(task, current.x, survey, NormalSolvers.choose(task.shape()));
    working.suspend();
    checked = false;
    Optional<Outcome> outcome = judge(evaluate(current), true, stopping, progress);
    double errorBefore = Double.POSITIVE_INFINITY;
    for (int failures = 0;
        outcome.isEmpty() && failures < SmoothTuning.MOST_FAILURES && trials < patience; ) {
      double error = stopping.error();
      if (working.due()) {
        review();
      }
      boolean shifted = rows.smoothed() && takeMultipliers(error);
      HessianModel model = keeper.model().orElse(null);
      if (model == null || (failures > 0 && !shifted) || keeper.due(errorBefore, error)) {
        if (failures > 0) {
          keeper.distrust();
        }
        model = keeper.renew(current, lastPass(), error);
        if (model.whole() || failures > 0) {
          secants.clear();
          line.reset();
        }
      }
      SmoothPoint from = current;
      chooseDirection(model);
      outcome = search(model, stopping, progress);
      failures = current == from ? failures + 1 : 0;
      gained += from.merit - current.merit;
      if (outcome.isEmpty() && failures > 0) {
        multipliers.stalled();
        if (working.active() && !shifted && (failures > 1 || !rows.smoothed())) {
          working.drop(task.engine());
          failures = 1;
        }
        outcome = judge(evaluate(current), true, stopping, progress);
        failures = shifted ? 1 : failures;
      }
      errorBefore = error;
    }
    if (outcome.isEmpty()) {
      working.drop(task.engine());
    }
    return outcome;
  }

  /**
   * Checks the working set by a whole pass. If it hid more than the steps gained, they are undone.
   */
  private void review() {
    boolean copied = working.active() || checked;
    working.suspend();
    if (copied) {
      double believed = current.merit - current.lead;
      evaluate(current);
      if (!(current.merit - believed <= gained + SmoothTuning.ROUNDING * Math.abs(believed))) {
        System.arraycopy(working.anchor(), 0, current.x, 0, n);
        working.drop(task.engine());
        secants.clear();
        evaluate(current);
      }
    }
    gained = 0;
    checked = false;
    working.review(
        task,
        g,
        current,
        () -> whole == current ? lastPass() : evaluate(current),
        !keeper.model().map(HessianModel::whole).orElse(true));
  }

  private boolean takeMultipliers(double error) {
    OptionalDouble growth = multipliers.due(lastPass(), current.merit, error, rows.stiffness());
    if (growth.isPresent()) {
      rows.takeMultipliers(task.engine(), growth.getAsDouble());
      evaluate(current);
    }
    return growth.isPresent();
  }

  private RowFigures lastPass() {
    return figures != null ? figures : evaluate(current);
  }

  /** The quasi-Newton step on the free columns, with each one's piece extended to a line. */
  private void chooseDirection(HessianModel hessian) {
    hessian.choose(current, face);
    secants.restrict(face, hessian);
    kernels.combine(-1, current.gradient, -1, current.slope, direction, 0, n);
    face.mask(direction);
    secants.solve(direction, q -> hessian.solve(face, q));
  }

  /** Backtracks until it has moved, or the solve ends, or it gives up. */
  private Optional<Outcome> search(HessianModel hessian, StoppingRule stopping, Progress progress) {
    double length = line.stride();
    boolean careful = false;
    for (int tries = 0; tries < SmoothTuning.MOST_TRIES; tries++) {
      kernels.combine(1, current.x, length, direction, trial.x, 0, n);
      hessian.place(current, face, careful, length * secants.scale(), trial.x);
      double promised = line.propose(current, trial);
      if (!(promised < 0)) {
        // A step that climbs is placed with care, then made without the secants, then shortened.
        if (careful && secants.clear()) {
          chooseDirection(hessian);
        } else if (careful) {
          length *= SmoothTuning.MOST_SHRINK;
        }
        careful = true;
        continue;
      }
      RowFigures at = evaluate(trial);
      boolean accepted = line.sufficient(current, trial);
      Optional<Outcome> outcome = judge(at, accepted, stopping, progress);
      if (outcome.isPresent()) {
        return outcome;
      }
      // A whole model makes Newton steps, which need exact gradients and no more.
      boolean interpolates =
          !hessian.whole() && (g.smooth() || !accepted) && line.parabolic(current);
      if (accepted || interpolates) {
        multipliers.stepped(-promised);
        secants.add(current.x, trial.x, current.gradient, trial.gradient);
        if (!hessian.whole()) {
          line.learn();
        }
        if (interpolates) {
          line.interpolate(current, trial);
          whole = null;
        }
        SmoothPoint spare = current;
        current = trial;
        trial = spare;
        break;
      }
      length *= line.shrinkage();
    }
    return Optional.empty();
  }

  private RowFigures evaluate(SmoothPoint at) {
    figures = null;
    keeper.countPass();
    RowFigures found = working.pass(task.engine(), at.x);
    at.complete(g, found.transposedDual(), subgradient);
    pair = columns.pair(at.x, subgradient);
    at.merit = rows.merit() + pair.value();
    figures = found;
    whole = working.active() ? null : at;
    return found;
  }

  private Optional<Outcome> judge(
      RowFigures at, boolean accepted, StoppingRule stopping, Progress progress) {
    trials++;
    progress.advance();
    return stopping.check(this, at, 0, accepted, progress);
  }

  @Override
  public ColumnPair pair() {
    return pair;
  }

  @Override
  public boolean exact() {
    return true;
  }

  @Override
  public void settle() {
    if (working.active()) {
      // The verdict needs all of A. The search goes on with what it knew, so this is another point.
      SmoothPoint same = new SmoothPoint(n);
      System.arraycopy(pair.x(), 0, same.x, 0, n);
      working.suspend();
      checked = true;
      evaluate(same);
    }
    rows.settle(task.engine());
  }

  @Override
  public RowFigures measure(Engine engine, double[] x) {
    if (figures != null && x == pair.x()) {
      return figures;
    }
    figures = null;
    whole = null;
    RowFigures found = rows.pass(engine, x);
    settle();
    return found;
  }

  @Override
  public Optimality.Decrement decrement(ColumnPair at) {
    return (r, enough) -> {
      flatPull = OptionalDouble.empty();
      HessianModel hessian = rows.smoothed() ? null : keeper.model().orElse(null);
      if (hessian != null && hessian.whole()) {
        NewtonGain gain = wholeGain(hessian, at, r, enough);
        flatPull = OptionalDouble.of(gain.flatPull());
        return gain.decrement();
      }
      double bound = hessian == null ? Double.POSITIVE_INFINITY : hessian.gainBound(at, r);
      return bound <= enough ? bound : iterativeGain(at, r, enough);
    };
  }

  /** Each step frees the columns that are pulled off their kinks, but a start has had no step. */
  private double iterativeGain(ColumnPair at, double[] r, double enough) {
    if (trials > 1) {
      return Optimality.iterative(task, at, at.squares(), at.squares()).of(r, enough);
    }
    double[] curvature = new double[n];
    Arrays.setAll(curvature, j -> g.curvature(j, at, r));
    return ConjugateGradients.decrement(task.engine(), at.squares(), r, curvature, enough);
  }

  /** A sample can only make the matrix look flatter than it is; if it does, all rows decide. */
  private NewtonGain wholeGain(HessianModel hessian, ColumnPair at, double[] r, double enough) {
    NewtonGain gain = hessian.gain(at, r);
    if (hessian.sampled() && (gain.decrement() > enough || gain.flatPull() > 0)) {
      HessianModel full = keeper.unsampled(lastPass());
      settle();
      return full.gain(at, r);
    }
    return gain;
  }

  @Override
  public OptionalDouble flatPull() {
    return flatPull;
  }
}
