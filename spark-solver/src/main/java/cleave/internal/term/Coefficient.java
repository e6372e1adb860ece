package cleave.internal.term;

import cleave.core.InputException;
import cleave.internal.number.Bounds;
import java.util.Arrays;
import java.util.Locale;

/** The numbers in a term c·h(ax − b) + dx + ex²/2, restricted to lower ≤ x ≤ upper. */
public enum Coefficient {
  A(1),
  B(0),
  C(1),
  D(0),
  E(0),
  LOWER(Double.NEGATIVE_INFINITY),
  UPPER(Double.POSITIVE_INFINITY);

  private final double standard;

  Coefficient(double standard) {
    this.standard = standard;
  }

  /** The value that leaves h as it is. */
  public double standard() {
    return standard;
  }

  /** The value that is meant: a bound of 1e20 or beyond, on its own side, is no bound. */
  public double meant(double value) {
    return this == UPPER ? Bounds.upper(value) : this == LOWER ? Bounds.lower(value) : value;
  }

  double[] meant(double[] values) {
    return this == LOWER || this == UPPER
        ? Arrays.stream(values).map(this::meant).toArray()
        : values;
  }

  /** Whether the value keeps the term defined and convex. */
  public boolean allows(double value) {
    return switch (this) {
      case A, B, D -> Double.isFinite(value);
      case C, E -> Double.isFinite(value) && value >= 0;
      case LOWER -> value < Double.POSITIVE_INFINITY;
      case UPPER -> value > Double.NEGATIVE_INFINITY;
    };
  }

  /** The error for a value that is not allowed. */
  public InputException refuse(double value, String place) {
    String rule =
        switch (this) {
          case A, B, D -> "finite";
          case C, E -> "finite and not negative";
          case LOWER -> "a number below +infinity";
          case UPPER -> "a number above -infinity";
        };
    return new InputException(
        place + ": " + name().toLowerCase(Locale.ROOT) + " must be " + rule + ", not " + value);
  }
}
