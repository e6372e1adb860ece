package cleave.examples.faults;

import cleave.ConicProblem;
import cleave.ConicSolution;
import cleave.DataMatrix;
import cleave.GraphProblem;
import cleave.GraphSolution;
import cleave.Separable;
import cleave.cone.Cone;
import cleave.core.EngineKind;
import cleave.core.Iteration;
import cleave.core.Method;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.examples.graph.Draws;
import cleave.function.Functions;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** A small problem for each method that runs on executors. */
public final class Workload {
  /** The methods, in the order in which schedules take them. */
  public static final List<Method> METHODS =
      List.of(
          Method.GRAPH,
          Method.SUPERSCS,
          Method.PROJECTIVE,
          Method.ADAPTIVE,
          Method.CONSENSUS,
          Method.MATRIX_FREE,
          Method.EMBEDDING,
          Method.QUASI_NEWTON);

  private static final int ROWS = 4000;
  private static final int COLUMNS = 20;

  /** How a solve ended. */
  public record Run(Status status, double objective, int iterations) {}

  private Workload() {}

  public static Run solve(SparkSession spark, Method method, Consumer<Iteration> listener) {
    Settings settings =
        Settings.defaults()
            .withMethod(method)
            .withEngine(EngineKind.SPARK)
            .withBlocks(4)
            .withTolerance(1e-5)
            .withListener(listener);
    return Set.of(Method.GRAPH, Method.PROJECTIVE, Method.CONSENSUS, Method.QUASI_NEWTON)
            .contains(method)
        ? regression(spark, settings)
        : program(settings);
  }

  /** A robust lasso, whose kept rows must all be there afterwards. */
  private static Run regression(SparkSession spark, Settings settings) {
    double[] truth = new Draws(0).halfSparse(COLUMNS, 1);
    JavaRDD<Row> rows =
        spark
            .range(0, ROWS, 1, 3)
            .toJavaRDD()
            .map(
                row -> {
                  Draws draws = new Draws(row + 1);
                  double[] features = draws.normal(COLUMNS, 0, 1);
                  Arrays.parallelPrefix(features, (previous, fresh) -> 0.8 * previous + fresh);
                  return RowFactory.create(
                      Vectors.dense(features),
                      Draws.dot(features, truth) + draws.noiseWithOutliers(1)[0]);
                });
    Dataset<Row> data =
        spark.createDataFrame(
            rows,
            new StructType()
                .add("features", SQLDataTypes.VectorType())
                .add("target", DataTypes.DoubleType));
    GraphProblem problem =
        GraphProblem.of(DataMatrix.ofVectors(data, "features"))
            .withIntercept()
            .f(Separable.of(Functions.huber(0.2)).b("target"))
            .g(Separable.of(Functions.abs()).c(20))
            .keepingRows();
    try (GraphSolution solution = problem.solve(settings)) {
      double[] y = solution.y();
      if (y.length != ROWS) {
        throw new IllegalStateException(y.length + " of " + ROWS + " rows came back");
      }
      return new Run(solution.status(), solution.objective(), solution.iterations());
    }
  }

  /** Minimise c'x subject to Ax ≤ b, with a few rows active at a planted solution. */
  private static Run program(Settings settings) {
    Draws draws = new Draws(1);
    int m = 120;
    int n = 10;
    double[][] a = draws.matrix(m, n, 1);
    double[] slack = draws.uniform(m, 1);
    double[] b =
        Draws.plus(
            Draws.times(a, draws.normal(n, 0, 1)),
            Draws.vector(m, i -> i % 6 == 0 ? 0 : 0.5 + slack[i]));
    double[] c = Draws.transposeTimes(a, Draws.vector(m, i -> i % 6 == 0 ? -0.5 - slack[i] : 0));
    ConicSolution solution =
        ConicProblem.minimize(c).subjectTo(a, b, Cone.nonNegative(m)).solve(settings);
    return new Run(solution.status(), solution.objective(), solution.iterations());
  }
}
