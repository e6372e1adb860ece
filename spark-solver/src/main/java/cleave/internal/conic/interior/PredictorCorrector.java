package cleave.internal.conic.interior;

import cleave.internal.conic.problem.Border;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.linear.Dense;
import cleave.internal.team.Team;
import java.util.Arrays;
import java.util.List;

/**
 * Mehrotra's predictor-corrector steps on the homogeneous embedding
 *
 * <pre>
 * Px + A'z + cτ = 0,   Ax + s − bτ = 0,   κ + c'x + b'z + x'Px/τ = 0.
 * </pre>
 *
 * A direction is written as (dτ/τ)(x, z, s) plus a remainder. The remainder's equations then hold
 * only residuals and complementarity, never b or c, so they stay accurate as the gap closes, and
 * regularisation acts as a proximal term on x/τ.
 */
final class PredictorCorrector {

  private final ConicData data;
  private final List<ConeBlock> blocks;
  private final NewtonSystem system;
  private final Regularisation regularisation;
  private final Iterate at;
  private final Team team;
  private final double degree;
  private final boolean polyhedral;
  private final boolean semidefinite;
  private final boolean mayBeProximal;
  private final Scratch scratch;
  private final double[] dualResidual;
  private final double[] primalResidual;
  private final double[] weights;

  /** −c. */
  private final double[] descent;

  private NewtonSystem.Right residuals;
  private double complementarity;

  /** Of the way to the boundary, that this step may go. */
  private double fraction;

  private boolean collapsing;
  private boolean proximal;

  /** The remainder for dτ = τ, and its {@link #coupling}. */
  private Iterate response = Iterate.zero(0, 0);

  private double responseCoupling;

  /** A direction, the arguments of {@link #direction} that gave it, and how far it may be taken. */
  private record Step(
      double reduction, double[] offset, double scalarOffset, Iterate move, double length) {}

  /** What one step hands to the next, besides the point. */
  record Memory(double shift, boolean collapsing) {}

  PredictorCorrector(PreparedProblem prepared, Iterate start, RunKind kind) {
    this(prepared, start, kind, new Memory(InteriorTuning.FIRST_SHIFT, false));
  }

  PredictorCorrector(PreparedProblem prepared, Iterate start, RunKind kind, Memory memory) {
    regularisation = new Regularisation(memory.shift());
    collapsing = memory.collapsing();
    data = prepared.scaling().data();
    blocks = prepared.blocks();
    system = prepared.system();
    at = start;
    team = data.team();
    degree = 1 + prepared.degree();
    semidefinite = team.any(blocks.stream().anyMatch(ConeBlock::condensed));
    polyhedral = data.polyhedral();
    mayBeProximal = kind.proximal();
    descent = Dense.times(-1, data.c());
    scratch = new Scratch(data.rows(), data.columns());
    dualResidual = new double[data.columns()];
    primalResidual = new double[data.rows()];
    weights = new double[data.columns() + data.rows()];
    residuals = new NewtonSystem.Right(dualResidual, primalResidual, primalResidual);
  }

  Iterate point() {
    return at;
  }

  double degree() {
    return degree;
  }

  Memory memory() {
    return new Memory(regularisation.shift(), collapsing);
  }

  /** The mean of s'z and τκ. */
  double mu() {
    return (team.sum(Dense.dot(at.s, at.z)) + at.tau * at.kappa) / degree;
  }

  /** Whether the last step more than halved τ, as steps towards a certificate do. */
  boolean collapsing() {
    return collapsing;
  }

  /** Takes one step; false if rounding allows none. */
  boolean advance() {
    if (!team.all(scaleBlocks())) {
      return false;
    }
    scratch.reset();
    measureResiduals();
    if (!factor()) {
      return false;
    }
    Iterate predictor = direction(1, plainOffset(1), at.tau * at.kappa);
    Step step = recentred(corrected(predictor));
    regularisation.lowerIfHeavy(system);
    if (!(step.length() > 0 && team.all(Double.isFinite(Dense.norm(step.move().x))))) {
      return false;
    }
    collapsing = step.length() * step.move().tau < -InteriorTuning.COLLAPSE * at.tau;
    at.add(step.length(), step.move());
    return true;
  }

  private boolean scaleBlocks() {
    for (ConeBlock block : blocks) {
      if (!block.scale(at.s, at.z)) {
        return false;
      }
    }
    return true;
  }

  /** Mehrotra's corrector, which centres the more, the shorter the predictor is. */
  private Step corrected(Iterate predictor) {
    double reach = longestStep(predictor, 1, InteriorTuning.ROUGH_SEARCH);
    fraction =
        polyhedral
            ? Math.max(
                InteriorTuning.STEP_FRACTION, Math.min(InteriorTuning.BOLDEST_FRACTION, reach))
            : InteriorTuning.STEP_FRACTION;
    double centring = Math.max(InteriorTuning.LEAST_CENTRING, Math.pow(1 - reach, 3));
    Step step = corrector(predictor, centring, 1);
    if (step.length() < Math.max(InteriorTuning.SHORT_STEP, reach / 2)) {
      // The second-order term misleads when the predictor is short.
      Step careful =
          corrector(predictor, Math.max(centring, InteriorTuning.CAREFUL_CENTRING), reach * reach);
      return careful.length() > step.length() ? careful : step;
    }
    return step;
  }

  private void measureResiduals() {
    Arrays.fill(dualResidual, 0);
    Dense.add(dualResidual, at.tau, data.c());
    data.p().addTransposedProduct(1, at.x, dualResidual);
    data.a().addTransposedProduct(1, at.z, dualResidual);
    System.arraycopy(at.s, 0, primalResidual, 0, at.s.length);
    Dense.add(primalResidual, -at.tau, data.b());
    data.a().addProduct(1, at.x, primalResidual);
    Border border = data.border();
    border.gatherColumns(dualResidual);
    border.gatherRows(primalResidual);
    residuals = system.right(dualResidual, primalResidual);
    complementarity = mu() * degree;
    double[] squares =
        team.sums(
            Dense.dot(dualResidual, dualResidual),
            border.columnSquares(at.x),
            Dense.dot(primalResidual, primalResidual),
            border.rowSquares(at.z));
    // An equation can bear an error that is small beside its residual, or barely moves the gap.
    double gap = InteriorTuning.GAP_SHARE * complementarity;
    double dual = Math.max(Math.sqrt(squares[0]), gap / (at.tau + Math.sqrt(squares[1])));
    double primal = Math.max(Math.sqrt(squares[2]), gap / (at.tau + Math.sqrt(squares[3])));
    Arrays.fill(weights, 0, data.columns(), 1 / dual);
    weighRows(primal);
    system.weigh(weights);
  }

  private void weighRows(double bearable) {
    double[] s = at.s;
    int first = data.columns();
    for (int i = 0; i < s.length; i++) {
      weights[first + i] = 1 / (bearable + InteriorTuning.SLACK_SHARE * Math.abs(s[i]));
    }
  }

  private boolean factor() {
    // On the way to a certificate x/τ diverges, and a proximal term would hold it back.
    proximal = mayBeProximal && !collapsing && at.kappa <= at.tau;
    for (int count = 1; ; count++) {
      boolean finite = system.factor(regularisation.shift(), regularisation.relativeShift());
      if (finite) {
        response = proximal ? remainder(1, plainOffset(2)) : directResponse();
        responseCoupling = team.sum(coupling(response));
      }
      if (count == InteriorTuning.MAX_FACTORS || !regularisation.raiseIfSpoilt(finite, system)) {
        return finite;
      }
    }
  }

  private Iterate directResponse() {
    double[] none = scratch.vector();
    Arrays.fill(none, 0);
    Iterate whole =
        system.solve(system.right(descent, data.b()), at.tau, none, scratch.direction());
    whole.add(-1, at);
    return whole;
  }

  /** A multiple of the predictor's d, which is s. */
  private double[] plainOffset(double factor) {
    double[] offset = scratch.vector();
    for (ConeBlock block : blocks) {
      double[] source = block.condensed() ? at.z : at.s;
      for (int i = block.from; i < block.to; i++) {
        offset[i] = factor * source[i];
      }
    }
    return offset;
  }

  private Step corrector(Iterate predictor, double centring, double weight) {
    double target = centring * complementarity / degree;
    double[] offset = scratch.vector();
    for (ConeBlock block : blocks) {
      block.offset(at, target, predictor, weight, offset);
    }
    double scalarOffset = at.tau * at.kappa - target + weight * predictor.tau * predictor.kappa;
    return step(1 - centring, offset, scalarOffset);
  }

  /** Gondzio's correctors: each aims at a longer step, and must gain a tenth of that to go on. */
  private Step recentred(Step first) {
    Step step = first;
    int most = semidefinite ? 0 : InteriorTuning.MAX_CORRECTORS;
    for (int count = 0; count < most && step.length() < InteriorTuning.LONG_STEP; count++) {
      double trial =
          Math.min(1, InteriorTuning.TRIAL_GROWTH * step.length() + InteriorTuning.SHORT_STEP);
      double target = (1 - step.reduction()) * complementarity / degree;
      Iterate move = step.move();
      double[] offset = scratch.vector();
      System.arraycopy(step.offset(), 0, offset, 0, offset.length);
      boolean changed = false;
      for (ConeBlock block : blocks) {
        changed |= block.recentre(at, move, trial, target, offset);
      }
      if (!team.any(changed)) {
        break;
      }
      double product = (at.tau + trial * move.tau) * (at.kappa + trial * move.kappa);
      double scalarOffset = step.scalarOffset() + OrthantBlock.excess(product, target);
      Step next = step(step.reduction(), offset, scalarOffset);
      if (next.length() < step.length() + InteriorTuning.TRIAL_GAIN * (trial - step.length())) {
        return next.length() > step.length() ? next : step;
      }
      step = next;
    }
    return step;
  }

  private Step step(double reduction, double[] offset, double scalarOffset) {
    Iterate move = direction(reduction, offset, scalarOffset);
    return new Step(reduction, offset, scalarOffset, move, stepLength(move));
  }

  private Iterate remainder(double reduction, double[] offset) {
    return system.solve(residuals, -reduction, offset, scratch.direction());
  }

  /**
   * The direction that removes this share of the residuals, with ds + H dz = −offset and τ dκ + κ
   * dτ = −scalarOffset. Its dτ follows from the identity that ties the third residual to the other
   * two and the complementarity.
   */
  private Iterate direction(double reduction, double[] offset, double scalarOffset) {
    Iterate move = remainder(reduction, offset);
    double removed = scalarOffset + team.sum(removed(offset) + coupling(move));
    double growth =
        (reduction * complementarity - removed)
            / Math.max(at.tau * at.kappa, complementarity + responseCoupling);
    move.addBoth(growth, response, at);
    move.tau = growth * at.tau;
    move.kappa = -scalarOffset / at.tau - growth * at.kappa;
    return move;
  }

  /** The complementarity that these offsets remove from this part. */
  private double removed(double[] offset) {
    double removed = 0;
    for (ConeBlock block : blocks) {
      removed += Dense.dot(block.condensed() ? at.s : at.z, offset, block.from, block.to);
    }
    return removed;
  }

  /** What the remainder that was solved for last adds to the third equation, in this part. */
  private double coupling(Iterate remainder) {
    return Dense.dot(remainder.z, primalResidual)
        - Dense.dot(remainder.x, dualResidual)
        + (proximal ? 0 : system.residualEffect(at));
  }

  /** A matrix cone recovers slowly from a point near its boundary, so short steps keep away. */
  private double stepLength(Iterate move) {
    double longest = longestStep(move, 1 / fraction, InteriorTuning.FINE_SEARCH);
    double caution = semidefinite ? InteriorTuning.MATRIX_CAUTION * (1 - Math.min(1, longest)) : 0;
    double step = (fraction - caution) * longest;
    // Only curved cones can stray from the path. A block that was near it is not asked again.
    for (int next = 0; !polyhedral && step > 0; ) {
      double mu = muAfter(step, move);
      while (next < blocks.size() && blocks.get(next).nearPath(at, move, step, mu)) {
        next++;
      }
      if (team.all(next == blocks.size())) {
        break;
      }
      step = step < InteriorTuning.LEAST_STEP ? 0 : InteriorTuning.BACKTRACK * step;
    }
    return step;
  }

  private double muAfter(double step, Iterate move) {
    double scalars = (at.tau + step * move.tau) * (at.kappa + step * move.kappa);
    return (scalars + team.sum(at.complementarity(step, move))) / degree;
  }

  private double longestStep(Iterate move, double limit, double precision) {
    boolean finite = Double.isFinite(move.tau + move.kappa + at.complementarity(1, move));
    return team.min(finite ? ownLongestStep(move, limit, precision) : 0);
  }

  private double ownLongestStep(Iterate move, double limit, double precision) {
    double step = move.tau < 0 ? Math.min(limit, -at.tau / move.tau) : limit;
    step = move.kappa < 0 ? Math.min(step, -at.kappa / move.kappa) : step;
    for (ConeBlock block : blocks) {
      step = block.step(at, move, step, precision);
    }
    return step;
  }
}
