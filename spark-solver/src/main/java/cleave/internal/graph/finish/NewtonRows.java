package cleave.internal.graph.finish;

import cleave.function.Interval;
import cleave.internal.device.CpuDevice;
import cleave.internal.device.CpuVector;
import cleave.internal.device.DeviceMatrix;
import cleave.internal.device.InterceptMatrix;
import cleave.internal.engine.Block;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.matrix.HostMatrix;
import cleave.internal.matrix.Panel;
import cleave.internal.term.Terms;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Some rows' share of a Newton step: a block of A with f, or the identity with g. Rows are not
 * centred, since one far entry would take the digits of its whole column.
 */
final class NewtonRows {
  private final Supplier<HostMatrix> matrix;
  private final boolean intercept;
  private final int n;
  private final Terms terms;
  private final TermParts parts;
  private final List<Bend> kinks;
  private final double[] base;
  private final double[] slopes;
  private final double[] weights;
  private final double[] change;

  /** Σⱼ|aᵢⱼxⱼ|, for the x or the step that was last multiplied. */
  private final double[] sizes;

  private WideVector y;

  /**
   * What the rows say of a point.
   *
   * @param gap the sum of the complementary products
   * @param movable Σ|νy|: the part of the objective that x can change, which far labels do not
   *     swell
   * @param misfit Σ|ν(y − label)|, which a large offset of the labels does not swell
   * @param magnitude Σ|term|, which large duals do not swell
   * @param rounding the part of the objective that the last digit of y stands for
   * @param violation the most by which a bound is exceeded, where that is more than rounding
   */
  record Standing(
      Gradient gradient,
      double value,
      double gap,
      double movable,
      double misfit,
      double magnitude,
      double rounding,
      double violation)
      implements Serializable {
    Standing plus(Standing other) {
      return new Standing(
          gradient.plus(other.gradient),
          value + other.value,
          gap + other.gap,
          movable + other.movable,
          misfit + other.misfit,
          magnitude + other.magnitude,
          rounding + other.rounding,
          Math.max(violation, other.violation));
    }
  }

  /** A'ν, and for each column the sum of its terms' magnitudes. */
  record Gradient(WideVector sum, double[] sizes) implements Serializable {
    Gradient plus(Gradient other) {
      double[] both = new double[sizes.length];
      Arrays.setAll(both, j -> sizes[j] + other.sizes[j]);
      return new Gradient(sum.plus(1, other.sum), both);
    }
  }

  /**
   * What the rows say of a step d.
   *
   * @param longest the length at which a kink's variable reaches 0
   * @param square d'Hd
   * @param stride the greatest {@link TermParts#stride}
   */
  record Trial(double longest, double square, double stride) implements Serializable {
    Trial plus(Trial other) {
      return new Trial(
          Math.min(longest, other.longest), square + other.square, Math.max(stride, other.stride));
    }
  }

  private NewtonRows(
      Supplier<HostMatrix> matrix,
      boolean intercept,
      int n,
      Terms terms,
      double give,
      double[] base) {
    this.matrix = matrix;
    this.intercept = intercept;
    this.n = n;
    this.terms = terms;
    this.parts = new TermParts(terms, give);
    this.kinks = parts.kinks();
    this.base = base;
    this.slopes = new double[terms.size()];
    this.weights = new double[terms.size()];
    this.change = new double[terms.size()];
    this.sizes = new double[terms.size()];
    this.y = WideVector.zeros(terms.size());
  }

  static NewtonRows of(Block block, int n) {
    RowPair pair = RowPair.of(block);
    return new NewtonRows(
        block::stored,
        block.centred(),
        n,
        pair.terms().host(),
        NewtonTuning.GIVE,
        pair.base.read());
  }

  static NewtonRows ofColumns(Terms g, double[] squares) {
    HostMatrix identity = HostMatrix.unitRows(g.size(), IntStream.range(0, g.size()).toArray());
    return new NewtonRows(() -> identity, false, g.size(), g, 0, squares);
  }

  /** Moves to x, and returns the terms' value there. */
  double place(WideVector x) {
    y = WideVector.zeros(terms.size());
    matrix.get().forEachRow((i, panel, local) -> multiply(i, panel, local, x, y));
    kinks.forEach(kink -> kink.see(y));
    return value();
  }

  /** The number of complementary products, and a guess at their sum, for a start where it is. */
  double[] survey() {
    double count = 0;
    double sum = 0;
    for (int i = 0; i < terms.size(); i++) {
      sum += Math.abs(parts.slope(i, y) * y.get(i));
    }
    for (Bend kink : kinks) {
      double size =
          Math.max(0, kink.distance()) + NewtonTuning.FIRST_REACH * Math.abs(y.get(kink.row));
      count += kink.capped() ? 2 : 1;
      sum += kink.capped() ? kink.cap * Math.abs(kink.distance()) : base[kink.row] * size * size;
    }
    return new double[] {count, sum};
  }

  void start(double mu) {
    kinks.forEach(kink -> kink.start(mu, Math.sqrt(mu / base[kink.row])));
  }

  /** Takes slopes and curvatures where it is. The gradient is that of a step to μ = 0. */
  Standing stand() {
    double gap = 0;
    double rounding = 0;
    double violation = 0;
    for (int i = 0; i < slopes.length; i++) {
      slopes[i] = parts.slope(i, y);
      weights[i] = parts.curvature(i, y);
      rounding += weights[i] * Math.pow(NewtonTuning.LAST_DIGITS * y.get(i), 2);
    }
    double[] duals = duals();
    for (Bend kink : kinks) {
      weights[kink.row] += kink.weight();
      gap += kink.gap(0);
      rounding +=
          kink.capped()
              ? NewtonTuning.LAST_DIGITS
                  * Math.min(Math.abs(kink.at), Math.abs(y.get(kink.row)))
                  * kink.cap
              : 0;
      double excused = Math.min(NewtonTuning.MOST_EXCUSED, NewtonTuning.HOLDS * sizes[kink.row]);
      if (kink.bound() && kink.distance() > excused + NewtonTuning.HOLDS * Math.abs(kink.at)) {
        violation = Math.max(violation, kink.distance());
      }
    }
    double movable = 0;
    double misfit = 0;
    double magnitude = 0;
    for (int i = 0; i < duals.length; i++) {
      magnitude += Math.abs(terms.valueAtProx(i, y.get(i)));
      movable += Math.abs(duals[i]) * (Math.abs(y.get(i)) + parts.unit(i));
      misfit += Math.abs(duals[i]) * (Math.abs(y.minus(i, parts.anchor(i))) + parts.unit(i));
    }
    return new Standing(gradient(), value(), gap, movable, misfit, magnitude, rounding, violation);
  }

  /** The gradient of a step to μ. */
  Gradient aim(double mu) {
    kinks.forEach(kink -> kink.aim(mu));
    return gradient();
  }

  /** A'ν. */
  Gradient pull() {
    return transposed(duals());
  }

  private Gradient gradient() {
    double[] pulls = duals();
    kinks.forEach(kink -> pulls[kink.row] += kink.pull());
    return transposed(pulls);
  }

  private Gradient transposed(double[] pulls) {
    double[] magnitudes = Arrays.stream(slopes).map(Math::abs).toArray();
    kinks.forEach(kink -> magnitudes[kink.row] += Math.abs(kink.slope()));
    Gradient gradient = new Gradient(WideVector.zeros(n), new double[n]);
    matrix
        .get()
        .forEachRow(
            (i, panel, local) ->
                visit(
                    panel,
                    local,
                    (j, entry) -> {
                      gradient.sum().add(j, entry, pulls[i]);
                      gradient.sizes()[j] += Math.abs(entry) * magnitudes[i];
                    }));
    return gradient;
  }

  /** A'HA, in the lower triangle of a column-major array. */
  double[] gram() {
    CpuDevice cpu = CpuDevice.best();
    DeviceMatrix rows = cpu.matrix(matrix.get());
    return (intercept ? new InterceptMatrix(cpu, rows, new double[n - 1]) : rows)
        .gram(new CpuVector(weights));
  }

  /** A'HA as a {@link Triangle}. */
  double[] triangle() {
    Triangle triangle = new Triangle(n);
    matrix
        .get()
        .forEachRow(
            (i, panel, local) -> {
              double root = Math.sqrt(weights[i]);
              if (root != 0) {
                visit(panel, local, (j, entry) -> triangle.set(j, root * entry));
                triangle.endRow();
              }
            });
    return triangle.finish();
  }

  Trial follow(double[] step) {
    multiply(step);
    double longest = Double.POSITIVE_INFINITY;
    double square = 0;
    double stride = 0;
    for (Bend kink : kinks) {
      longest = Math.min(longest, kink.follow(change[kink.row]));
    }
    for (int i = 0; i < change.length; i++) {
      square += weights[i] * change[i] * change[i];
      stride = Math.max(stride, parts.stride(i, y, change[i]));
    }
    return new Trial(longest, square, stride);
  }

  /** The sum of the complementary products at this length of the step. */
  double gap(double length) {
    return kinks.stream().mapToDouble(kink -> kink.gap(length)).sum();
  }

  /** How far the exponential terms rise above their tangents at this length of the step. */
  double excess(double length) {
    return IntStream.range(0, change.length)
        .filter(parts::exponential)
        .mapToDouble(i -> parts.excess(i, y, length * change[i]))
        .sum();
  }

  /** Moves the duals along the step; {@link #place} moves the rest. */
  void move(double length) {
    kinks.forEach(kink -> kink.move(length));
    for (int i = 0; i < slopes.length; i++) {
      slopes[i] += length * parts.curvature(i, y) * change[i];
    }
  }

  /** Whether no term ever rises along the direction. */
  boolean recedes(double[] direction) {
    multiply(direction);
    for (int i = 0; i < change.length; i++) {
      Interval range = terms.slopes(i);
      if (Math.abs(change[i]) > NewtonTuning.CANCELS * sizes[i]
          && (change[i] > 0 ? range.upper() : -range.lower()) > 0) {
        return false;
      }
    }
    return true;
  }

  /** For g: puts each entry of x that the step was taking to a kink or a bound exactly there. */
  void snap(double[] x) {
    double square = IntStream.range(0, n).mapToDouble(j -> base[j] * x[j] * x[j]).max().orElse(0);
    double negligible = NewtonTuning.HOLDS * (square + Math.abs(value()));
    for (Bend kink : kinks) {
      int j = kink.row;
      double left = Math.abs(x[j] - kink.at);
      boolean arrives = left <= NewtonTuning.ARRIVES * Math.abs(kink.distance());
      // The rows hardly see a column that only weightless ones touch, but its own term does.
      boolean unseen =
          left <= NewtonTuning.LAST_DIGITS * Math.sqrt(square / base[j])
              && terms.valueAtProx(j, kink.at) - terms.valueAtProx(j, x[j]) <= negligible;
      if (kink.sharp() && (arrives || unseen)) {
        x[j] = kink.at;
      }
    }
    Arrays.setAll(x, j -> terms.domain(j).clamp(x[j]));
  }

  double[] duals() {
    double[] duals = slopes.clone();
    kinks.forEach(kink -> duals[kink.row] += kink.slope());
    return duals;
  }

  /** Leaves Ax and the duals in a block's pair. */
  void publish(RowPair pair) {
    double[] product = y.rounded();
    pair.product.write(product);
    Arrays.setAll(product, i -> terms.domain(i).clamp(product[i]));
    pair.point.write(product);
    pair.dual.write(duals());
  }

  private double value() {
    return IntStream.range(0, terms.size()).mapToDouble(i -> terms.valueAtProx(i, y.get(i))).sum();
  }

  private void multiply(double[] step) {
    WideVector wide = WideVector.of(step);
    WideVector product = WideVector.zeros(change.length);
    matrix.get().forEachRow((i, panel, local) -> multiply(i, panel, local, wide, product));
    Arrays.setAll(change, product::get);
  }

  private void multiply(int i, Panel panel, int local, WideVector x, WideVector out) {
    sizes[i] = 0;
    visit(
        panel,
        local,
        (j, entry) -> {
          out.add(i, entry, x.high()[j]);
          out.low()[i] += entry * x.low()[j];
          sizes[i] += Math.abs(entry * x.high()[j]);
        });
  }

  private void visit(Panel panel, int local, Panel.EntryVisitor visitor) {
    panel.visitRow(local, visitor);
    if (intercept) {
      visitor.visit(n - 1, 1);
    }
  }
}
