package cleave.internal.conic.finish;

import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.CompensatedSums;
import cleave.internal.linear.sparse.SparseLu;
import cleave.internal.linear.sparse.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Some columns of a matrix that make a square one, with its factor. A solve is refined, and comes
 * with how far rounding of the data could move each entry. That is the only tolerance of pivoting,
 * and no scaling of rows or columns changes it.
 */
final class Basis {
  private SparseMatrix matrix;
  private final int[] members;
  private final Effort effort;
  private final SplittableRandom random;
  private final List<Update> updates = new ArrayList<>();

  /** Scratch for a right-hand side. */
  private final double[] right;

  private SparseLu factor;

  /** A column came into this place; it was this combination of those before. */
  private record Update(int place, double pivot, int[] others, double[] values) {
    void apply(double[] x) {
      double value = x[place] / pivot;
      x[place] = value;
      if (value != 0) {
        for (int k = 0; k < others.length; k++) {
          x[others[k]] -= values[k] * value;
        }
      }
    }
  }

  /** The values of the members, by place, and what rounding can do to each. */
  record Solution(double[] values, double[] noise) {
    /** Takes a step along a direction, whose noise counts with this weight. */
    void advance(double step, Solution direction, double weight) {
      Dense.add(values, step, direction.values);
      Dense.add(noise, weight * Math.abs(step), direction.noise);
    }

    /** The values, with 0 for those that rounding could have made. */
    double[] beyondNoise() {
      double[] clear = new double[values.length];
      for (int place = 0; place < values.length; place++) {
        clear[place] = Math.abs(values[place]) > noise[place] ? values[place] : 0;
      }
      return clear;
    }
  }

  Basis(
      SparseMatrix matrix,
      int[] members,
      Effort effort,
      SplittableRandom random,
      double cancellation) {
    this.matrix = matrix;
    this.members = members;
    this.effort = effort;
    this.random = random;
    right = new double[members.length];
    factor = factor(cancellation);
  }

  private SparseLu factor(double cancellation) {
    updates.clear();
    return effort.factor(matrix.select(members), cancellation);
  }

  boolean singular() {
    return factor.singular();
  }

  /** Goes on with a matrix that has the same members. */
  void extend(SparseMatrix wider) {
    matrix = wider;
  }

  /** Whether no column has been exchanged since the last factor. */
  boolean fresh() {
    return updates.isEmpty();
  }

  int[] members() {
    return members;
  }

  int member(int place) {
    return members[place];
  }

  /** Puts a column in this place. The direction is the solution for that column at 1 or −1. */
  void exchange(int place, int column, double sign, double[] direction) {
    members[place] = column;
    if (updates.size() == FinishTuning.UPDATES) {
      factor = factor(FinishTuning.SINGULAR);
      return;
    }
    int[] others = new int[members.length];
    double[] values = new double[members.length];
    int count = 0;
    for (int k = 0; k < members.length; k++) {
      if (k != place && direction[k] != 0) {
        others[count] = k;
        values[count++] = -sign * direction[k];
      }
    }
    updates.add(
        new Update(
            place,
            -sign * direction[place],
            Arrays.copyOf(others, count),
            Arrays.copyOf(values, count)));
  }

  /**
   * The members' values at which the matrix's columns add up to zero.
   *
   * @param others the values of all columns, with 0 for the members
   * @param rounding the share of an equation's terms that is uncertain
   */
  Solution solve(double[] others, double rounding) {
    double[] all = others.clone();
    double[] values = apply(opposite(others));
    double[] noise = new double[values.length];
    CompensatedSums residual;
    double[] change;
    int steps = 0;
    do {
      place(values, all);
      residual = new CompensatedSums(values.length).addProduct(-1, matrix, all);
      change = apply(residual.values());
      Dense.add(values, 1, change);
      addMagnitudes(noise, FinishTuning.CANCELLED, change);
      effort.spend(matrix.entries());
    } while (++steps < FinishTuning.MOST_STEPS
        && Dense.largest(change) > FinishTuning.SETTLED * Dense.largest(values));
    addMagnitudes(noise, 2, change); // an entry that is truly 0 is made of these
    for (int sample = 0; sample < FinishTuning.SAMPLES; sample++) {
      addMagnitudes(noise, 1, apply(errors(residual, rounding)));
    }
    return new Solution(values, noise);
  }

  /** Minus the matrix times x, most of which is 0. */
  private double[] opposite(double[] x) {
    Arrays.fill(right, 0);
    int[] starts = matrix.starts();
    for (int j = 0; j < x.length; j++) {
      for (int k = starts[j]; x[j] != 0 && k < starts[j + 1]; k++) {
        right[matrix.indices()[k]] -= x[j] * matrix.values()[k];
      }
    }
    return right;
  }

  private double[] errors(CompensatedSums equations, double rounding) {
    for (int i = 0; i < right.length; i++) {
      double terms = equations.terms(i);
      right[i] = terms == 0 ? 0 : rounding * terms * (random.nextLong() * 0x1p-63);
    }
    return right;
  }

  private void place(double[] values, double[] all) {
    for (int place = 0; place < values.length; place++) {
      all[members[place]] = values[place];
    }
  }

  private static void addMagnitudes(double[] sums, double factor, double[] v) {
    for (int k = 0; k < sums.length; k++) {
      sums[k] += factor * Math.abs(v[k]);
    }
  }

  private double[] apply(double[] side) {
    double[] x = factor.solve(side);
    long work = factor.entries();
    for (Update update : updates) {
      update.apply(x);
      work += update.others().length;
    }
    effort.spend(work);
    return x;
  }
}
