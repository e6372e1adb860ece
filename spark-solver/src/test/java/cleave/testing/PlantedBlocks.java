package cleave.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cleave.ConicVerifier;
import cleave.KeyedProblem;
import cleave.KeyedSolution;
import cleave.cone.Cone;
import cleave.core.Status;
import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.problem.Objective;
import cleave.internal.conic.problem.TwoForms;
import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.linear.sparse.Triplets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * A bordered problem that is built around its answer. Its pieces differ in size, and have columns
 * and rows of every kind: free, fixed, boxed, at a bound or between. The linking lines come first.
 *
 * @param optimum NaN for a twin that has none
 */
public record PlantedBlocks(BoundedProblem problem, double optimum, int[] pieceOfLine) {
  /** What the problem has besides linear rows. */
  public enum Shape {
    LINEAR,
    QUADRATIC,
    CONES,
    /** Each piece is feasible, and only the border shows that the whole is not. */
    INFEASIBLE,
    /** The ray runs through two pieces and a linking row. */
    UNBOUNDED
  }

  public static PlantedBlocks of(
      long seed, int pieces, int linkingRows, int linkingColumns, Shape shape) {
    return new Maker(seed, shape).make(pieces, linkingRows, linkingColumns);
  }

  /**
   * The problem as tables with struct keys, and with each line's piece as the column {@code piece}.
   */
  public Dataset<Row> variables(SparkSession session) {
    return table(
        session,
        "column struct<kind: string, at: int>, cost double, lower double, upper double, piece int",
        IntStream.range(0, problem.columns())
            .mapToObj(
                j ->
                    RowFactory.create(
                        key(j), problem.c()[j], problem.lower()[j], problem.upper()[j], piece(j))));
  }

  public Dataset<Row> constraints(SparkSession session) {
    return table(
        session,
        "row string, lower double, upper double, piece int",
        IntStream.range(problem.columns(), problem.firstInCone())
            .mapToObj(
                k -> RowFactory.create("r" + k, problem.lower()[k], problem.upper()[k], piece(k))));
  }

  public KeyedProblem keyed(SparkSession session) {
    return keyed(variables(session), constraints(session));
  }

  public KeyedProblem keyed(Dataset<Row> variables, Dataset<Row> constraints) {
    SparkSession session = variables.sparkSession();
    int n = problem.columns();
    List<Row> entries = new ArrayList<>();
    problem
        .a()
        .forEach(
            (i, j, value) ->
                entries.add(
                    RowFactory.create(
                        "r" + (n + i), key(j), n + i < problem.firstInCone() ? value : -value)));
    List<Row> squares = new ArrayList<>();
    problem.p().forEach((i, j, value) -> squares.add(RowFactory.create(key(i), key(j), value)));
    String key = " struct<kind: string, at: int>, ";
    KeyedProblem keyed =
        KeyedProblem.minimize(variables)
            .withConstraints(constraints)
            .withCoefficients(
                table(session, "row string, column" + key + "value double", entries.stream()));
    if (!squares.isEmpty()) {
      keyed =
          keyed.withQuadratic(
              table(session, "left" + key + "right" + key + "value double", squares.stream()));
    }
    Stream<Row> members =
        IntStream.range(problem.firstInCone(), problem.size())
            .mapToObj(
                k ->
                    RowFactory.create(
                        "r" + k,
                        (k - problem.firstInCone()) / 3,
                        k,
                        "second-order",
                        problem.upper()[k]));
    return problem.cones().isEmpty()
        ? keyed
        : keyed.withCones(
            table(
                session,
                "row string, cone int, position int, kind string, offset double",
                members));
  }

  /** A solution's tables as a point of the problem. NaN becomes 0. */
  public BoundedPoint point(KeyedSolution solution) {
    double[] x = new double[problem.columns()];
    double[] duals = new double[problem.size()];
    for (Row row : solution.variables().na().fill(0).collectAsList()) {
      x[row.getStruct(0).getInt(1)] = row.getDouble(1);
      duals[row.getStruct(0).getInt(1)] = -row.getDouble(2);
    }
    solution
        .rows()
        .collectAsList()
        .forEach(
            row ->
                duals[Integer.parseInt(row.getString(0).substring(1))] =
                    Double.isNaN(row.getDouble(2)) ? 0 : -row.getDouble(2));
    return new BoundedPoint(solution.status(), x, duals);
  }

  /** Checks a claim by arithmetic that the solver does not share. */
  public void verify(Status status, ConicPoint point, double tolerance) {
    double objective =
        ConicVerifier.verify(
            TwoForms.of(problem).conic(), status, point.x(), point.y(), point.s(), tolerance);
    if (status == Status.OPTIMAL) {
      assertThat(objective).isCloseTo(optimum, within(tolerance * (1 + Math.abs(optimum))));
    }
  }

  public void verify(KeyedSolution solution, double tolerance) {
    verify(solution.status(), TwoForms.of(problem).toConic(point(solution)), tolerance);
  }

  private Integer piece(int line) {
    return pieceOfLine[line] < 0 ? null : pieceOfLine[line];
  }

  private static Row key(int column) {
    return RowFactory.create(column % 2 == 0 ? "x" : null, column);
  }

  private static Dataset<Row> table(SparkSession session, String schema, Stream<Row> rows) {
    return session.createDataFrame(rows.toList(), StructType.fromDDL(schema));
  }

  private static final class Maker {
    private static final double NONE = Double.POSITIVE_INFINITY;

    private final Random random;
    private final Shape shape;
    private final Triplets entries = new Triplets();
    private final Triplets squares = new Triplets();
    private final List<Integer> columnPieces = new ArrayList<>();
    private final List<Integer> rowPieces = new ArrayList<>();

    Maker(long seed, Shape shape) {
      random = new Random(seed);
      this.shape = shape;
    }

    PlantedBlocks make(int pieces, int linkingRows, int linkingColumns) {
      columnPieces.addAll(Collections.nCopies(linkingColumns, -1));
      rowPieces.addAll(Collections.nCopies(linkingRows, -1));
      for (int i = 0; i < linkingRows * linkingColumns; i += 3) {
        entries.add(i / linkingColumns, i % linkingColumns, random.nextGaussian());
      }
      int[] firsts =
          IntStream.range(0, pieces)
              .map(piece -> addPiece(piece, linkingRows, linkingColumns))
              .toArray();
      int linear = rowPieces.size();
      for (int piece = 0; shape == Shape.CONES && piece < pieces; piece += 2) {
        for (int k = 0; k < 3; k++) {
          entries.add(rowPieces.size(), firsts[piece] + k, 1 + random.nextDouble());
          rowPieces.add(piece);
        }
      }
      return plant(linear, firsts);
    }

    private int addPiece(int piece, int linkingRows, int linkingColumns) {
      int first = columnPieces.size();
      int width = 3 + random.nextInt(5);
      for (int j = first; j < first + width; j++) {
        columnPieces.add(piece);
        if (linkingRows > 0) {
          entries.add(random.nextInt(linkingRows), j, random.nextGaussian());
        }
        if (shape == Shape.QUADRATIC && random.nextBoolean()) {
          addSquare(
              j,
              linkingColumns > 0 && random.nextBoolean() ? random.nextInt(linkingColumns) : first);
        }
      }
      for (int count = 2 + random.nextInt(3); count > 0; count--) {
        entries.add(rowPieces.size(), first, 1);
        for (int k = 0; k < 2; k++) {
          entries.add(
              rowPieces.size(), first + 1 + random.nextInt(width - 1), random.nextGaussian());
        }
        if (linkingColumns > 0) {
          entries.add(rowPieces.size(), random.nextInt(linkingColumns), random.nextGaussian());
        }
        rowPieces.add(piece);
      }
      return first;
    }

    /** (u − 2v)² is convex, but not by its diagonal alone. */
    private void addSquare(int u, int v) {
      squares.add(u, u, 1);
      squares.add(v, v, 4);
      squares.add(u, v, -2);
      squares.add(v, u, -2);
    }

    private PlantedBlocks plant(int linear, int[] firsts) {
      int n = columnPieces.size();
      int m = rowPieces.size();
      SparseMatrix a = entries.toMatrix(m, n);
      SparseMatrix p = squares.toMatrix(n, n);
      double[] x = random.doubles(n, -2, 2).toArray();
      double[] values = DoubleStream.concat(Arrays.stream(x), Arrays.stream(a.times(x))).toArray();
      double[] lower = values.clone();
      double[] upper = values.clone();
      double[] duals = new double[n + m];
      for (int k = 0; k < n + linear; k++) {
        int kind = random.nextInt(10); // fixed; at the lower bound; at the upper; between
        duals[k] =
            kind == 0
                ? random.nextGaussian()
                : kind < 3 ? -0.1 - random.nextDouble() : kind < 5 ? 0.1 + random.nextDouble() : 0;
        lower[k] -= kind < 3 ? 0 : room();
        upper[k] += kind == 0 || kind == 3 || kind == 4 ? 0 : room();
      }
      for (int k = n + linear; k < n + m; k += 3) {
        double angle = 7 * random.nextDouble();
        double[] slack = {1, Math.cos(angle), Math.sin(angle)};
        for (int at = 0; at < 3; at++) {
          lower[k + at] += slack[at];
          upper[k + at] += slack[at];
          duals[k + at] = at == 0 ? 1 : -slack[at];
        }
      }
      double[] c = Dense.times(-1, Arrays.copyOf(duals, n));
      p.addProduct(-1, x, c);
      a.addTransposedProduct(-1, Arrays.copyOfRange(duals, n, n + m), c);
      BoundedProblem problem =
          new BoundedProblem(
              p, c, 0, a, lower, upper, Collections.nCopies((m - linear) / 3, Cone.secondOrder(3)));
      if (shape == Shape.INFEASIBLE || shape == Shape.UNBOUNDED) {
        return twin(problem, firsts.length);
      }
      return new PlantedBlocks(problem, new Objective(p, c, 0).at(x), lines());
    }

    private double room() {
      return random.nextBoolean() ? NONE : 0.1 + random.nextDouble();
    }

    private int[] lines() {
      return Stream.concat(columnPieces.stream(), rowPieces.stream())
          .mapToInt(Integer::intValue)
          .toArray();
    }

    /**
     * Each piece gets two more columns and a row u ≤ v, and a linking row adds up the u. With v ≤ 1
     * they cannot reach one more than their number; with signs in turn, they can grow together.
     */
    private PlantedBlocks twin(BoundedProblem given, int pieces) {
      int n = given.columns();
      int m = given.a().rows();
      int wide = n + 2 * pieces;
      boolean ray = shape == Shape.UNBOUNDED;
      double[] c = Arrays.copyOf(given.c(), wide);
      double[] lower = Arrays.copyOf(Arrays.copyOf(given.lower(), n), wide + m + pieces + 1);
      double[] upper = Arrays.copyOf(Arrays.copyOf(given.upper(), n), lower.length);
      System.arraycopy(given.lower(), n, lower, wide, m);
      System.arraycopy(given.upper(), n, upper, wide, m);
      for (int piece = 0; piece < pieces; piece++) {
        int u = n + 2 * piece;
        columnPieces.addAll(List.of(piece, piece));
        rowPieces.add(piece);
        entries.add(m + piece, u, 1);
        entries.add(m + piece, u + 1, -1);
        entries.add(m + pieces, u, ray && piece % 2 == 1 ? -1 : 1);
        c[u] = piece == 0 ? -1 : random.nextDouble();
        c[u + 1] = piece == 0 ? 0.01 : 0.02;
        upper[u] = NONE;
        upper[u + 1] = ray ? NONE : 1;
        lower[wide + m + piece] = -NONE;
      }
      c[n + 2] = 0.5;
      rowPieces.add(-1);
      lower[wide + m + pieces] = ray ? 0 : pieces + 1;
      upper[wide + m + pieces] = ray ? 0 : NONE;
      return new PlantedBlocks(
          new BoundedProblem(
              SparseMatrix.zero(wide, wide),
              c,
              0,
              entries.toMatrix(m + pieces + 1, wide),
              lower,
              upper,
              List.of()),
          Double.NaN,
          lines());
    }
  }
}
