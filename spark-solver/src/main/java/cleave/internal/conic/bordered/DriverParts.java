package cleave.internal.conic.bordered;

import cleave.cone.Cone;
import cleave.core.Status;
import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.primitive.UnionFind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A problem that the driver holds, cut along its border into a part for each thread. */
public final class DriverParts {
  private static final int LEADER = -1;

  private final BoundedProblem problem;
  private final BorderPlan plan;

  /**
   * For each line, its block or {@link #LEADER}, and its place among that one's columns or rows.
   */
  private final int[] owners;

  private final int[] places;

  /** The columns and the rows of the leader, and then of each block with those shared. */
  private final int[] columns;

  private final int[] rows;

  private DriverParts(BoundedProblem problem, BorderPlan plan, int[] owners) {
    this.problem = problem;
    this.plan = plan;
    this.owners = owners;
    places = new int[owners.length];
    columns = new int[plan.blocks() + 1];
    rows = new int[plan.blocks() + 1];
    number(owner -> owner == LEADER);
    Arrays.fill(columns, columns[0]);
    Arrays.fill(rows, rows[0]);
    number(owner -> owner != LEADER);
  }

  private void number(IntPredicate owned) {
    for (int k = 0; k < owners.length; k++) {
      if (owned.test(owners[k])) {
        places[k] = (k < problem.columns() ? columns : rows)[owners[k] + 1]++;
      }
    }
  }

  /** The work of a problem, as {@link BorderTuning} counts it. */
  public static long work(BoundedProblem problem) {
    return problem.a().entries()
        + problem.p().entries()
        + (long) BorderTuning.LINE_WORK * problem.size();
  }

  /** The parts, if there is a small border. */
  public static Optional<DriverParts> of(BoundedProblem problem, OptionalInt blocks, int cores) {
    int[] ranks = ranks(problem);
    int[] pieces = pieces(problem, ranks);
    long[] works = new long[ranks.length];
    int[] last = new int[ranks.length];
    Arrays.fill(last, -1);
    LongStream.Builder touches = LongStream.builder();
    IntStream.range(0, ranks.length).forEach(k -> works[pieces[k]] += BorderTuning.LINE_WORK);
    forEachEntry(
        problem,
        (first, second, value) -> {
          boolean byFirst =
              ranks[first] < 0 || (ranks[second] >= 0 && ranks[first] > ranks[second]);
          int piece = pieces[byFirst ? first : second];
          works[piece]++;
          for (int rank : new int[] {ranks[first], ranks[second]}) {
            if (rank >= 0) {
              last[piece] = Math.max(last[piece], rank);
              touches.add(PieceSurvey.touch(piece, rank));
            }
          }
        });
    PieceSurvey survey = new PieceSurvey(Arrays.stream(ranks).max().orElse(-1) + 1);
    survey.addTouches(touches.build().toArray());
    for (int k = 0; k < ranks.length; k++) {
      if (ranks[k] >= 0) {
        survey.addOwn(ranks[k], works[k]);
      } else if (pieces[k] == k) {
        survey.addPiece(works[k], last[k]);
      }
    }
    return BorderPlan.of(survey, false, blocks, cores)
        .map(plan -> new DriverParts(problem, plan, owners(plan, ranks, pieces, works, last)));
  }

  /** Visits the entries of A and P by their two lines. */
  private static void forEachEntry(BoundedProblem problem, SparseMatrix.Visitor visitor) {
    problem.a().forEach((i, j, value) -> visitor.accept(problem.columns() + i, j, value));
    problem.p().forEach(visitor);
  }

  /** The rank of each candidate, and −1 for the other lines. A cone's rows stay together. */
  private static int[] ranks(BoundedProblem problem) {
    long[] degrees = new long[problem.size()];
    forEachEntry(
        problem,
        (first, second, value) -> {
          degrees[first]++;
          degrees[second]++;
        });
    long[] sorted =
        IntStream.range(0, problem.firstInCone())
            .filter(k -> degrees[k] >= BorderTuning.LEAST_DEGREE)
            .mapToLong(k -> -degrees[k] << Integer.SIZE | k)
            .sorted()
            .limit(BorderTuning.MOST_LINKS + 1)
            .toArray();
    int count =
        BorderTuning.candidates(
            Arrays.stream(sorted).map(key -> degrees[(int) key]).toArray(), problem.size());
    int[] ranks = new int[degrees.length];
    Arrays.fill(ranks, -1);
    IntStream.range(0, count).forEach(rank -> ranks[(int) sorted[rank]] = rank);
    return ranks;
  }

  /** The first line in each line's piece; a candidate stands alone. */
  private static int[] pieces(BoundedProblem problem, int[] ranks) {
    UnionFind sets = new UnionFind();
    forEachEntry(
        problem,
        (first, second, value) -> {
          if (ranks[first] < 0 && ranks[second] < 0) {
            sets.unite(first, second);
          }
        });
    int from = problem.firstInCone();
    for (Cone cone : problem.cones()) {
      for (int k = 1; k < cone.size(); k++) {
        sets.unite(from, from + k);
      }
      from += cone.size();
    }
    return IntStream.range(0, ranks.length).map(sets::find).toArray();
  }

  private static int[] owners(
      BorderPlan plan, int[] ranks, int[] pieces, long[] works, int[] last) {
    int[] owners = new int[ranks.length];
    long position = plan.groupWork();
    for (int k = 0; k < owners.length; k++) {
      if (ranks[k] >= 0) {
        owners[k] = ranks[k] < plan.links() ? LEADER : plan.blockOf(ranks[k]);
      } else if (pieces[k] != k) {
        owners[k] = owners[pieces[k]];
      } else if (last[k] >= plan.links()) {
        owners[k] = plan.blockOf(last[k]);
      } else {
        owners[k] = plan.blockAt(position, works[k]);
        position += works[k];
      }
    }
    return owners;
  }

  public BorderPlan plan() {
    return plan;
  }

  /** The border as a part that shares nothing, and then the blocks' parts. */
  public List<Part> build(@Nullable BoundedPoint start) {
    List<PartBuilder> parts = new ArrayList<>(List.of(new PartBuilder(columns[0], rows[0], 0, 0)));
    for (int b = 1; b < columns.length; b++) {
      parts.add(new PartBuilder(columns[b], rows[b], columns[0], rows[0]));
    }
    int n = problem.columns();
    for (int k = 0; k < owners.length; k++) {
      PartBuilder part = parts.get(owners[k] + 1);
      part.setBounds(line(k), problem.lower()[k], problem.upper()[k]);
      if (k < n) {
        part.setCost(places[k], problem.c()[k]);
      }
      if (start != null) {
        part.setStart(line(k), k < n ? start.x()[k] : 0, start.duals()[k]);
      }
    }
    problem
        .a()
        .forEach(
            (i, j, value) ->
                parts
                    .get(Math.max(owners[n + i], owners[j]) + 1)
                    .addEntry(places[n + i], places[j], value));
    problem
        .p()
        .forEach(
            (i, j, value) ->
                parts
                    .get(Math.max(owners[i], owners[j]) + 1)
                    .addQuadratic(places[i], places[j], value));
    int from = problem.firstInCone();
    for (Cone cone : problem.cones()) {
      parts.get(owners[from] + 1).addCone(cone);
      from += cone.size();
    }
    return parts.stream().map(PartBuilder::build).toList();
  }

  /** A line's number in its own part. */
  private int line(int k) {
    return places[k] + (k < problem.columns() ? 0 : columns[owners[k] + 1]);
  }

  /** The whole problem's point, from values in the order of {@link #build}. NaN becomes 0. */
  public BoundedPoint join(Status claim, List<PartValues> parts) {
    double[] x = new double[problem.columns()];
    double[] duals = new double[owners.length];
    Arrays.setAll(x, j -> known(parts.get(owners[j] + 1).values()[line(j)]));
    Arrays.setAll(duals, k -> known(parts.get(owners[k] + 1).duals()[line(k)]));
    return new BoundedPoint(claim, x, duals);
  }

  private static double known(double value) {
    return Double.isNaN(value) ? 0 : value;
  }
}
