package cleave.internal.linear;

import java.util.Arrays;

/** Arithmetic on whole arrays. */
public final class Dense {
  private Dense() {}

  public static double dot(double[] a, double[] b) {
    return dot(a, b, 0, a.length);
  }

  public static double dot(double[] a, double[] b, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  public static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  public static double largest(double[] a) {
    double largest = 0;
    for (double entry : a) {
      largest = Math.max(largest, Math.abs(entry));
    }
    return largest;
  }

  /** target += factor × v, over the target's length. */
  public static void add(double[] target, double factor, double[] v) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * v[i];
    }
  }

  public static double[] minus(double[] a, double[] b) {
    double[] difference = a.clone();
    add(difference, -1, b);
    return difference;
  }

  public static double[] times(double factor, double[] v) {
    double[] product = new double[v.length];
    add(product, factor, v);
    return product;
  }

  /** factor × a × b, entry by entry. */
  public static double[] times(double factor, double[] a, double[] b) {
    double[] product = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      product[i] = factor * a[i] * b[i];
    }
    return product;
  }

  /**
   * The entries of a lower triangle of this order; so also where that row starts in a packed one.
   */
  public static int triangle(int order) {
    return (int) ((long) order * (order + 1) / 2);
  }

  public static double[] filled(int length, double value) {
    double[] v = new double[length];
    Arrays.fill(v, value);
    return v;
  }
}
