package cleave.examples.bench;

import cleave.examples.bench.tables.ClickRows;
import cleave.examples.bench.tables.DocumentRows;
import cleave.examples.bench.tables.FactorRows;
import cleave.examples.bench.tables.RowGenerator;
import cleave.internal.glm.Loss;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A model and its data. The ten main cases make the headline; the others guard against losses. */
record FitCase(
    String name, Contest contest, boolean main, Function<SparkSession, Dataset<Row>> data) {

  /**
   * Every case, with generated data cut to the share {@code scale} of its rows.
   *
   * @param directory where CSV and LIBSVM files for more cases are, if anywhere
   */
  static List<FitCase> all(double scale, int partitions, @Nullable String directory) {
    Cases cases = new Cases(scale, partitions, new ArrayList<>());
    Contest l1 = new Contest("l1-logistic", Loss.LOGISTIC, 1e-3, true);
    Contest wideL2 = new Contest("l2-logistic", Loss.LOGISTIC, 1e-4, false);
    cases.add(
        "factors", 200_000, () -> new FactorRows(300, 0.8, 60), l1, Contest.SVM, Contest.LASSO);
    cases.add(
        "tall",
        5_000_000,
        () -> new FactorRows(30, 0.3, 30),
        new Contest("l2-logistic", Loss.LOGISTIC, 1e-3, false),
        new Contest("ridge", Loss.SQUARED, 1e-3, false));
    cases.add(
        "clicks",
        1_000_000,
        ClickRows::new,
        wideL2,
        new Contest("l1-logistic", Loss.LOGISTIC, 1e-4, true));
    cases.add(
        "documents",
        300_000,
        DocumentRows::new,
        wideL2,
        new Contest("svm", Loss.HINGE, 1e-4, false));
    cases.add("broad", 20_000, () -> new FactorRows(4000, 0.3, 200), l1);
    cases.add(
        "documents",
        false,
        spark -> new DocumentRows().frame(spark, cases.scaled(300_000), partitions),
        List.of(new Contest("firm-svm", Loss.HINGE, 0.1, false)));
    int rows = cases.scaled(100_000);
    cases.add(
        "independent",
        false,
        spark -> Synthetic.dense(spark, rows, 500, 0, partitions),
        List.of(Contest.LASSO, Contest.LOGISTIC));
    cases.add(
        "correlated",
        false,
        spark -> Synthetic.dense(spark, rows, 500, 0.95, partitions),
        List.of(Contest.LASSO, Contest.LOGISTIC, Contest.SVM));
    cases.add(
        "sparse",
        false,
        spark -> Synthetic.sparse(spark, 10 * rows, 1_000_000, 30, partitions),
        List.of(Contest.LOGISTIC));
    for (DataFile file : directory == null ? List.<DataFile>of() : DataFile.in(directory)) {
      cases.add(
          file.name(),
          false,
          file::frame,
          file.twoClasses() ? List.of(Contest.LOGISTIC, Contest.SVM) : List.of(Contest.LASSO));
    }
    return cases.list();
  }

  private record Cases(double scale, int partitions, List<FitCase> list) {
    int scaled(int rows) {
      return (int) Math.ceil(scale * rows);
    }

    void add(String data, int rows, Supplier<RowGenerator> generator, Contest... contests) {
      add(
          data,
          true,
          spark -> generator.get().frame(spark, scaled(rows), partitions),
          List.of(contests));
    }

    void add(
        String data,
        boolean main,
        Function<SparkSession, Dataset<Row>> frame,
        List<Contest> contests) {
      contests.forEach(
          contest -> list.add(new FitCase(contest.name() + "-" + data, contest, main, frame)));
    }
  }
}
