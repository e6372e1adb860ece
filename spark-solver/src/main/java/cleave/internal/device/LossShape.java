package cleave.internal.device;

import cleave.function.BuiltInFunction;
import cleave.internal.term.Terms;
import org.jspecify.annotations.Nullable;

/** The functions that have kernels of their own when all terms share one. */
public enum LossShape {
  LOGISTIC,

  /** The slope is x, clipped to the function's range of slopes. */
  PARABOLA,

  /** The slope jumps, at 0, across that range. */
  KINK;

  /** The shape of the function that the terms share; null if there is no such kernel. */
  public static @Nullable LossShape of(Terms terms) {
    if (!(terms.sharedFunction() instanceof BuiltInFunction h)) {
      return null;
    }
    return switch (h.name()) {
      case "logistic" -> LOGISTIC;
      case "square", "huber" -> PARABOLA;
      case "abs", "positive-part", "negative-part", "quantile" -> KINK;
      default -> null;
    };
  }
}
