package cleave.internal.conic.splitting;

import cleave.cone.Cone;
import cleave.core.Settings;
import cleave.internal.engine.Block;
import cleave.internal.engine.BlockData;
import cleave.internal.engine.Engine;
import cleave.internal.linear.Dense;
import cleave.internal.run.Checkpointer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Saves a solve's candidate, and resumes from it. The vectors are x and the scale and, if the
 * driver holds the rows, also their duals, slacks and weights. Rows on executors are rebuilt from
 * x.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class SplittingCheckpoint {
  private static final int ROW_VECTORS = 3; // that each block saves

  private final Engine engine;
  private final boolean withRows;
  private final Checkpointer file;

  SplittingCheckpoint(Engine engine, BlockProblem problem, Settings settings) {
    this.engine = engine;
    withRows = problem.local() != null;
    // A ray of descent is followed by a solve without the objective, which needs a file of its own.
    boolean aimless =
        problem.p().entries() == 0 && Arrays.stream(problem.c()).allMatch(cost -> cost == 0);
    String name = aimless ? "conic-feasibility" : "conic";
    file = new Checkpointer(settings, name, () -> fingerprint(engine, problem));
  }

  /** A hash of the problem that does not depend on how its rows are cut into blocks. */
  private static long fingerprint(Engine engine, BlockProblem problem) {
    ConicRows model = problem.rows();
    long hash =
        engine.all(block -> hashRows(block, model)).stream().mapToLong(Long::longValue).sum();
    hash =
        BlockData.mix(
            hash,
            Arrays.hashCode(problem.p().starts()) + 31L * Arrays.hashCode(problem.p().indices()));
    for (double[] values : List.of(problem.c(), problem.p().values())) {
      hash = Arrays.stream(values).mapToLong(Double::doubleToLongBits).reduce(hash, BlockData::mix);
    }
    return hash;
  }

  private static long hashRows(Block block, ConicRows model) {
    long[] hashes =
        Arrays.stream(model.rightHandSide(block)).mapToLong(Double::doubleToLongBits).toArray();
    block
        .stored()
        .forEachRow(
            (i, panel, local) ->
                panel.visitRow(
                    local,
                    (j, value) ->
                        hashes[i] =
                            value == 0
                                ? hashes[i]
                                : BlockData.mix(
                                    BlockData.mix(hashes[i], j), Double.doubleToLongBits(value))));
    long sum = 0;
    int row = 0;
    for (Cone cone : model.cones(block)) {
      // Cleave's own cones print their kind and size; rows that stand alone have no size.
      boolean own = cone.getClass().getPackageName().equals(Cone.class.getPackageName());
      long kind =
          (own && !cone.separable() ? cone.toString() : cone.getClass().getName()).hashCode();
      for (int k = 0; k < cone.size(); k++) {
        sum += BlockData.mix(BlockData.mix(hashes[row++], kind), cone.separable() ? 0 : k);
      }
    }
    return sum;
  }

  /** Writes the candidate if that is due, or if it is the last. */
  void save(Candidate candidate, ColumnMetric metric, int iteration, boolean last) {
    if (last) {
      file.save(iteration, () -> encode(candidate, metric));
    } else {
      file.offer(iteration, () -> encode(candidate, metric));
    }
  }

  /** Nothing, if the candidate stands for no finite point. */
  private List<double[]> encode(Candidate candidate, ColumnMetric metric) {
    double factor = 1 / candidate.tau;
    List<double[]> vectors =
        new ArrayList<>(List.of(Dense.times(factor, candidate.x), new double[] {metric.scale}));
    if (withRows) {
      List<double[][]> blocks = engine.all(block -> read(BlockRows.of(block), factor));
      for (int k = 0; k < ROW_VECTORS; k++) {
        int part = k;
        vectors.add(blocks.stream().flatMapToDouble(block -> Arrays.stream(block[part])).toArray());
      }
    }
    boolean finite = vectors.stream().flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
    return finite ? vectors : List.of();
  }

  private static double[][] read(BlockRows rows, double factor) {
    rows.block.ops().multiply(rows.push, rows.inverse, rows.first);
    return new double[][] {
      Dense.times(factor, rows.y.read()),
      Dense.times(factor, rows.first.read()),
      rows.weights.read()
    };
  }

  /** Makes the saved point the candidate; false if there is none. */
  boolean resume(Candidate candidate, ColumnMetric metric, double spread) {
    List<double[]> vectors = file.resumed().orElse(List.of());
    if (vectors.isEmpty()) {
      return false;
    }
    double[] x = vectors.get(0);
    System.arraycopy(x, 0, candidate.x, 0, x.length);
    double scale = metric.moveScale(vectors.get(1)[0] / metric.scale);
    double[][] saved =
        withRows ? vectors.subList(2, vectors.size()).toArray(new double[0][]) : new double[0][];
    engine.each(
        block -> {
          BlockRows rows = BlockRows.of(block);
          int from = (int) block.info().firstRow();
          int to = from + block.rows();
          rows.rescale(scale);
          if (saved.length == 0) {
            rows.rebuild(x, 1, spread);
          } else {
            rows.first.write(Arrays.copyOfRange(saved[2], from, to));
            block.ops().meanByCone(rows.cones, rows.first);
            rows.reweigh(rows.first);
            rows.start(
                Arrays.copyOfRange(saved[0], from, to), Arrays.copyOfRange(saved[1], from, to));
          }
        });
    return true;
  }
}
