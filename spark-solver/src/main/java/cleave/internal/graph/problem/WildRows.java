package cleave.internal.graph.problem;

import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.engine.Step;
import cleave.internal.matrix.HostMatrix;
import cleave.internal.term.Terms;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Finds the rows of weight 0 that hold a sentinel. A method gives every row some weight, however
 * little, so these must be blanked. The other rows of weight 0 do no harm, and need no copy.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
public final class WildRows {
  /** An entry is wild beyond this multiple of the largest of its column that has weight. */
  private static final double WILD = 1e3;

  private WildRows() {}

  /** By block, for the f that the blocks hold. Only blocks with a row of weight 0 are read. */
  public static Map<Integer, BitSet> of(Engine engine) {
    return byBlock(engine, WildRows::of);
  }

  /** The rows that a step picks, by block, without the blocks where it picks none. */
  public static Map<Integer, BitSet> byBlock(Engine engine, Step<BitSet> pick) {
    List<BitSet> found = engine.all(pick);
    Map<Integer, BitSet> wild = new TreeMap<>();
    IntStream.range(0, found.size())
        .filter(k -> !found.get(k).isEmpty())
        .forEach(k -> wild.put(engine.blocks().get(k).index(), found.get(k)));
    return wild;
  }

  private static BitSet of(Block block) {
    Terms terms = RowPair.of(block).terms().host();
    BitSet wild = new BitSet();
    if (IntStream.range(0, terms.representatives()).noneMatch(terms::weightless)) {
      return wild;
    }
    HostMatrix matrix = block.original();
    double[] largest = new double[matrix.columns()];
    matrix.forEachRow(
        (i, panel, local) -> {
          if (!terms.weightless(i)) {
            panel.visitRow(local, (j, entry) -> largest[j] = Math.max(largest[j], Math.abs(entry)));
          }
        });
    double any = Arrays.stream(largest).max().orElse(0);
    matrix.forEachRow(
        (i, panel, local) -> {
          if (terms.weightless(i)) {
            panel.visitRow(
                local,
                (j, entry) -> {
                  if (Math.abs(entry) > WILD * (largest[j] > 0 ? largest[j] : any)) {
                    wild.set(i);
                  }
                });
          }
        });
    return wild;
  }
}
