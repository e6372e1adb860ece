package cleave.internal.graph.finish;

import cleave.internal.device.DeviceVector;
import cleave.internal.device.Kernels;
import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.graph.finish.NewtonRows.Gradient;
import cleave.internal.graph.finish.NewtonRows.Standing;
import cleave.internal.graph.finish.NewtonRows.Trial;
import cleave.internal.graph.problem.ColumnPair;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.graph.problem.TermSurvey;
import cleave.internal.run.Progress;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/**
 * Damped Newton steps on f(Ax) + g(x). With kinks or bounds they are the predictor and corrector of
 * a primal-dual interior point. x, Ax and A'ν carry twice the usual digits, so each step also
 * refines the last, and the factor need only be roughly right.
 *
 * <p>It changes nothing of a method's state until it has a solution.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
public final class NewtonFinish {
  private final GraphTask task;
  private final Engine engine;
  private final int n;
  private final int[] free;
  private final double[] squares;
  private final NewtonRows columns;
  private WideVector x;
  private boolean gramServes = true;

  /** The free columns. A Gram matrix takes those after the first {@code rank} to be dependent. */
  private int[] order;

  private int rank;
  private double products;
  private double firstViolation;
  private double leastViolation = Double.POSITIVE_INFINITY;
  private double leastValue = Double.POSITIVE_INFINITY;

  /**
   * A solution, with errors relative to the part of the objective that x can change.
   *
   * @param x in the solver's coordinates
   * @param uncentred the last entry of x as it is before the columns are centred
   * @param runaway the columns along which the objective falls for ever, towards a finite limit
   */
  public record Solution(
      double[] x,
      double[] dual,
      double uncentred,
      int[] runaway,
      double objective,
      double error,
      double absoluteError) {}

  @FunctionalInterface
  private interface Part<R> extends Serializable {
    R of(NewtonRows rows);
  }

  /** Sets up on the blocks, for a task that it {@link #suits}. */
  public NewtonFinish(GraphTask task, ColumnPair pair) {
    int size = task.columns();
    this.task = task;
    this.engine = task.engine();
    this.n = size;
    this.free =
        IntStream.range(0, n)
            .filter(j -> task.g().domain(j).lower() < task.g().domain(j).upper())
            .toArray();
    this.order = free;
    this.rank = free.length;
    this.squares = pair.squares();
    this.columns = NewtonRows.ofColumns(task.g(), squares);
    this.x = uncentred(pair.x());
    engine.each(block -> block.put(NewtonRows.class, NewtonRows.of(block, size)));
  }

  /** Whether it knows every function of the task. It reads no rows of A. */
  public static boolean suits(GraphTask task) {
    return TermParts.known(task.g())
        && !task.engine()
            .all(block -> TermParts.known(RowPair.of(block).terms().host()))
            .contains(false);
  }

  /**
   * Steps to a solution, or returns nothing if it stalls or meets a limit. An interior point stalls
   * if the solution is far larger than its start, so a {@code thorough} run then starts farther
   * out.
   */
  public Optional<Solution> run(Progress progress, boolean thorough) {
    WideVector from = x;
    Optional<Solution> found = run(progress, 1, thorough);
    if (found.isEmpty() && thorough && products > 0 && progress.limit().isEmpty()) {
      x = from;
      gramServes = true;
      found = run(progress, NewtonTuning.FAR_START, true);
    }
    return found;
  }

  private Optional<Solution> run(Progress progress, double boost, boolean thorough) {
    double firstSize = start(boost);
    int shortSteps = 0;
    int restarts = 0;
    for (int steps = 0; steps < NewtonTuning.MOST_STEPS && progress.limit().isEmpty(); steps++) {
      Standing at = total(NewtonRows::stand, Standing::plus);
      double[] gradient = at.gradient().sum().rounded();
      NewtonFactor factor = factor(thorough);
      double[] step = factor.step(gradient);
      Trial trial = follow(step);
      double error = at.gap() + trial.square();
      if (!Double.isFinite(error + at.value())) {
        break;
      }
      firstViolation = boost > 1 ? firstViolation : Math.max(firstViolation, at.violation());
      boolean feasible = at.violation() <= NewtonTuning.VANISHED * firstViolation;
      leastViolation = Math.min(leastViolation, at.violation());
      leastValue = feasible ? Math.min(leastValue, at.value()) : leastValue;
      double aim = Math.min(NewtonTuning.AIM, task.settings().tolerance());
      double allowed =
          aim * Math.min(at.magnitude(), Math.min(at.movable(), at.misfit()))
              + at.rounding()
              + NewtonTuning.VANISHED * firstSize;
      double relative = error == 0 ? 0 : aim * error / allowed;
      progress.advance();
      progress.record(
          at.value() + task.constant(),
          feasible ? 0 : at.violation() / Math.max(firstViolation, at.violation()),
          relative,
          relative);
      boolean near = feasible && error <= allowed * (shortSteps > 0 ? NewtonTuning.STALLED_AIM : 1);
      if (near && gramServes && rank < free.length) {
        gramServes = false; // no claim rests on a dependence that was seen under other weights
        continue;
      }
      if (near
          && factor.cancels(gradient, NewtonTuning.BALANCES, at.gradient().sizes())
          && (shortSteps > 0 || error <= NewtonTuning.DEEPER * allowed || balanced())
          && paysEveryCost()) {
        if (trial.stride() <= NewtonTuning.STRIDE) {
          return Optional.of(land(step, trial, new int[0], relative, error));
        }
        int[] runaway = runaway(step);
        trial = follow(step);
        if (runaway.length > 0) {
          return Optional.of(land(step, trial, runaway, relative, error));
        }
      }
      if (products > 0) {
        step = factor.step(corrected(at.gap(), trial));
        trial = follow(step);
      }
      double length = damped(Math.min(1, NewtonTuning.FRACTION * trial.longest()), trial);
      shortSteps = length < NewtonTuning.SHORT ? shortSteps + 1 : 0;
      if (shortSteps == NewtonTuning.MOST_SHORT || !Double.isFinite(length + trial.square())) {
        break;
      }
      move(step, length);
      if (shortSteps > 1
          && feasible
          && trial.square() > at.gap()
          && restarts++ < NewtonTuning.RESTARTS) {
        start(1); // μ fell too soon: x has far to go, and the barriers are too thin to guide it
        shortSteps = 0;
      } else {
        place(x);
      }
    }
    return Optional.empty();
  }

  /** The least of its points' worst violations of a bound. */
  public double leastViolation() {
    return leastViolation;
  }

  /** The least objective at a feasible point. */
  public double leastValue() {
    return leastValue;
  }

  /**
   * The opposite of a block's last duals, which grow along a certificate if nothing is feasible.
   */
  public static DeviceVector drift(Block block) {
    DeviceVector drift = RowPair.of(block).scratch;
    drift.write(Arrays.stream(block.get(NewtonRows.class).duals()).map(dual -> -dual).toArray());
    return drift;
  }

  /**
   * Starts on the central path, at a multiple of the usual gap, and returns a size for the
   * objective.
   */
  private double start(double boost) {
    double value = Math.abs(place(x));
    double[] survey = total(NewtonRows::survey, NewtonFinish::add);
    products = survey[0];
    if (products == 0) {
      return 0;
    }
    double mu = survey[1] > 0 ? survey[1] / products : 1;
    each(rows -> rows.start(boost * mu));
    // A far entry swells the gap, but not the objective.
    return value > 0
        ? Math.min(survey[1], Math.max(NewtonTuning.DEEPER * survey[1], value))
        : mu * products;
  }

  /**
   * Whether each column's terms cancel. Beside a far entry they may not until the gap is much
   * smaller, since its row's barrier hides the pull of all the others.
   */
  private boolean balanced() {
    if (products == 0) {
      return true;
    }
    Gradient pull = total(NewtonRows::pull, Gradient::plus);
    return Arrays.stream(free)
        .allMatch(j -> Math.abs(pull.sum().get(j)) <= NewtonTuning.UNEVEN * pull.sizes()[j]);
  }

  /**
   * Whether the duals cancel the slopes of terms that could fall for ever. Beside a thin barrier,
   * rounding lends a ray so much curvature that a Newton step seems to gain nothing along it.
   */
  private boolean paysEveryCost() {
    if (TermSurvey.boundedBelow(task.g())
        && !engine
            .all(block -> TermSurvey.boundedBelow(RowPair.of(block).terms().host()))
            .contains(false)) {
      return true;
    }
    Gradient pull = total(NewtonRows::pull, Gradient::plus);
    double largest =
        Arrays.stream(free)
            .mapToDouble(j -> pull.sizes()[j] / Math.sqrt(squares[j]))
            .max()
            .orElse(0);
    return Arrays.stream(free)
        .allMatch(
            j ->
                Math.abs(pull.sum().get(j))
                    <= NewtonTuning.UNEVEN * largest * Math.sqrt(squares[j]));
  }

  /**
   * From the Gram matrix while that keeps enough digits, and from the rows themselves after. Only
   * the rows can show that columns depend on others, as indicators beside an intercept do. Unless
   * the run is thorough, the Gram matrix then serves again, for the other columns.
   */
  private NewtonFactor factor(boolean thorough) {
    if (gramServes) {
      double[] gram =
          engine.sum(n * n, (block, none, out) -> add(block.get(NewtonRows.class).gram(), out));
      Optional<NewtonFactor> factor =
          NewtonFactor.ofGram(add(columns.gram(), gram), n, order, rank);
      if (factor.isPresent()) {
        return factor.get();
      }
    }
    Triangle triangle = new Triangle(n);
    all(NewtonRows::triangle).forEach(triangle::add);
    double noise = Math.ulp(1.0) * (8 + Math.sqrt((double) task.shape().rows()) / 4);
    NewtonFactor factor = NewtonFactor.ofTriangle(triangle.finish(), n, free, noise);
    gramServes = gramServes && !thorough && rank == free.length && factor.rank() < rank;
    if (gramServes) {
      order = factor.order();
      rank = factor.rank();
    }
    return factor;
  }

  /** The gradient for Mehrotra's step: μ falls by the cube of what the predictor achieves. */
  private double[] corrected(double gap, Trial predictor) {
    double length = damped(Math.min(1, predictor.longest()), predictor);
    double share = Math.min(1, Math.max(0, total(rows -> rows.gap(length), Double::sum)) / gap);
    double mu = Math.pow(share, 3) * gap / products;
    return total(rows -> rows.aim(mu), Gradient::plus).sum().rounded();
  }

  /** Halves the length until the quadratic model holds. Without kinks this is Armijo's rule. */
  private double damped(double longest, Trial trial) {
    for (double length = longest; length > 0; length /= 2) {
      double tried = length;
      if (trial.stride() <= NewtonTuning.STRIDE
          || total(rows -> rows.excess(tried), Double::sum)
              <= NewtonTuning.DAMPING * length * trial.square()) {
        return length;
      }
    }
    return 0;
  }

  /** The columns that the step moves, if no term ever rises along it; else none. */
  private int[] runaway(double[] step) {
    double[] moves = new double[n];
    Arrays.setAll(moves, j -> Math.abs(step[j]) * Math.sqrt(squares[j]));
    double least = NewtonTuning.CANCELS * Arrays.stream(moves).max().orElse(0);
    double[] direction = new double[n];
    Arrays.setAll(direction, j -> moves[j] > least ? step[j] : 0);
    return total(rows -> rows.recedes(direction), Boolean::logicalAnd)
        ? IntStream.range(0, n).filter(j -> direction[j] != 0).toArray()
        : new int[0];
  }

  /** Takes the last step, rounds x, and leaves the solution on the blocks. */
  private Solution land(
      double[] step, Trial trial, int[] runaway, double error, double absoluteError) {
    move(step, damped(Math.min(1, trial.longest()), trial));
    double[] point = x.rounded();
    columns.snap(point);
    double[] dual = columns.duals();
    if (free.length < n) { // a fixed column's dual is whatever balances the rows
      double[] rowsPull = new double[n];
      engine
          .all(block -> block.get(NewtonRows.class).pull().sum().rounded())
          .forEach(part -> add(part, rowsPull));
      IntStream.range(0, n)
          .filter(j -> Arrays.binarySearch(free, j) < 0)
          .forEach(j -> dual[j] = -rowsPull[j]);
    }
    double objective = place(WideVector.of(point));
    engine.each(block -> block.get(NewtonRows.class).publish(RowPair.of(block)));
    double last = point[n - 1];
    point[n - 1] += centreProduct(point);
    return new Solution(point, dual, last, runaway, objective, error, absoluteError);
  }

  private WideVector uncentred(double[] centred) {
    double[] point = new double[n];
    Arrays.setAll(point, j -> task.g().domain(j).clamp(centred[j]));
    point[n - 1] -= centreProduct(point);
    return WideVector.of(point);
  }

  private double centreProduct(double[] point) {
    double[] centre = task.centre();
    return centre == null
        ? 0
        : IntStream.range(0, n - 1).mapToDouble(j -> centre[j] * point[j]).sum();
  }

  private double place(WideVector point) {
    return total(rows -> rows.place(point), Double::sum);
  }

  private Trial follow(double[] step) {
    return total(rows -> rows.follow(step), Trial::plus);
  }

  private void move(double[] step, double length) {
    each(rows -> rows.move(length));
    x = x.plus(length, WideVector.of(step));
  }

  /** Adds to the second array, and returns it. */
  private static double[] add(double[] one, double[] other) {
    Kernels.best().axpy(1, one, 0, other, 0, one.length);
    return other;
  }

  @FunctionalInterface
  private interface Change extends Serializable {
    void apply(NewtonRows rows);
  }

  private void each(Change change) {
    engine.each(block -> change.apply(block.get(NewtonRows.class)));
    change.apply(columns);
  }

  private <R> List<R> all(Part<R> part) {
    List<R> replies = new ArrayList<>(engine.all(block -> part.of(block.get(NewtonRows.class))));
    replies.add(part.of(columns));
    return replies;
  }

  private <R> R total(Part<R> part, BinaryOperator<R> plus) {
    return all(part).stream().reduce(plus).orElseThrow();
  }

  /** Frees its state on the blocks. */
  public void close() {
    engine.each(block -> block.remove(NewtonRows.class));
  }
}
