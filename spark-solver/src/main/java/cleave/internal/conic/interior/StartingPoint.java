package cleave.internal.conic.interior;

import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.linear.Dense;
import cleave.internal.team.Team;
import java.util.List;

/** Points inside the cones from which to follow the central path. */
final class StartingPoint {

  private StartingPoint() {}

  /** The point of the central path with x = 0 and μ = 1. */
  static Iterate central(PreparedProblem prepared) {
    ConicData data = prepared.scaling().data();
    Iterate at = Iterate.zero(data.rows(), data.columns());
    prepared.blocks().forEach(block -> block.centre(at.s, at.z));
    at.tau = 1;
    at.kappa = 1;
    return at;
  }

  /** Moves a point that lies in the cones a little towards the central one. */
  static Iterate warm(PreparedProblem prepared, ConicPoint given) {
    Iterate at = Iterate.zero(given.s().length, given.x().length);
    at.add(1 - InteriorTuning.COLD_SHARE, prepared.scaling().scale(given));
    at.add(InteriorTuning.COLD_SHARE, central(prepared));
    return balanced(at, prepared);
  }

  /**
   * Mehrotra's start: the least-squares solutions of the equations, moved into the cones. It needs
   * symmetric cones, and otherwise gives the central point.
   */
  static Iterate leastSquares(PreparedProblem prepared) {
    ConicData data = prepared.scaling().data();
    List<ConeBlock> blocks = prepared.blocks();
    Iterate centre = central(prepared);
    if (Double.isNaN(margin(prepared, centre.s))) {
      return centre;
    }
    NewtonSystem system = prepared.system();
    blocks.forEach(block -> block.scale(centre.s, centre.z));
    system.weigh(new double[data.columns() + data.rows()]);
    if (!system.factor(InteriorTuning.START_SHIFT, InteriorTuning.START_RELATIVE_SHIFT)) {
      return centre;
    }

    double[] descent = Dense.times(-1, data.c());
    Iterate at;
    Team team = data.team();
    if (team.any(data.p().entries() > 0)) {
      at = system.solve(descent, data.b());
    } else {
      Iterate primal = system.solve(new double[data.columns()], data.b());
      at = new Iterate(primal.x, system.solve(descent, new double[data.rows()]).z, primal.s);
    }
    double[] unit = centre.s;
    Dense.add(
        at.s,
        Math.max(0, -InteriorTuning.OVERSHOOT * margin(prepared, at.s)) + InteriorTuning.CLEARANCE,
        unit);
    Dense.add(
        at.z,
        Math.max(0, -InteriorTuning.OVERSHOOT * margin(prepared, at.z)) + InteriorTuning.CLEARANCE,
        unit);
    double[] sums =
        team.sums(
            Dense.dot(at.s, at.z), Dense.dot(at.z, unit), Dense.dot(at.s, unit), Dense.norm(at.x));
    double product = sums[0];
    if (product > 0) {
      Dense.add(at.z, product / (2 * sums[2]), unit);
      Dense.add(at.s, product / (2 * sums[1]), unit);
    }
    return Double.isFinite(product + sums[3]) ? balanced(at, prepared) : centre;
  }

  private static Iterate balanced(Iterate at, PreparedProblem prepared) {
    double degree = prepared.degree();
    at.tau = 1;
    at.kappa = degree == 0 ? 1 : prepared.team().sum(Dense.dot(at.s, at.z)) / degree;
    return at;
  }

  private static double margin(PreparedProblem prepared, double[] v) {
    return prepared
        .team()
        .min(
            prepared.blocks().stream()
                .mapToDouble(block -> block.margin(v))
                .reduce(1e300, Math::min));
  }
}
