package cleave.internal.graph.smooth;

import cleave.core.Precision;
import cleave.internal.device.CpuDevice;
import cleave.internal.device.KernelWarmUp;
import cleave.internal.engine.Block;
import cleave.internal.engine.Engine;
import cleave.internal.graph.check.RowFigures;
import cleave.internal.graph.problem.GraphTask;
import cleave.internal.linear.Shape;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which rows and columns the passes read. It leaves out the columns that a kink or a bound
 * holds firmly, and the rows that are far from a kink of the loss, once the passes that a {@link
 * WorkingCopy} would have saved pay for making it. Now and then a whole pass checks the choice.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class WorkingSet {
  /** The blocks' copies, whose columns include the intercept; work is in whole passes. */
  private record Copy(long id, int[] columns, double work, double price) {}

  /** What a block says at a review. */
  private record Survey(boolean cpu, boolean doubles, boolean covered, int nearRows)
      implements Serializable {}

  private final SmoothRows rows;
  private final double[] counts;
  private final double total;
  private @Nullable Copy copy;
  private long made;

  /** Whether passes read the copy. */
  private boolean active;

  /** x₀ and A'ν₀. */
  private double[] anchor = {};

  private double[] anchorDual = {};

  /** Passes since the last review, and how many there may be. */
  private int passes;

  private int spacing = SmoothTuning.LEAST_REVIEW;

  /** What a new copy would have saved by now, and what the present one has. */
  private double missed;

  private double saved;

  /** Prices count so many times, after copies that did not pay. */
  private double caution = 1;

  /** {@code counts} are the entries of each stored column. */
  WorkingSet(SmoothRows rows, double[] counts) {
    this.rows = rows;
    this.counts = counts;
    this.total = Arrays.stream(counts).sum();
  }

  boolean active() {
    return active;
  }

  /** The point at which the copy is exact. */
  double[] anchor() {
    return anchor;
  }

  /** The figures at x; they are exact unless the set is active. */
  RowFigures pass(Engine engine, double[] x) {
    passes++;
    if (!active || copy == null) {
      return rows.pass(engine, x);
    }
    saved += 1 - copy.work;
    return rows.pass(engine, x, copy.columns, anchor, anchorDual);
  }

  /** Whether it is time for a {@link #review}. */
  boolean due() {
    return passes >= spacing || (copy != null && !active);
  }

  /** Reads all of A until the next review. */
  void suspend() {
    active = false;
  }

  /** Gives up the copy. */
  void drop(Engine engine) {
    Copy old = copy;
    copy = null;
    active = false;
    spacing = SmoothTuning.LEAST_REVIEW;
    if (old != null) {
      boolean paid = saved >= old.price;
      caution = paid ? Math.max(1, caution / 2) : 2 * caution;
      missed = paid ? old.price : 0;
      engine.each(block -> block.remove(WorkingCopy.class));
    }
  }

  /**
   * Keeps, replaces or drops the copy, after a whole pass at or near a point.
   *
   * @param exact gives the figures of a whole pass at that very point, making one if need be
   * @param rough whether the steps are too rough to notice A's rounding to floats
   */
  void review(
      GraphTask task, KinkedTerms g, SmoothPoint at, Supplier<RowFigures> exact, boolean rough) {
    int elapsed = passes;
    passes = 0;
    Shape shape = task.shape();
    boolean dense = shape.entries() == shape.rows() * counts.length;
    if (copy == null
        && (total < SmoothTuning.LEAST_ENTRIES
            || (g.smooth() && !rows.smoothed() && !(dense && rough)))) {
      return;
    }
    Engine engine = task.engine();
    List<Survey> surveys = survey(engine, dense && rough);
    if (copy != null
        && !(surveys.stream().allMatch(Survey::covered) && covers(copy.columns, g, at))) {
      drop(engine);
    }
    int[] columns = columns(g, at);
    double share = Arrays.stream(columns).mapToDouble(j -> counts[j]).sum() / total;
    double rowShare = surveys.stream().mapToDouble(Survey::nearRows).sum() / (double) shape.rows();
    boolean rounded =
        dense && rough && columns.length > 0 && surveys.stream().allMatch(Survey::doubles);
    double work =
        share * rowShare * (rounded ? 0.5 : 1) + SmoothTuning.ROW_WORK * shape.rows() / total;
    double price =
        SmoothTuning.COPY_READ * rowShare
            + work * (dense ? SmoothTuning.DENSE_COPY : SmoothTuning.SPARSE_COPY);
    double now = copy == null ? 1 : copy.work;
    boolean better = work <= SmoothTuning.MOST_WORK * now && surveys.stream().allMatch(Survey::cpu);
    missed = better ? missed + elapsed * (now - work) : 0;
    boolean renews = better && missed >= caution * price;
    if (renews || copy != null) {
      anchorDual = exact.get().transposedDual().clone();
      anchor = at.x.clone();
    }
    if (renews) {
      drop(engine);
      make(
          task,
          columns,
          new Copy(++made, withIntercept(columns, task), work, price),
          share,
          rounded);
    } else if (copy != null && elapsed >= spacing) {
      spacing = Math.min(SmoothTuning.MOST_REVIEW, 2 * spacing);
    }
    if (copy != null) {
      engine.each(block -> block.get(WorkingCopy.class).anchor(block));
      passes = 0;
      active = true;
    }
  }

  private List<Survey> survey(Engine engine, boolean floats) {
    long id = copy == null ? 0 : copy.id;
    boolean smoothed = rows.smoothed();
    return engine.all(
        block -> {
          if (!(block.device() instanceof CpuDevice cpu)) {
            return new Survey(false, false, false, block.rows());
          }
          if (floats) {
            KernelWarmUp.startFloats();
          }
          if (smoothed) {
            NearRows.of(block).observe(block);
          }
          return new Survey(
              true,
              cpu.precision() == Precision.DOUBLE,
              WorkingCopy.covers(
                  block, id, () -> NearRows.of(block).within(block, SmoothTuning.NEEDED_ROWS)),
              smoothed ? nearRows(block).length : block.rows());
        });
  }

  private static int[] nearRows(Block block) {
    int[] near = NearRows.of(block).within(block, SmoothTuning.WANTED_ROWS);
    return near.length < SmoothTuning.NEARLY_ALL * block.rows()
        ? near
        : IntStream.range(0, block.rows()).toArray();
  }

  /** A copy reaches further while that adds few rows, since it then lasts far longer. */
  private static int[] copiedRows(Block block, boolean smoothed) {
    if (!smoothed) {
      return IntStream.range(0, block.rows()).toArray();
    }
    int[] near = nearRows(block);
    int[] rows = near;
    for (double reach = 2 * SmoothTuning.WANTED_ROWS;
        reach <= SmoothTuning.FARTHEST_ROWS && rows.length < block.rows();
        reach *= 2) {
      int[] more = NearRows.of(block).within(block, reach);
      if (more.length * SmoothTuning.NEARLY_ALL > near.length) {
        break;
      }
      rows = more;
    }
    return rows;
  }

  private boolean covers(int[] columns, KinkedTerms g, SmoothPoint at) {
    int next = 0;
    for (int j = 0; j < counts.length; j++) {
      if (next < columns.length && columns[next] == j) {
        next++;
      } else if (g.inside(j, at.x[j]) || at.pulled(j)) {
        return false;
      }
    }
    return true;
  }

  /** The stored columns that move or soon may. */
  private int[] columns(KinkedTerms g, SmoothPoint at) {
    int[] near =
        IntStream.range(0, counts.length)
            .filter(j -> !g.firm(j, at.x[j], at.gradient[j]))
            .toArray();
    return Arrays.stream(near).mapToDouble(j -> counts[j]).sum() < SmoothTuning.NEARLY_ALL * total
        ? near
        : IntStream.range(0, counts.length).toArray();
  }

  private int[] withIntercept(int[] columns, GraphTask task) {
    return IntStream.concat(Arrays.stream(columns), IntStream.range(counts.length, task.columns()))
        .toArray();
  }

  private void make(GraphTask task, int[] columns, Copy next, double share, boolean rounded) {
    double[] centre = task.centre();
    WorkingCopy.Order order =
        new WorkingCopy.Order(
            next.id,
            columns,
            centre == null ? null : Arrays.stream(columns).mapToDouble(j -> centre[j]).toArray(),
            share,
            rounded,
            task.engine().blocks().size());
    boolean smoothed = rows.smoothed();
    boolean refused =
        task.engine()
            .all(block -> WorkingCopy.make(block, order, copiedRows(block, smoothed)))
            .contains(false);
    copy = next;
    missed = 0;
    saved = 0;
    if (refused) {
      drop(task.engine());
    }
  }
}
