package cleave.internal.graph.check;

import cleave.function.Interval;
import cleave.internal.device.ColumnSums;
import cleave.internal.engine.Block;
import cleave.internal.graph.problem.ColumnPair;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.linear.Cholesky;
import cleave.internal.term.Coefficient;
import cleave.internal.term.FunctionKind;
import cleave.internal.term.Terms;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Signs that a point which passed the relative tests may still have the wrong x. */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class Doubts {
  private Doubts() {}

  /**
   * What the terms say of the blocks' pairs.
   *
   * @param logs Σ log|ν(y − label)| over the {@code tails} rows of a robust loss with a slope
   * @param rest the other rows' objective above its least, roughly
   * @param least the least curvature of a logistic or exponential term, for each unit of weight
   */
  private record Signs(double logs, long tails, double rest, double least, double most)
      implements Serializable {
    Signs plus(Signs other) {
      return new Signs(
          logs + other.logs,
          tails + other.tails,
          rest + other.rest,
          Math.min(least, other.least),
          Math.max(most, other.most));
    }
  }

  /** Looks at the blocks' pairs, which must hold Ax. It takes a pass, and seldom a Gram matrix. */
  static boolean arise(
      GraphTask task, ColumnPair pair, RowFigures rows, double objective, boolean gramIsCheap) {
    Signs signs = task.engine().all(Doubts::signs).stream().reduce(Signs::plus).orElse(null);
    if (signs == null) {
      return false;
    }
    // A geometric mean, which far labels hardly move.
    double typical =
        signs.tails() == 0 ? 0 : signs.tails() * Math.exp(signs.logs() / signs.tails());
    double changeable = typical + signs.rest() + Math.abs(pair.value());
    boolean swollen = Math.abs(objective) > CheckTuning.SWOLLEN * changeable;
    boolean faded = signs.least() < CheckTuning.FADED * signs.most() && unpenalised(task.g()) > 1;
    return swollen || unbalanced(task, pair) || (faded && gramIsCheap && strides(task, pair, rows));
  }

  /**
   * Whether a Newton step with the rows' true curvature would move some row far. Rows that a
   * direction separates each move by 1 for ever, though the objective hardly changes.
   */
  private static boolean strides(GraphTask task, ColumnPair pair, RowFigures rows) {
    int n = task.columns();
    double[] gram = task.engine().sum(n * n, (block, none, out) -> writeHessian(block, out));
    double[] curvature = Optimality.curvature(task.g(), pair.x(), pair.dual(), pair.squares());
    double[] step = new double[n];
    for (int j = 0; j < n; j++) {
      double held = CheckTuning.PINNED * pair.squares()[j];
      curvature[j] = Math.min(held, curvature[j]) + Optimality.FLAT * pair.squares()[j];
      step[j] = rows.transposedDual()[j] + pair.dual()[j];
    }
    Cholesky factor = new Cholesky(n, 1);
    if (!factor.factor(gram, curvature)) {
      return true;
    }
    factor.solve(step);
    return task.engine().all(block -> stride(block, step)).stream()
        .anyMatch(stride -> !(stride < CheckTuning.STRIDE));
  }

  private static void writeHessian(Block block, double[] out) {
    RowPair pair = RowPair.of(block);
    Terms terms = pair.terms().host();
    double[] y = pair.point.read();
    Arrays.setAll(y, i -> terms.secondDerivative(i, y[i]));
    pair.scratch.write(y);
    System.arraycopy(block.matrix().gram(pair.scratch), 0, out, 0, out.length);
  }

  private static double stride(Block block, double[] step) {
    RowPair pair = RowPair.of(block);
    Terms terms = pair.terms().host();
    block.matrix().multiply(step, pair.scratch);
    double[] change = pair.scratch.read();
    return IntStream.range(0, change.length)
        .filter(i -> !terms.weightless(i))
        .mapToDouble(i -> Math.abs(terms.get(Coefficient.A, i) * change[i]))
        .max()
        .orElse(0);
  }

  /** The number of columns that g lets run away for free. */
  private static long unpenalised(Terms g) {
    return IntStream.range(0, g.size())
        .filter(j -> g.slopes(j).lower() == 0 || g.slopes(j).upper() == 0)
        .count();
  }

  private static Signs signs(Block block) {
    RowPair pair = RowPair.of(block);
    Terms terms = pair.terms().host();
    double[] y = pair.product.view();
    double[] dual = pair.dual.view();
    int shown = terms.representatives();
    FunctionKind kind = FunctionKind.OTHER;
    boolean linearTails = false;
    double logs = 0;
    long tails = 0;
    double rest = 0;
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int i = 0; i < y.length; i++) {
      double argument = terms.get(Coefficient.A, i) * y[i] - terms.get(Coefficient.B, i);
      if (i < shown) {
        kind = terms.kind(i);
        linearTails = terms.linearTails(i);
      }
      if (linearTails) {
        double worth = Math.abs(dual[i] * argument / terms.get(Coefficient.A, i));
        logs += worth > 0 ? Math.log(worth) : 0;
        tails += worth > 0 ? 1 : 0;
      } else if (kind == FunctionKind.EXP || kind == FunctionKind.LOGISTIC) {
        boolean count = kind == FunctionKind.EXP;
        double curvature = Math.exp(count ? argument : -Math.abs(argument));
        least = Math.min(least, curvature);
        most = Math.max(most, count ? curvature : 1);
        rest +=
            count
                ? CheckTuning.COUNT_ALLOWANCE
                    * Optimality.ratio(dual[i] * dual[i], terms.curvature(i, y[i]))
                : terms.get(Coefficient.C, i);
      } else {
        Interval domain = terms.domain(i);
        rest += Math.abs(terms.valueAtProx(i, domain.clamp(y[i]))) + Math.abs(dual[i] * y[i]);
      }
    }
    return new Signs(logs, tails, rest, least, most);
  }

  /**
   * Whether some column's terms aᵢⱼνᵢ fail to cancel. The dual residual measures their sum against
   * the column's norm, which one far entry makes huge.
   */
  private static boolean unbalanced(GraphTask task, ColumnPair pair) {
    int n = task.columns();
    double[] sums =
        task.engine()
            .sum(
                2 * n,
                (block, none, out) ->
                    ColumnSums.addTerms(block.stored(), RowPair.of(block).dual.view(), out));
    double share = tolerated(task);
    return IntStream.range(0, n)
        .anyMatch(
            j -> {
              double mu = pair.dual()[j];
              return sums[2 * j + 1] > 0
                  && Math.abs(sums[2 * j] + mu) > share * Math.sqrt(sums[2 * j + 1] + mu * mu);
            });
  }

  /** The share of their norm that a column's terms may sum to. */
  static double tolerated(GraphTask task) {
    double tolerance = task.settings().tolerance();
    double tolerated =
        Math.max(Math.sqrt(tolerance), tolerance * Math.sqrt((double) task.shape().rows()));
    return Math.min(CheckTuning.MOST_UNBALANCED, CheckTuning.UNBALANCED * tolerated);
  }
}
