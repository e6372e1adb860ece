package cleave.internal.graph.smooth;

import cleave.internal.device.Kernels;
import java.util.ArrayDeque;
import java.util.List;
import java.util.function.Consumer;

/**
 * The memory of L-BFGS: recent steps s and the changes y of the gradient, over the columns that are
 * free to move.
 */
final class Secants {
  private static final class Pair {
    final double[] step;
    final double[] change;
    double product;
    double share;
    boolean restricted;

    Pair(int n) {
      step = new double[n];
      change = new double[n];
    }
  }

  private final Kernels kernels = Kernels.best();
  private final int n;
  private final int memory;
  private final int spacing;

  /** The newest first. */
  private final ArrayDeque<Pair> pairs = new ArrayDeque<>();

  private final ArrayDeque<Pair> spare = new ArrayDeque<>();
  private final double[] work;
  private double scale = 1;
  private int solves;

  /** The model is scaled to the newest step once in {@code spacing} solves. */
  Secants(int n, int memory, int spacing) {
    this.spacing = spacing;
    this.n = n;
    this.memory = memory;
    this.work = new double[n];
  }

  /** False if it knew nothing. */
  boolean clear() {
    boolean knew = !pairs.isEmpty();
    spare.addAll(pairs);
    pairs.clear();
    scale = 1;
    solves = 0;
    return knew;
  }

  /** Learns of a step. */
  void add(double[] from, double[] to, double[] gradientBefore, double[] gradientAfter) {
    Pair pair =
        pairs.size() == memory ? pairs.removeLast() : spare.isEmpty() ? new Pair(n) : spare.pop();
    kernels.combine(1, to, -1, from, pair.step, 0, n);
    kernels.combine(1, gradientAfter, -1, gradientBefore, pair.change, 0, n);
    pair.product = kernels.dot(pair.step, 0, pair.change, 0, n);
    pair.restricted = false;
    pairs.addFirst(pair);
  }

  /** Turns each pair into what the step would have been had the held columns stayed put. */
  void restrict(Face face, HessianModel model) {
    for (Pair pair : pairs) {
      int[] columns = pair.restricted ? face.newlyHeld() : face.held();
      boolean changed = model.withdraw(columns, face, pair.step, pair.change);
      for (int j : columns) {
        pair.change[j] = 0;
      }
      if (changed) {
        pair.product = kernels.dot(pair.step, 0, pair.change, 0, n);
      }
      pair.restricted = true;
    }
  }

  /** The multiple of the model's inverse that the last {@link #solve} started from. */
  double scale() {
    return scale;
  }

  /** Replaces q by Hq, by the two loops of Nocedal; {@code model} applies a first inverse. */
  void solve(double[] q, Consumer<double[]> model) {
    List<Pair> curved = pairs.stream().filter(pair -> pair.product > 0).toList();
    for (Pair pair : curved) {
      pair.share = kernels.dot(pair.step, 0, q, 0, n) / pair.product;
      kernels.axpy(-pair.share, pair.change, 0, q, 0, n);
    }
    if (!curved.isEmpty() && solves++ % spacing == 0) {
      Pair newest = curved.get(0);
      System.arraycopy(newest.change, 0, work, 0, n);
      model.accept(work);
      double fitted = newest.product / kernels.dot(newest.change, 0, work, 0, n);
      scale = fitted > 0 && Double.isFinite(fitted) ? fitted : scale;
    }
    model.accept(q);
    kernels.scale(scale, q, 0, q, 0, n);
    for (int k = curved.size() - 1; k >= 0; k--) {
      Pair pair = curved.get(k);
      double back = kernels.dot(pair.change, 0, q, 0, n) / pair.product;
      kernels.axpy(pair.share - back, pair.step, 0, q, 0, n);
    }
  }
}
