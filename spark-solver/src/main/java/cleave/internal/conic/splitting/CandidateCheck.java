package cleave.internal.conic.splitting;

import cleave.core.Status;
import cleave.internal.conic.check.ColumnTally;
import cleave.internal.conic.check.Quality;
import cleave.internal.conic.check.RowErrors;
import cleave.internal.conic.check.RowTally;
import cleave.internal.conic.check.StrictCheck;
import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.CompensatedSums;
import cleave.internal.linear.sparse.SparseMatrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Judges candidates on the unscaled problem. An estimate that stays on the devices screens them;
 * only the shared rules, run on the host, give a status.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class CandidateCheck {
  private final Engine engine;
  private final BlockProblem problem;
  private final Candidate candidate;
  private final double tolerance;
  private final boolean strict;
  private final int n;
  private final double[] columnNorms;
  private final double[] quadraticNorms;
  private final double[] earlierX;
  private final double[] sums;
  private Point best;
  private double bestError = Double.POSITIVE_INFINITY;

  /** The driver's part of a point of the embedding. */
  record Point(double[] x, double tau) {}

  /** A status for the point whose {@link RowAnswer} the blocks hold. */
  record Verdict(Status status, Point point, Quality quality) {}

  /** A block's work in a measurement; it returns the block's tally. */
  private interface Share extends Serializable {
    double[] run(Block block, double[] x, double[] out);
  }

  CandidateCheck(
      Engine engine, BlockProblem problem, Candidate candidate, double tolerance, boolean strict) {
    this.engine = engine;
    this.problem = problem;
    this.candidate = candidate;
    this.tolerance = tolerance;
    this.strict = strict;
    n = problem.columns();
    columnNorms = columnNorms(engine, n);
    quadraticNorms = problem.p().columnNorms();
    earlierX = new double[n];
    sums = new double[2 * n + RowTally.LENGTH * engine.blocks().size()];
    best = new Point(new double[n], 1);
  }

  /**
   * A lower bound for each column's largest magnitude that can be summed: the mean of the blocks'
   * own, weighted by themselves. A lower norm only makes the rules stricter.
   */
  private static double[] columnNorms(Engine engine, int n) {
    double[] moments =
        engine.sum(
            2 * n,
            (block, none, out) -> {
              block
                  .stored()
                  .forEachRow(
                      (i, panel, local) ->
                          panel.visitRow(
                              local, (j, value) -> out[j] = Math.max(out[j], Math.abs(value))));
              for (int j = 0; j < n; j++) {
                out[n + j] = out[j] * Math.min(1, out[j]);
              }
            });
    return IntStream.range(0, n)
        .mapToDouble(j -> moments[j] > 0 ? moments[n + j] / moments[j] : 0)
        .toArray();
  }

  /** Forgets the best point, of which a part was lost. */
  void forget() {
    best = new Point(new double[n], 1);
    bestError = Double.POSITIVE_INFINITY;
  }

  /** Measures the candidate, and keeps it if it is the best so far. It is left on trial. */
  Quality screen() {
    Point point = new Point(candidate.x.clone(), candidate.tau);
    Quality quality = estimate(TrialRows.Source.CANDIDATE, point);
    if (quality.error() < bestError) {
      engine.each(block -> TrialRows.of(block).keep());
      best = point;
      bestError = quality.error();
    }
    return quality;
  }

  /** The status of the candidate that was just screened, if it has earned one. */
  Optional<Verdict> confirm(Quality screened) {
    return confirm(screened, new Point(candidate.x.clone(), candidate.tau));
  }

  private Optional<Verdict> confirm(Quality screened, Point point) {
    if (screened.verdict(tolerance).isEmpty()) {
      return Optional.empty();
    }
    Quality quality = judge(point);
    return earned(quality, point).map(status -> new Verdict(status, point, quality));
  }

  /** Tries the candidate's change since the last call as a certificate. */
  Optional<Verdict> tryDrift() {
    double[] change = new double[n];
    Arrays.setAll(change, j -> candidate.x[j] - earlierX[j]);
    System.arraycopy(candidate.x, 0, earlierX, 0, n);
    Point ray = new Point(change, 0);
    return confirm(estimate(TrialRows.Source.DRIFT, ray), ray);
  }

  /** Makes the best point the candidate again. */
  void retreat() {
    System.arraycopy(best.x(), 0, candidate.x, 0, n);
    double tau = best.tau();
    candidate.tau = tau;
    candidate.size = tau;
    engine.each(
        block -> {
          TrialRows probe = TrialRows.of(block);
          BlockRows rows = BlockRows.of(block);
          probe.take(TrialRows.Source.BEST, Engine.NO_INPUT);
          block.ops().copy(probe.y(), rows.y);
          block.ops().multiply(probe.s(), rows.weights, rows.push);
          rows.tau = tau;
          rows.size = tau;
        });
  }

  /** The best point, with the given status unless it earns a better one. */
  Verdict giveUp(Status limit) {
    engine.each(block -> TrialRows.of(block).take(TrialRows.Source.BEST, Engine.NO_INPUT));
    Quality quality = judge(best);
    return new Verdict(earned(quality, best).orElse(limit), best, quality);
  }

  /** The status of the point that was just judged. */
  private Optional<Status> earned(Quality quality, Point point) {
    return quality
        .verdict(tolerance)
        .filter(claim -> !strict || holdsStrictly(claim, quality, point));
  }

  private boolean holdsStrictly(Status claim, Quality quality, Point point) {
    double primal = claim == Status.INFEASIBLE ? 0 : quality.primalFactor(claim, point.tau());
    double dual = claim == Status.UNBOUNDED ? 0 : quality.dualFactor(claim, point.tau());
    double[] x = Dense.times(primal, point.x());
    ConicRows model = problem.rows();
    double allowed = tolerance;
    RowErrors rows =
        engine
            .all(block -> block.get(RowAnswer.class).errors(block, model, claim, x, dual, allowed))
            .stream()
            .reduce(RowErrors::plus)
            .orElseThrow();
    if (!problem.polyhedral()) {
      return claim != Status.OPTIMAL || rows.hold(); // curved cones hold only to the tolerance
    }
    CompensatedSums columns = new CompensatedSums(n);
    for (int j = 0; j < n; j++) {
      columns.addTotal(j, dual * sums[j], dual * sums[n + j]);
    }
    return StrictCheck.of(problem.objective(), claim, x, rows, columns, tolerance).holds();
  }

  private Quality estimate(TrialRows.Source source, Point point) {
    double tau = point.tau();
    gather(
        point,
        (block, x, out) -> {
          TrialRows probe = TrialRows.of(block);
          probe.take(source, x);
          probe.addColumns(x.length, out);
          return probe.tally(x, tau);
        });
    for (int j = n; j < 2 * n; j++) {
      sums[j] = Math.sqrt(sums[j]);
    }
    return quality(point);
  }

  private Quality judge(Point point) {
    ConicRows model = problem.rows();
    double tau = point.tau();
    gather(point, (block, x, out) -> RowAnswer.tally(block, model, x, tau, out));
    return quality(point);
  }

  /** Tallies hold maxima, so each block writes its own to a place of its own in the sum. */
  private void gather(Point point, Share share) {
    engine.sum(
        (block, x, out) -> {
          double[] tally = share.run(block, x, out);
          System.arraycopy(
              tally,
              0,
              out,
              2 * x.length + RowTally.LENGTH * block.info().index(),
              RowTally.LENGTH);
        },
        point.x(),
        sums);
  }

  private Quality quality(Point point) {
    RowTally rows = RowTally.fromArray(sums, 2 * n);
    for (int at = 2 * n + RowTally.LENGTH; at < sums.length; at += RowTally.LENGTH) {
      rows.merge(RowTally.fromArray(sums, at));
    }
    double[] px = new double[n];
    double[] terms = Arrays.copyOfRange(sums, n, 2 * n);
    SparseMatrix p = problem.p();
    for (int j = 0; j < n; j++) {
      for (int k = p.starts()[j]; k < p.starts()[j + 1]; k++) {
        double term = p.values()[k] * point.x()[p.indices()[k]];
        px[j] += term;
        terms[j] += Math.abs(term);
      }
    }
    ColumnTally.Columns columns =
        new ColumnTally.Columns(
            problem.c(), columnNorms, quadraticNorms, point.x(), px, Arrays.copyOf(sums, n), terms);
    return Quality.of(
        rows, ColumnTally.of(columns, point.tau()), point.tau(), problem.objective().constant());
  }
}
