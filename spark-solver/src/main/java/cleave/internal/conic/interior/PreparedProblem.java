package cleave.internal.conic.interior;

import cleave.cone.Cone;
import cleave.cone.ExponentialCone;
import cleave.cone.NonNegativeCone;
import cleave.cone.PowerCone;
import cleave.cone.SecondOrderCone;
import cleave.cone.SemidefiniteCone;
import cleave.internal.blas.Blas;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.linear.sparse.Elimination;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.team.Team;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A problem made ready for a run: scaled, with its blocks and its analysed Newton system.
 *
 * @param flops the cost of one iteration on the busiest part, in operations at the speed of the
 *     BLAS
 */
record PreparedProblem(Scaling scaling, List<ConeBlock> blocks, NewtonSystem system, double flops) {
  static final int ITERATIONS = 25; // a typical number, for estimates
  private static final double MATRIX_WORK = 120; // a matrix cone's iteration, over its cubed order
  private static final double ENTRY_WORK = 600; // a factor's entry in an iteration's solves
  private static final int BYTES_PER_MATRIX_ENTRY = 200; // of a semidefinite cone
  private static final int BYTES_PER_SCHUR_ENTRY = 80; // while the pattern is analysed
  private static final double MEMORY_SHARE = 0.6; // of the heap, that the method may take
  private static final double MOST_BYTES = 3e10; // beyond which arrays outgrow their indices

  /** Analyses a problem; empty if that shows that it needs more memory than there is. */
  static Optional<PreparedProblem> of(ConicData unscaled, RunKind kind, Runnable heartbeat) {
    Scaling scaling = new Scaling(unscaled, kind.scalesColumns());
    ConicData data = scaling.data();
    boolean matrices = data.cones().stream().anyMatch(SemidefiniteCone.class::isInstance);
    SparseMatrix byRow = matrices ? data.a().transpose() : SparseMatrix.zero(0, 0);
    List<SchurComplement> complements = new ArrayList<>();
    double bytes = 0;
    double flops = 0;
    int from = 0;
    for (Cone cone : data.cones()) {
      if (cone instanceof SemidefiniteCone matrix) {
        SchurComplement schur = new SchurComplement(byRow, from, matrix.order());
        complements.add(schur);
        bytes += BYTES_PER_SCHUR_ENTRY * schur.size() + 2.0 * BYTES_PER_MATRIX_ENTRY * cone.size();
        flops += schur.flops() + MATRIX_WORK * Math.pow(matrix.order(), 3);
      }
      from += cone.size();
    }
    Team team = data.team();
    if (!fits(team, bytes)) {
      return Optional.empty();
    }
    List<ConeBlock> blocks = new ArrayList<>();
    int extraNodes = addBlocks(data, complements, ITERATIONS * flops, heartbeat, blocks);
    Iterate centre = Iterate.zero(data.rows(), 0);
    for (ConeBlock block : blocks) {
      block.centre(centre.s, centre.z);
      block.scale(centre.s, centre.z);
    }
    boolean columnsFirst = kind.columnsFirst(data.polyhedral());
    NewtonSystem system = new NewtonSystem(data, blocks, extraNodes, columnsFirst, heartbeat);
    double entries = system.solver().entries();
    flops = team.max(flops + system.solver().flops() + ENTRY_WORK * entries);
    return fits(team, bytes / 2 + Elimination.BYTES_PER_ENTRY * entries)
        ? Optional.of(new PreparedProblem(scaling, blocks, system, flops))
        : Optional.empty();
  }

  Team team() {
    return scaling.data().team();
  }

  /** Collective: the sum of the cones' degrees. */
  double degree() {
    return team().sum(blocks.stream().mapToInt(ConeBlock::degree).sum());
  }

  private static boolean fits(Team team, double bytes) {

    return team.all(bytes <= Math.min(MEMORY_SHARE * team.heapBytes(), MOST_BYTES));
  }

  /** Returns how many nodes the blocks add to the Newton matrix, after the columns. */
  private static int addBlocks(
      ConicData data,
      List<SchurComplement> complements,
      double denseWork,
      Runnable heartbeat,
      List<ConeBlock> blocks) {
    int from = 0;
    int extraNodes = 0;
    int matrices = 0;
    int[] rowCounts = data.a().rowCounts();
    for (Cone cone : data.cones()) {
      if (cone instanceof SemidefiniteCone matrix) {
        SchurComplement schur = complements.get(matrices++);
        Blas blas = Blas.forWork(denseWork);
        blocks.add(new SemidefiniteBlock(from, matrix.order(), schur, blas, heartbeat));
      } else if (cone instanceof SecondOrderCone) {
        blocks.add(new LorentzBlock(from, cone.size(), data.columns() + extraNodes));
        extraNodes += cone.size() > LorentzBlock.DENSE_SIZE ? 2 : 0;
      } else if (cone instanceof ExponentialCone) {
        blocks.add(new NonsymmetricBlock(from, new ExponentialBarrier()));
      } else if (cone instanceof PowerCone power) {
        blocks.add(new NonsymmetricBlock(from, new PowerBarrier(power.exponent())));
      } else if (cone instanceof NonNegativeCone) {
        blocks.addAll(FoldedBounds.split(from, from + cone.size(), rowCounts));
      } else {
        blocks.add(new ZeroBlock(from, cone.size()));
      }
      from += cone.size();
    }
    return extraNodes;
  }
}
