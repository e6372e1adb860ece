package cleave.internal.device;

import cleave.internal.term.FunctionKind;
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
    return switch (FunctionKind.of(terms.sharedFunction())) {
      case LOGISTIC -> LOGISTIC;
      case SQUARE, HUBER -> PARABOLA;
      case KINK -> KINK;
      default -> null;
    };
  }
}
