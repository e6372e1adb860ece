package cleave.internal.graph.check;

import cleave.core.Method;
import cleave.core.Projection;
import cleave.core.Status;
import cleave.internal.graph.finish.NewtonFinish;
import cleave.internal.graph.problem.ColumnPair;
import cleave.internal.graph.problem.ColumnProx;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.TermSurvey;
import cleave.internal.linear.Shape;
import cleave.internal.linear.TallCholesky;
import cleave.internal.run.Progress;
import cleave.internal.term.Terms;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Decides when a {@link NewtonFinish} is worth its cost, and what follows from it: for a method
 * that is slow, for a claim that is in doubt, and for every claim on a small problem.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class Finisher {
  private final GraphTask task;
  private final TermSurvey data;
  private final Projection kind;
  private final Shape shape;
  private final boolean fits;
  private final double patience;
  private boolean tried;
  private boolean infeasible;
  private boolean level;
  private double leastValue = Double.POSITIVE_INFINITY;

  Finisher(GraphTask task, TermSurvey data, Projection kind) {
    this.task = task;
    this.data = data;
    this.kind = kind;
    this.shape = task.shape();
    double side = shape.columns();
    this.fits =
        side <= CheckTuning.FINISH_COLUMNS
            && side * side * shape.parallel() <= CheckTuning.FINISH_ENTRIES;
    this.patience = CheckTuning.FINISH_STEPS * stepCost() / shape.pass();
  }

  /** Whether a whole finish takes a few milliseconds. */
  static boolean small(Shape shape) {
    return shape.entries() <= CheckTuning.SMALL_ENTRIES
        && shape.columns() <= CheckTuning.SMALL_COLUMNS;
  }

  private double stepCost() {
    return CheckTuning.FINISH_PASSES * shape.pass() + shape.triangle();
  }

  /** Whether the method has by now cost as much as a finish would. */
  boolean overdue(Progress progress) {
    return fits && !tried && task.settings().adaptive() && progress.iterations() >= patience;
  }

  /** Whether a slow method can count on a finish. */
  boolean awaits() {
    return fits
        && !tried
        && task.settings().adaptive()
        && stepCost() <= CheckTuning.FREE_WORK
        && NewtonFinish.suits(task);
  }

  /** Whether a factor of all columns shows that no flat direction hides an error from a claim. */
  boolean sawNoFlatPull(StoppingRule.Evidence evidence, RowFigures rows) {
    // In that factor, a vector function or a row of the driver's has a weight, however weak it is.
    return task.g().pieces().isEmpty()
        && task.engine().extra().isEmpty()
        && (level || evidence.flatPull().orElse(Double.POSITIVE_INFINITY) <= noise(rows));
  }

  private double noise(RowFigures rows) {
    return small(shape) ? 0 : rows.pullNoise();
  }

  /** A solution from this pair, or a proof that there is none. It tries only once. */
  Optional<Outcome> attempt(ColumnPair pair, RowFigures rows, Progress progress) {
    boolean first = !tried;
    tried = true;
    if (!first || !fits || !NewtonFinish.suits(task)) {
      return Optional.empty();
    }
    NewtonFinish finish = new NewtonFinish(task, pair);
    Optional<Outcome> outcome = finish.run(progress, small(shape)).map(this::optimal);
    leastValue = finish.leastValue();
    infeasible = finish.leastViolation() > CheckTuning.ROW_HOLDS && progress.limit().isEmpty();
    if (outcome.isEmpty() && infeasible) {
      outcome =
          Certificates.infeasibility(task, NewtonFinish::drift, pair, rows)
              .map(dual -> Outcome.proof(Status.INFEASIBLE, pair.x().clone(), dual, kind));
    }
    finish.close();
    return outcome;
  }

  /** What stands of a method's claim that the pair is optimal. */
  Outcome review(
      Outcome claim, StoppingRule.Evidence evidence, RowFigures rows, Progress progress) {
    ColumnPair pair = evidence.pair();
    double objective = claim.verdict().objective();
    double tolerance = task.settings().tolerance();
    if (!tried) {
      boolean searched = affordable(progress);
      boolean suspect = searched && doubted(evidence, rows, objective, progress);
      boolean doubted = suspect && NewtonFinish.suits(task);
      if (!doubted && !finishesAlways(claim)) {
        return searched && !suspect ? claim.asVetted() : claim;
      }
      Optional<Outcome> finished = attempt(pair, rows, progress);
      if (finished.isPresent()) {
        return finished.get();
      }
      if (doubted && progress.limit().isPresent()) {
        return claim.withStatus(progress.limit().get());
      }
    }
    // A finish that failed may still have seen that the claim is wrong.
    boolean beaten =
        objective - leastValue
            > CheckTuning.BEATEN
                * (tolerance * Math.abs(objective) + claim.verdict().absoluteGap());
    return (infeasible && rows.violated()) || beaten
        ? claim.withStatus(Status.ITERATION_LIMIT)
        : claim;
  }

  /** What stands of a certificate, which rules out only the points within some radius. */
  Outcome rescue(Outcome proof, ColumnPair pair, Progress progress) {
    if (tried || !small(shape) || !NewtonFinish.suits(task)) {
      return proof;
    }
    NewtonFinish finish =
        new NewtonFinish(
            task, new ColumnProx(task.g(), pair.squares()).pair(task.guess(), pair.dual()));
    Outcome outcome = finish.run(progress, true).map(this::optimal).orElse(proof);
    finish.close();
    return outcome;
  }

  /**
   * On a small problem. Kinks in f leave x loose at a small gap; with none in g either, a finish is
   * only a step or two.
   */
  private boolean finishesAlways(Outcome claim) {
    if (data.loss()
        && task.engine().extra().isEmpty()
        && claim.verdict().worst() <= CheckTuning.HAS_DIGITS) {
      return false;
    }
    Terms g = task.g();
    boolean kinks = !data.smooth() || !task.engine().extra().isEmpty();
    boolean smooth =
        IntStream.range(0, g.size())
            .allMatch(j -> g.smooth(j) || g.domain(j).lower() == g.domain(j).upper());
    return small(shape)
        && task.settings().tolerance() <= CheckTuning.WANTS_DIGITS
        && (kinks || (smooth && !parabola()));
  }

  private boolean affordable(Progress progress) {
    double spent = shape.gram() + progress.iterations() * shape.pass();
    return fits && stepCost() <= CheckTuning.FREE_WORK + CheckTuning.DOUBT_COST * spent;
  }

  private boolean doubted(
      StoppingRule.Evidence evidence, RowFigures rows, double objective, Progress progress) {
    ColumnPair pair = evidence.pair();
    OptionalDouble known = evidence.flatPull();
    double gramCost = shape.gram() + Shape.cholesky(shape.columns());
    boolean gramIsCheap =
        known.isPresent()
            || gramCost
                <= CheckTuning.CHECK_WORK
                    + CheckTuning.CHECK_SHARE * progress.iterations() * shape.pass();
    boolean farLabels = task.idle() > 0;
    level = !farLabels && gramIsCheap && known.orElseGet(() -> flatPull(pair, rows)) <= noise(rows);
    return farLabels
        || (gramIsCheap && !level)
        || (!parabola() && Doubts.arise(task, pair, rows, objective, gramIsCheap));
  }

  /** Whether f is one parabola, so that the method's own test took an exact Newton step. */
  private boolean parabola() {
    return data.quadratic() && task.engine().extra().isEmpty();
  }

  /** For a method that has no Gram matrix. */
  private double flatPull(ColumnPair pair, RowFigures rows) {
    TallCholesky gram = new TallCholesky(shape);
    gram.expectFixedWeights(true);
    gram.refresh(task.engine());
    double[] curvature = Optimality.curvature(task.g(), pair.x(), pair.dual(), pair.squares());
    Arrays.setAll(curvature, j -> curvature[j] + Optimality.FLAT * pair.squares()[j]);
    double[] residual = new double[curvature.length];
    Arrays.setAll(residual, j -> rows.transposedDual()[j] + pair.dual()[j]);
    gram.decrement(task.engine(), residual, curvature, 0);
    return gram.flatPull().orElse(0);
  }

  private Outcome optimal(NewtonFinish.Solution found) {
    double error = found.error();
    return new Outcome(
        Status.OPTIMAL,
        found.x(),
        found.dual(),
        new Verdict(found.objective(), 0, error, error, found.absoluteError()),
        Method.AUTO,
        kind,
        found,
        true,
        null);
  }
}
