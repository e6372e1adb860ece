package cleave.internal.linear.sparse;

import cleave.internal.team.Team;
import java.util.Arrays;

/**
 * Sums of products, each as accurate as if it were added in twice the precision (Ogita, Rump and
 * Oishi), together with the sum of its terms' magnitudes.
 */
public final class CompensatedSums {
  /** Dekker's 2²⁷ + 1. {@link Math#fma} would do, but is very slow on a processor without it. */
  private static final double SPLITTER = 134_217_729;

  private final double[] sums;
  private final double[] errors;
  private final double[] terms;

  public CompensatedSums(int count) {
    sums = new double[count];
    errors = new double[count];
    terms = new double[count];
  }

  /** Adds a·b to sum i. */
  public void add(int i, double a, double b) {
    errors[i] += lostByAdding(sums[i], a, b);
    sums[i] += a * b;
    terms[i] += Math.abs(a * b);
  }

  /** What rounding takes from sum + a·b. It is 0 for a factor so large that splitting overflows. */
  public static double lostByAdding(double sum, double a, double b) {
    double product = a * b;
    double aHigh = high(a);
    double bHigh = high(b);
    double aLow = a - aHigh;
    double bLow = b - bHigh;
    double ofProduct = aLow * bLow - (product - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
    double total = sum + product;
    double added = total - sum;
    double lost = (sum - (total - added)) + (product - added) + ofProduct;
    return Double.isFinite(lost) ? lost : 0;
  }

  /** Adds a sum that was made elsewhere. */
  public void addTotal(int i, double value, double magnitudes) {
    add(i, 1, value);
    terms[i] += magnitudes - Math.abs(value);
  }

  private static double high(double value) {
    double spread = SPLITTER * value;
    return spread - (spread - value);
  }

  /** Adds factor·v to the sums from the first on. */
  public CompensatedSums add(double factor, double[] v) {
    for (int i = 0; i < v.length; i++) {
      add(i, factor, v[i]);
    }
    return this;
  }

  /** Adds factor·Ax, for a factor of ±1. */
  public CompensatedSums addProduct(double factor, SparseMatrix a, double[] x) {
    for (int j = 0; j < a.columns(); j++) {
      for (int k = a.starts()[j]; x[j] != 0 && k < a.starts()[j + 1]; k++) {
        add(a.indices()[k], a.values()[k], factor * x[j]);
      }
    }
    return this;
  }

  /** Adds A'y. */
  public CompensatedSums addTransposed(SparseMatrix a, double[] y) {
    for (int j = 0; j < a.columns(); j++) {
      for (int k = a.starts()[j]; k < a.starts()[j + 1]; k++) {
        add(j, a.values()[k], y[a.indices()[k]]);
      }
    }
    return this;
  }

  /**
   * Collective: adds up the team's shares of a run of sums. The leader gets the totals; the members
   * get them too, or else zeros.
   */
  public CompensatedSums gather(Team team, int from, int count, boolean everywhere) {
    if (team.alone()) {
      return this;
    }
    double[][] own = {sums, errors, terms};
    double[][] share =
        Arrays.stream(own)
            .map(v -> Arrays.copyOfRange(v, from, from + count))
            .toArray(double[][]::new);
    double[][] total =
        team.merge(
            share,
            (sum, next) -> {
              for (int k = 0; k < count; k++) {
                sum[1][k] += next[1][k] + lostByAdding(sum[0][k], 1, next[0][k]);
                sum[0][k] += next[0][k];
                sum[2][k] += next[2][k];
              }
              return sum;
            });
    for (int part = 0; part < own.length; part++) {
      double[] kept = everywhere || team.leads() ? total[part] : new double[count];
      System.arraycopy(kept, 0, own[part], from, count);
    }
    return this;
  }

  public double value(int i) {
    return sums[i] + errors[i];
  }

  public double[] values() {
    double[] values = new double[sums.length];
    Arrays.setAll(values, this::value);
    return values;
  }

  /** The sum of the magnitudes. */
  public double terms(int i) {
    return terms[i];
  }
}
