package cleave.internal.term;

import cleave.core.InputException;
import cleave.function.Functions;
import cleave.function.Interval;
import cleave.function.ScalarFunction;
import cleave.function.SmoothFunction;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Σᵢ cᵢ·hᵢ(aᵢxᵢ − bᵢ) + dᵢxᵢ + eᵢxᵢ²/2 with lowerᵢ ≤ xᵢ ≤ upperᵢ, plus vector functions of disjoint
 * entries whose own terms are zero. An array of length 1 holds for every entry. Immutable: arrays
 * are shared, never written.
 */
public final class Terms implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final ScalarFunction ZERO = Functions.zero();
  private static final double STEEP = 1e3;

  private final int size;
  private final ScalarFunction[] functions;
  private final double[] a;
  private final double[] b;
  private final double[] c;
  private final double[] d;
  private final double[] e;
  private final double[] lower;
  private final double[] upper;
  private final Piece[] pieces;

  /** {@link #representatives}, once known; 0 before. */
  private transient int representatives;

  private Terms(
      int size,
      ScalarFunction[] functions,
      Function<Coefficient, double[]> values,
      Piece[] pieces) {
    this.size = size;
    this.functions = functions;
    this.a = values.apply(Coefficient.A);
    this.b = values.apply(Coefficient.B);
    this.c = values.apply(Coefficient.C);
    this.d = values.apply(Coefficient.D);
    this.e = values.apply(Coefficient.E);
    this.lower = values.apply(Coefficient.LOWER);
    this.upper = values.apply(Coefficient.UPPER);
    this.pieces = pieces;
  }

  /** One function for all entries, or one for each, with standard coefficients. */
  public static Terms of(int size, ScalarFunction... functions) {
    return new Terms(size, functions, which -> new double[] {which.standard()}, new Piece[0]);
  }

  /** A copy with one value of a coefficient for all entries, or one for each. */
  public Terms with(Coefficient changed, double... values) {
    double[] meant = changed.meant(values);
    return new Terms(size, functions, which -> which == changed ? meant : values(which), pieces);
  }

  public Terms withPieces(List<Piece> added) {
    return new Terms(size, functions, this::values, added.toArray(new Piece[0]));
  }

  /** The terms one after another. */
  public static Terms concatenate(List<Terms> parts) {
    int size = parts.stream().mapToInt(Terms::size).sum();
    ScalarFunction[] functions =
        parts.stream()
            .flatMap(part -> IntStream.range(0, part.size).mapToObj(part::function))
            .toArray(ScalarFunction[]::new);
    List<Piece> pieces = new ArrayList<>();
    int offset = 0;
    for (Terms part : parts) {
      int shift = offset;
      for (Piece piece : part.pieces) {
        pieces.add(
            new Piece(
                piece.function(),
                Arrays.stream(piece.indices()).map(i -> i + shift).toArray(),
                piece.scale()));
      }
      offset += part.size;
    }
    return new Terms(
        size,
        functions,
        which ->
            parts.stream()
                .flatMapToDouble(
                    part -> IntStream.range(0, part.size).mapToDouble(i -> part.get(which, i)))
                .toArray(),
        pieces.toArray(new Piece[0]));
  }

  public int size() {
    return size;
  }

  public List<Piece> pieces() {
    return List.of(pieces);
  }

  /** The function that all entries share, or null if each has its own. */
  public @Nullable ScalarFunction sharedFunction() {
    return functions.length == 1 ? functions[0] : null;
  }

  /**
   * How many leading terms show all that the terms can be: smooth, quadratic, weightless,
   * exponential, with linear tails, or bounded below. One does for a plain loss, which spares a
   * look at each row.
   */
  public int representatives() {
    if (representatives == 0) {
      representatives = size > 0 && plainLoss() ? 1 : size;
    }
    return representatives;
  }

  private boolean plainLoss() {
    for (Coefficient which :
        List.of(Coefficient.D, Coefficient.E, Coefficient.LOWER, Coefficient.UPPER)) {
      if (values(which).length != 1 || values(which)[0] != which.standard()) {
        return false;
      }
    }
    return functions.length == 1 && noZero(a) && noZero(c);
  }

  private static boolean noZero(double[] values) {
    for (double value : values) {
      if (value == 0) {
        return false;
      }
    }
    return true;
  }

  /** The h of a plain loss that is smooth and never needs to be {@link #tamed}; otherwise null. */
  public @Nullable SmoothFunction tameLoss() {
    return size > 1
            && representatives() == 1
            && !exponential(0)
            && functions[0] instanceof SmoothFunction h
        ? h
        : null;
  }

  /** Entry i's h; zero where c is, since a weight of 0 also lifts a constraint. */
  public ScalarFunction function(int i) {
    return at(c, i) == 0 ? ZERO : functions[functions.length == 1 ? 0 : i];
  }

  public FunctionKind kind(int i) {
    return FunctionKind.of(function(i));
  }

  /** A coefficient's array, of length 1 or {@link #size}. */
  public double[] values(Coefficient which) {
    return switch (which) {
      case A -> a;
      case B -> b;
      case C -> c;
      case D -> d;
      case E -> e;
      case LOWER -> lower;
      case UPPER -> upper;
    };
  }

  public double get(Coefficient which, int i) {
    return at(values(which), i);
  }

  /** The x that minimises term i plus weight·(x − v)²/2. */
  public double prox(int i, double v, double weight) {
    double stiffness = at(e, i) + weight;
    double x = v - (at(d, i) + at(e, i) * v) / stiffness;
    double slope = at(a, i);
    double step = at(c, i) * slope * slope / stiffness;
    if (step > 0) {
      double shift = at(b, i);
      x = (functions[functions.length == 1 ? 0 : i].prox(slope * x - shift, step) + shift) / slope;
    }
    return Math.max(at(lower, i), Math.min(at(upper, i), x));
  }

  /** Term i at x; +∞ outside its domain. */
  public double value(int i, double x) {
    if (x < at(lower, i) || x > at(upper, i)) {
      return Double.POSITIVE_INFINITY;
    }
    return at(c, i) * function(i).value(at(a, i) * x - at(b, i)) + polynomial(i, x);
  }

  /** Term i at a result of its prox, which rounding may have put just outside the domain. */
  public double valueAtProx(int i, double x) {
    ScalarFunction h = function(i);
    double argument = at(a, i) * x - at(b, i);
    double value = h.value(argument);
    if (value == Double.POSITIVE_INFINITY) {
      value = h.value(h.domain().clamp(argument));
    }
    return at(c, i) * value + polynomial(i, x);
  }

  /** Whether term i is finite and differentiable everywhere. */
  public boolean smooth(int i) {
    return function(i) instanceof SmoothFunction
        && at(lower, i) == Double.NEGATIVE_INFINITY
        && at(upper, i) == Double.POSITIVE_INFINITY;
  }

  /** Whether term i is 0 everywhere because its weight is. */
  public boolean weightless(int i) {
    return at(c, i) == 0 && at(d, i) == 0 && at(e, i) == 0 && smooth(i);
  }

  /** Whether term i has one value on the whole line, so that it leaves its entry free. */
  public boolean constant(int i) {
    return domain(i).equals(Interval.ALL) && slopes(i).lower() == 0 && slopes(i).upper() == 0;
  }

  /** Whether term i is a robust loss or a hinge: beyond a bend, h is linear on both sides. */
  public boolean linearTails(int i) {
    return switch (kind(i)) {
      case KINK, HUBER, EPSILON_INSENSITIVE -> at(a, i) != 0;
      default -> false;
    };
  }

  /** Terms that are 0 on the closures of these terms' domains, with the same vector functions. */
  public Terms domains() {
    return of(size, ZERO)
        .with(
            Coefficient.LOWER,
            IntStream.range(0, size).mapToDouble(i -> domain(i).lower()).toArray())
        .with(
            Coefficient.UPPER,
            IntStream.range(0, size).mapToDouble(i -> domain(i).upper()).toArray())
        .withPieces(pieces());
  }

  /** Whether term i is a polynomial of degree at most 2 on the whole line. */
  public boolean quadratic(int i) {
    return smooth(i) && (kind(i) == FunctionKind.SQUARE || kind(i) == FunctionKind.LINE);
  }

  /** The derivative of term i, with h's share only if h is smooth. */
  public double derivative(int i, double x) {
    double slope = at(a, i);
    double own = function(i) instanceof SmoothFunction h ? h.derivative(slope * x - at(b, i)) : 0;
    return at(c, i) * slope * own + at(d, i) + at(e, i) * x;
  }

  /** The curvature of term i around x, with h's share only if h is smooth. */
  public double curvature(int i, double x) {
    double slope = at(a, i);
    double own = function(i) instanceof SmoothFunction h ? h.curvature(slope * x - at(b, i)) : 0;
    return at(c, i) * slope * slope * own + at(e, i);
  }

  /** The same, except that a logistic term gives its second derivative, not an upper bound. */
  public double secondDerivative(int i, double x) {
    double slope = at(a, i);
    return kind(i) == FunctionKind.LOGISTIC
        ? at(c, i) * slope * slope / (2 + 2 * Math.cosh(slope * x - at(b, i))) + at(e, i)
        : curvature(i, x);
  }

  /**
   * x, unless term i is an exponential that is far steeper there than its linear part can balance;
   * then the nearest point where it is not. Slopes and curvatures beyond say nothing of a solution.
   */
  public double tamed(int i, double x) {
    double slope = at(a, i);
    if (!exponential(i)) {
      return x;
    }
    double most = Math.log(STEEP * Math.max(1, Math.abs(at(d, i) / (at(c, i) * slope))));
    return slope * x - at(b, i) > most ? (most + at(b, i)) / slope : x;
  }

  /** Whether {@link #tamed} would move an entry of x, which is fetched only if it might. */
  public boolean steepAt(Supplier<double[]> x) {
    if (IntStream.range(0, representatives()).noneMatch(this::exponential)) {
      return false;
    }
    double[] point = x.get();
    return IntStream.range(0, size).anyMatch(i -> tamed(i, point[i]) != point[i]);
  }

  private boolean exponential(int i) {
    return at(a, i) != 0 && kind(i) == FunctionKind.EXP;
  }

  /** The closure of the set where term i is finite. */
  public Interval domain(int i) {
    double slope = at(a, i);
    Interval own = function(i).domain();
    if (slope == 0) {
      return new Interval(at(lower, i), at(upper, i));
    }
    double one = (own.lower() + at(b, i)) / slope;
    double other = (own.upper() + at(b, i)) / slope;
    return new Interval(
        Math.max(at(lower, i), Math.min(one, other)), Math.min(at(upper, i), Math.max(one, other)));
  }

  /** The closure of the set of term i's slopes: its rates of growth towards −∞ and +∞. */
  public Interval slopes(int i) {
    if (at(e, i) > 0) {
      return Interval.ALL;
    }
    double factor = at(c, i) * at(a, i);
    Interval own = function(i).slopes();
    double one = factor == 0 ? 0 : factor * own.lower();
    double other = factor == 0 ? 0 : factor * own.upper();
    return new Interval(
        Double.isFinite(at(lower, i)) ? Double.NEGATIVE_INFINITY : Math.min(one, other) + at(d, i),
        Double.isFinite(at(upper, i)) ? Double.POSITIVE_INFINITY : Math.max(one, other) + at(d, i));
  }

  /** Marks the entries that belong to a vector function. */
  public BitSet covered() {
    BitSet covered = new BitSet();
    for (Piece piece : pieces) {
      Arrays.stream(piece.indices()).forEach(covered::set);
    }
    return covered;
  }

  /** Throws unless every term is finite somewhere; {@code place} names an entry. */
  public Terms requireProper(IntFunction<String> place) {
    for (int i = 0; i < size; i++) {
      Interval domain = domain(i);
      if (domain.lower() > domain.upper()
          || (domain.lower() == domain.upper() && !Double.isFinite(valueAtProx(i, domain.lower())))
          || (at(a, i) == 0 && !Double.isFinite(function(i).value(-at(b, i))))) {
        throw new InputException(
            place.apply(i) + ": the function is infinite everywhere; check its bounds");
      }
    }
    return this;
  }

  private double polynomial(int i, double x) {
    return x * (at(d, i) + at(e, i) * x / 2);
  }

  private static double at(double[] values, int i) {
    return values[values.length == 1 ? 0 : i];
  }
}
