package cleave.internal.term;

import cleave.function.BuiltInFunction;
import cleave.function.ScalarFunction;
import org.jspecify.annotations.Nullable;

/** The families of scalar functions that the solver tells apart. */
public enum FunctionKind {
  LINE,
  SQUARE,
  /** Two rays from 0. */
  KINK,
  /** 0 on an interval. */
  INDICATOR,
  HUBER,
  EPSILON_INSENSITIVE,
  SQUARED_HINGE,
  LOGISTIC,
  EXP,
  /** A barrier or a user's function, known only through {@link ScalarFunction}. */
  OTHER;

  public static FunctionKind of(@Nullable ScalarFunction function) {
    return switch (function instanceof BuiltInFunction h ? h.name() : "") {
      case "zero", "identity" -> LINE;
      case "square" -> SQUARE;
      case "abs", "positive-part", "negative-part", "quantile" -> KINK;
      case "box", "equals-zero", "non-negative", "non-positive" -> INDICATOR;
      case "huber" -> HUBER;
      case "epsilon-insensitive" -> EPSILON_INSENSITIVE;
      case "squared-hinge" -> SQUARED_HINGE;
      case "logistic" -> LOGISTIC;
      case "exp" -> EXP;
      default -> OTHER;
    };
  }
}
