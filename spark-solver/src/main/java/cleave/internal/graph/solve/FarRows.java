package cleave.internal.graph.solve;

import cleave.core.Status;
import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.graph.GraphMethod;
import cleave.internal.graph.check.FarEntries;
import cleave.internal.graph.check.Outcome;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.graph.problem.RowModel;
import cleave.internal.graph.problem.RowPair;
import cleave.internal.graph.problem.WildRows;
import cleave.internal.run.Progress;
import cleave.internal.term.Coefficient;
import cleave.internal.term.Terms;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Solves again without the rows whose {@link FarEntries} hid an error from a claim. If their losses
 * are at their least at the new solution, it solves the whole problem.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class FarRows implements GraphMethod {
  /** The most solves for one task. */
  private static final int SOLVES = 6;

  private final GraphMethod method;
  private Map<Integer, BitSet> aside = Map.of();
  private @Nullable GraphTask asked;
  private @Nullable GraphTask given;
  private @Nullable FarEntries entries;
  private @Nullable Boolean matter;

  FarRows(GraphMethod method) {
    this.method = method;
  }

  /** f with a weight of 0 on some rows, which are listed by block. */
  private record Without(RowModel f, Map<Integer, BitSet> rows) implements RowModel {
    @Override
    public Terms bind(Block block) {
      Terms terms = f.bind(block);
      BitSet own = own(block);
      for (Coefficient which : List.of(Coefficient.C, Coefficient.D)) {
        double[] values = new double[terms.size()];
        for (int i = 0; i < values.length; i++) {
          values[i] = own.get(i) ? 0 : terms.get(which, i);
        }
        terms = terms.with(which, values);
      }
      return terms;
    }

    BitSet own(Block block) {
      return rows.getOrDefault(block.info().index(), new BitSet());
    }

    /** What those rows add at the block's product. */
    double value(Block block) {
      Terms terms = f.bind(block);
      double[] y = RowPair.of(block).product.read();
      return own(block).stream().mapToDouble(i -> terms.value(i, y[i])).sum();
    }

    /** Those of them that are at their least there. */
    BitSet resting(Block block) {
      Terms terms = f.bind(block);
      double[] y = RowPair.of(block).product.read();
      BitSet resting = new BitSet();
      own(block).stream().filter(i -> FarEntries.rests(terms, i, y[i])).forEach(resting::set);
      return resting;
    }
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // the same task object means "carry on"
  public Outcome solve(GraphTask task, Progress progress) {
    if (task != asked) {
      if (asked == null || !task.f().equals(asked.f())) {
        aside = Map.of();
        matter = null;
      }
      asked = task;
      given = null;
    }
    Engine rows = task.engine().main();
    for (int solves = 1; ; solves++) {
      Without rest = new Without(task.f(), aside);
      Outcome outcome = solveWithout(task, rest, progress);
      Map<Integer, BitSet> next = new HashMap<>();
      if (outcome.status() == Status.OPTIMAL) {
        next.putAll(resting(rows, rest));
        Map<Integer, BitSet> hiding = next.equals(aside) ? hiding(task, outcome) : Map.of();
        if (next.equals(aside) && hiding.isEmpty()) {
          return outcome;
        }
        hiding.forEach((block, far) -> next.computeIfAbsent(block, none -> new BitSet()).or(far));
      } else if (outcome.status() != Status.UNBOUNDED || aside.isEmpty()) {
        return outcome; // a ray may exist only because rows are aside
      }
      if (next.equals(aside) || solves >= SOLVES || progress.limit().isPresent()) {
        return outcome.withStatus(
            outcome.hasPoint()
                ? progress.limit().orElse(Status.ITERATION_LIMIT)
                : Status.NUMERICAL_ERROR);
      }
      aside = next;
      given = restricted(task).startingAt(task.guess());
    }
  }

  @Override
  public void park(Engine engine) {
    method.park(engine);
  }

  private GraphTask restricted(GraphTask task) {
    return aside.isEmpty()
        ? task
        : task.with(new Without(task.f(), aside), task.g(), task.constant(), task.idle());
  }

  private Outcome solveWithout(GraphTask task, Without rest, Progress progress) {
    if (given == null) {
      given = restricted(task);
    }
    if (aside.isEmpty()) {
      return method.solve(given, progress);
    }
    Engine rows = task.engine().main();
    Safeguards.bind(rows, rest);
    Outcome outcome = method.solve(given, progress);
    Safeguards.bind(rows, task.f());
    return outcome.hasPoint() ? outcome.plus(Safeguards.sum(rows.all(rest::value))) : outcome;
  }

  private static Map<Integer, BitSet> resting(Engine rows, Without rest) {
    return rest.rows().isEmpty() ? Map.of() : WildRows.byBlock(rows, rest::resting);
  }

  private Map<Integer, BitSet> hiding(GraphTask task, Outcome claim) {
    if (claim.vetted()) {
      return Map.of();
    }
    if (matter == null) {
      matter = task.engine().main().all(FarEntries::matter).contains(true);
    }
    if (!matter) {
      return Map.of();
    }
    if (entries == null) {
      entries = FarEntries.of(task);
    }
    return entries.hiding(task, claim);
  }
}
