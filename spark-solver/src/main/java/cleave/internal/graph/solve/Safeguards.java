package cleave.internal.graph.solve;

import cleave.core.Status;
import cleave.function.Interval;
import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.graph.GraphMethod;
import cleave.internal.graph.check.Outcome;
import cleave.internal.graph.problem.Bulk;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.RowModel;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.run.Progress;
import cleave.internal.term.Terms;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Shields any method from what would mislead its relative tests: it brings far labels in, sets
 * {@link FarRows} aside, mends nearly dependent columns by {@link Rebasing}, drops a start that is
 * worse than none, and lets a ray stand only if some point is feasible.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class Safeguards implements GraphMethod {
  /** Labels that the fit has reached are put this many times farther out. */
  private static final double WIDER = 1024;

  private final GraphMethod method;
  private @Nullable GraphTask asked;
  private @Nullable GraphTask given;
  private Bulk labels = new Bulk(0, 0, 0);
  private double reach;

  Safeguards(GraphMethod method) {
    this.method = new FarRows(new Rebasing(method));
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // the same task object means "carry on"
  public Outcome solve(GraphTask task, Progress progress) {
    if (task != asked) {
      if (asked == null || !task.f().equals(asked.f())) {
        asked = null;
        labels = Bulk.of(task.engine().main(), NearLabels::labels);
        reach = labels.reach();
      }
      given = null;
      asked = task;
    }
    Outcome outcome = solveNear(task, progress);
    return outcome.status() == Status.UNBOUNDED ? ifFeasible(task, outcome, progress) : outcome;
  }

  @Override
  public void park(Engine engine) {
    method.park(engine);
  }

  private Outcome solveNear(GraphTask task, Progress progress) {
    Engine rows = task.engine().main();
    while (reach < labels.farthest()) {
      NearLabels near = new NearLabels(task.f(), labels.centre(), reach);
      bind(rows, near);
      if (given == null) {
        given =
            withSoundStart(
                task.with(
                    near, task.g(), sum(rows.all(near::constant)), sum(rows.all(near::idle))));
      }
      Outcome outcome = method.solve(given, progress);
      bind(rows, task.f());
      if (!outcome.hasPoint()) {
        return outcome; // labels move neither domains nor slopes
      }
      if (outcome.status() != Status.OPTIMAL || !rows.all(near::clear).contains(false)) {
        return outcome.plus(sum(rows.all(near::difference)));
      }
      if (progress.limit().isPresent()) {
        return outcome.plus(sum(rows.all(near::difference))).withStatus(progress.limit().get());
      }
      reach *= WIDER;
      given = null;
    }
    if (given == null) {
      given = withSoundStart(task);
    }
    return method.solve(given, progress);
  }

  /** Replaces a start at which a loss is over twice what it is at the guess. */
  private static GraphTask withSoundStart(GraphTask task) {
    double[] start = task.start();
    if (start == null || constrained(task)) {
      return task;
    }
    double cold = value(task, task.guess());
    return value(task, start) <= cold + Math.abs(cold) || !Double.isFinite(cold)
        ? task
        : task.startingAt(task.guess());
  }

  private static double value(GraphTask task, double[] x) {
    Terms g = task.g();
    double[] inside = new double[x.length];
    Arrays.setAll(inside, j -> g.domain(j).clamp(x[j]));
    double[] sum = new double[1];
    task.engine().sum(Safeguards::addValue, inside, sum);
    return sum[0]
        + IntStream.range(0, x.length).mapToDouble(j -> g.valueAtProx(j, inside[j])).sum();
  }

  private static void addValue(Block block, double[] x, double[] out) {
    RowPair pair = RowPair.of(block);
    block.matrix().multiply(x, pair.scratch);
    out[0] = block.ops().value(pair.terms(), pair.scratch);
  }

  /** Solves for the domains alone, and returns the ray if they meet. */
  private Outcome ifFeasible(GraphTask task, Outcome ray, Progress progress) {
    if (!constrained(task)) {
      return ray;
    }
    List<Block> extra = task.engine().extra();
    List<Terms> own = extra.stream().map(block -> RowPair.of(block).terms().host()).toList();
    RowModel f = task.f();
    RowModel domains = block -> f.bind(block).domains();
    given = null;
    Outcome found;
    try {
      extra.forEach(block -> RowPair.bind(block, RowPair.of(block).terms().host().domains()));
      bind(task.engine().main(), domains);
      found =
          method.solve(
              task.with(domains, task.g().domains(), 0, 0).startingAt(task.guess()), progress);
    } finally {
      IntStream.range(0, own.size()).forEach(k -> RowPair.bind(extra.get(k), own.get(k)));
    }
    bind(task.engine().main(), f);
    return switch (found.status()) {
      case OPTIMAL, UNBOUNDED -> ray;
      case INFEASIBLE, NUMERICAL_ERROR -> found;
      case ITERATION_LIMIT, TIME_LIMIT ->
          found.plus(value(task, found.x()) - found.verdict().objective());
    };
  }

  /** Whether f may be infinite somewhere. */
  private static boolean constrained(GraphTask task) {
    return task.engine().all(Safeguards::constrained).contains(true);
  }

  private static boolean constrained(Block block) {
    Terms terms = RowPair.of(block).terms().host();
    return !terms.pieces().isEmpty()
        || IntStream.range(0, terms.representatives())
            .anyMatch(i -> !terms.domain(i).equals(Interval.ALL));
  }

  static void bind(Engine rows, RowModel f) {
    rows.each(block -> RowPair.bind(block, f.bind(block)));
  }

  static double sum(List<Double> parts) {
    return parts.stream().mapToDouble(Double::doubleValue).sum();
  }
}
