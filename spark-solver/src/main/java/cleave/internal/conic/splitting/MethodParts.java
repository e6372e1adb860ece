package cleave.internal.conic.splitting;

import cleave.core.Directions;
import cleave.core.Method;
import cleave.core.Settings;
import cleave.internal.accel.Anderson;
import cleave.internal.engine.Engine;
import cleave.internal.run.Progress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The operator, scheme and conditioning that make up a method. */
record MethodParts(
    Operator operator, StateAlgebra space, Scheme scheme, @Nullable Conditioning conditioning) {

  /**
   * Equalities are always active, so a large weight only helps where a system is solved exactly.
   */
  static double equalityWeight(Method method, @Nullable LinearStep linear) {
    return linear == null || method == Method.ADAPTIVE
        ? 1
        : linear.direct() ? SplittingTuning.DIRECT_EQUALITY : SplittingTuning.ITERATIVE_EQUALITY;
  }

  /** How far, as a factor, a method lets a cone's weight stray from the common scale. */
  static double spread(Settings settings, @Nullable LinearStep linear) {
    if (linear == null || !settings.adaptive() || settings.method() == Method.SUPERSCS) {
      return 1;
    }
    // Uneven weights slow conjugate gradients down.
    return linear.direct() ? SplittingTuning.DIRECT_SPREAD : SplittingTuning.ITERATIVE_SPREAD;
  }

  static MethodParts of(
      Engine engine,
      BlockProblem problem,
      Settings settings,
      ReusedFactor workspace,
      Candidate candidate,
      Progress progress) {
    ColumnMetric metric = Objects.requireNonNull(workspace.metric);
    LinearStep linear = workspace.linear;
    Method method = settings.method();
    Operator operator =
        linear == null
            ? new MatrixFree(engine, problem, metric, candidate)
            : new DouglasRachford(
                engine, problem, metric, linear, candidate, method != Method.ADAPTIVE);
    int memory = Anderson.memoryFor(settings.accelerationMemory(), operator.length());
    StateAlgebra space =
        new StateAlgebra(
            engine,
            operator,
            problem.columns(),
            SplittingTuning.REGISTERS_PER_STEP * memory + SplittingTuning.WORKING_REGISTERS,
            progress);
    Conditioning conditioning =
        linear == null
            ? new ScaleRule(SplittingTuning.FREE_MOVE)
            : switch (method) {
              case ADAPTIVE -> new RatioRule(linear.direct());
              case SUPERSCS -> new ScaleRule(SplittingTuning.COSTLY_MOVE);
              default -> new ConeRule(spread(settings, linear));
            };
    return new MethodParts(
        operator,
        space,
        scheme(settings, memory, operator, space),
        settings.adaptive() ? conditioning : null);
  }

  private static Scheme scheme(
      Settings settings, int memory, Operator operator, StateAlgebra space) {
    return switch (settings.method()) {
      case ADAPTIVE -> new Relaxed(space, 1);
      case MATRIX_FREE ->
          memory == 0 ? new Relaxed(space, 1) : new Halpern(space, operator.maxRelaxation());
      case SUPERSCS -> {
        if (memory == 0) {
          yield new Relaxed(space, SplittingTuning.RELAXATION);
        }
        yield new SuperMann(
            space,
            settings.directions() == Directions.BROYDEN
                ? new BroydenDirections(space, memory)
                : new AndersonDirections(space, memory),
            SplittingTuning.RELAXATION);
      }
      default ->
          memory == 0
              ? new Relaxed(space, SplittingTuning.RELAXATION)
              : new Extrapolated(space, memory, SplittingTuning.RELAXATION, operator.homogeneous());
    };
  }
}
