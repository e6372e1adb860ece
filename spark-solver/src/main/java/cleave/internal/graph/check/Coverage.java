package cleave.internal.graph.check;

import cleave.function.Interval;
import cleave.internal.engine.Block;
import cleave.internal.graph.problem.ColumnPair;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.term.Coefficient;
import cleave.internal.term.Piece;
import cleave.internal.term.Terms;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Which columns their penalty holds. A ridge bounds the error by Σrⱼ²/ridgeⱼ, and a kink stops any
 * pull that is weaker than itself, so no flat direction hides among such columns.
 */
final class Coverage {
  private Coverage() {}

  /** The other columns, in ascending order. It reads no rows of A. */
  static int[] uncovered(GraphTask task, ColumnPair pair, RowFigures rows) {
    Terms g = task.g();
    double[] forces = forces(g, pair.dual());
    double[] ridges = ridges(g, pair.x());
    for (Block block : task.engine().extra()) {
      RowPair own = RowPair.of(block);
      double[] force = forces(own.terms().host(), own.dual.read());
      double[] ridge = ridges(own.terms().host(), own.point.read());
      block
          .stored()
          .forEachRow(
              (i, panel, local) ->
                  panel.visitRow(
                      local,
                      (j, entry) -> {
                        forces[j] += Math.abs(entry) * force[i];
                        ridges[j] += entry * entry * ridge[i];
                      }));
    }
    double[] squares = pair.squares();
    double least = CheckTuning.COVERS * CheckTuning.COVERS * rows.dualSquare();
    return IntStream.range(0, g.size())
        .filter(j -> ridges[j] < CheckTuning.COVERS * squares[j])
        .filter(j -> forces[j] * forces[j] <= least * squares[j])
        .filter(j -> g.domain(j).lower() < g.domain(j).upper())
        .toArray();
  }

  static double[] ridges(Terms terms, double[] at) {
    double[] ridges = new double[terms.size()];
    Arrays.setAll(ridges, i -> terms.secondDerivative(i, at[i]));
    return ridges;
  }

  /** How hard each term resists: by its kink, or else as a bound or a vector function now does. */
  private static double[] forces(Terms terms, double[] dual) {
    double[] forces = new double[terms.size()];
    for (int i = 0; i < forces.length; i++) {
      if (!terms.smooth(i)) {
        Interval slopes = terms.function(i).slopes();
        double scale = Math.abs(terms.get(Coefficient.A, i)) * terms.get(Coefficient.C, i);
        double kink = scale * (slopes.upper() - slopes.lower()) / 2;
        forces[i] = Math.max(Double.isFinite(kink) ? kink : 0, Math.abs(dual[i]));
      }
    }
    for (Piece piece : terms.pieces()) {
      double most =
          Arrays.stream(piece.indices()).mapToDouble(i -> Math.abs(dual[i])).max().orElse(0);
      Arrays.stream(piece.indices()).forEach(i -> forces[i] = most);
    }
    return forces;
  }
}
