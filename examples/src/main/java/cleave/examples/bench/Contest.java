package cleave.examples.bench;

import cleave.core.Iteration;
import cleave.core.Settings;
import cleave.internal.glm.Fit;
import cleave.internal.glm.FitData;
import cleave.internal.glm.FitSpec;
import cleave.internal.glm.LinearFitter;
import cleave.internal.glm.Loss;
import cleave.ml.CleaveClassifier;
import cleave.ml.CleaveRegressor;
import cleave.ml.LinearEstimator;
import cleave.ml.LinearModel;
import cleave.ml.TrainingSummary;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.spark.ml.classification.LinearSVC;
import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.ml.stat.Summarizer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/**
 * A model that Cleave and MLlib both fit, on standardised features with an intercept.
 *
 * @param sparse whether the penalty is L1, and not L2
 */
record Contest(String name, Loss loss, double penalty, boolean sparse) implements Serializable {
  /** The default of both. */
  static final double TOLERANCE = 1e-6;

  static final Contest LASSO = new Contest("lasso", Loss.SQUARED, 0.005, true);
  static final Contest LOGISTIC = new Contest("logistic", Loss.LOGISTIC, 0.001, true);
  static final Contest SVM = new Contest("svm", Loss.HINGE, 0.001, false);

  /**
   * A fitted model, with its objective after each of {@code steps} in its fitter's own units.
   *
   * @param ending Cleave's status; null for MLlib, which reports none
   */
  record Model(
      double[] coefficients,
      double intercept,
      int[] steps,
      double[] history,
      @Nullable TrainingSummary ending) {}

  /** The objectives of some models, and a checksum of the data. */
  record Graded(double[] objectives, String data) {}

  String label() {
    return loss == Loss.SQUARED ? "target" : "label";
  }

  FitSpec spec() {
    return FitSpec.of(loss, 0).withPenalty(sparse ? penalty : 0, sparse ? 0 : penalty);
  }

  /** Cleave's fit below the estimators, which takes any settings. */
  Fit own(Dataset<Row> data, Settings settings) {
    return LinearFitter.fit(FitData.of(data, "features", label(), null), true, spec(), settings);
  }

  /** Cleave's estimator: at its defaults, but for a limit on the iterations if one is given. */
  Model own(Dataset<Row> data, OptionalInt iterations) {
    LinearModel model;
    if (loss == Loss.SQUARED) {
      model = configured(new CleaveRegressor().setLabelCol(label()), iterations).fit(data);
    } else {
      model = configured(new CleaveClassifier(), iterations).fit(data);
    }
    TrainingSummary summary = model.summary();
    int[] steps = summary.log().stream().mapToInt(Iteration::number).toArray();
    return new Model(
        model.coefficients().toArray(),
        model.intercept(),
        steps.length == 0 ? new int[] {summary.totalIterations()} : steps,
        summary.objectiveHistory(),
        summary);
  }

  private <E extends LinearEstimator<E, ?>> E configured(E estimator, OptionalInt iterations) {
    iterations.ifPresent(estimator::setMaxIter);
    return estimator.setLoss(loss.label()).setRegParam(penalty).setElasticNetParam(sparse ? 1 : 0);
  }

  /** MLlib's estimator: at its defaults, or for a given number of iterations with tolerance 0. */
  Model peer(Dataset<Row> data, OptionalInt iterations) {
    if (loss == Loss.SQUARED) {
      LinearRegression estimator =
          new LinearRegression()
              .setRegParam(penalty)
              .setElasticNetParam(sparse ? 1 : 0)
              .setLabelCol(label());
      iterations.ifPresent(count -> estimator.setMaxIter(count).setTol(0));
      LinearRegressionModel model = estimator.fit(data);
      return peerModel(model.coefficients(), model.intercept(), model.summary().objectiveHistory());
    }
    if (loss == Loss.LOGISTIC) {
      LogisticRegression estimator =
          new LogisticRegression().setRegParam(penalty).setElasticNetParam(sparse ? 1 : 0);
      iterations.ifPresent(count -> estimator.setMaxIter(count).setTol(0));
      LogisticRegressionModel model = estimator.fit(data);
      return peerModel(model.coefficients(), model.intercept(), model.summary().objectiveHistory());
    }
    LinearSVC estimator = new LinearSVC().setRegParam(penalty);
    iterations.ifPresent(count -> estimator.setMaxIter(count).setTol(0));
    LinearSVCModel model = estimator.fit(data);
    return peerModel(model.coefficients(), model.intercept(), model.summary().objectiveHistory());
  }

  private static Model peerModel(Vector coefficients, double intercept, double[] history) {
    int[] steps = IntStream.range(0, history.length).toArray();
    return new Model(coefficients.toArray(), intercept, steps, history, null);
  }

  /** The objectives of either's models, computed from the data with none of Cleave's code. */
  Graded grade(Dataset<Row> data, List<Model> models) {
    Row spread =
        data.select(
                Summarizer.std(data.col("features")),
                functions.stddev(label()),
                functions.count(label()))
            .first();
    double[] deviations = spread.<Vector>getAs(0).toArray();
    // MLlib standardises the label too, which leaves the L2 term divided by its deviation.
    double ridge = loss == Loss.SQUARED ? penalty / spread.getDouble(1) : penalty;
    double[] objectives = new double[models.size()];
    for (int k = 0; k < objectives.length; k++) {
      double[] coefficients = models.get(k).coefficients();
      if (k > 0
          && Arrays.equals(coefficients, models.get(k - 1).coefficients())
          && models.get(k).intercept() == models.get(k - 1).intercept()) {
        objectives[k] = objectives[k - 1];
        continue;
      }
      objectives[k] = meanLoss(data, Vectors.dense(coefficients), models.get(k).intercept());
      for (int j = 0; j < deviations.length; j++) {
        double scaled = deviations[j] * coefficients[j];
        objectives[k] += sparse ? penalty * Math.abs(scaled) : ridge * scaled * scaled / 2;
      }
    }
    return new Graded(
        objectives,
        String.format(
            Locale.ROOT,
            "%d x %d, deviations %.8g and %.8g, penalty %s",
            spread.getLong(2),
            deviations.length,
            Arrays.stream(deviations).sum(),
            spread.getDouble(1),
            penalty));
  }

  private double meanLoss(Dataset<Row> data, Vector coefficients, double intercept) {
    return data.select("features", label())
        .toJavaRDD()
        .mapToDouble(
            row -> loss(row.<Vector>getAs(0).dot(coefficients) + intercept, row.getDouble(1)))
        .mean();
  }

  private double loss(double prediction, double target) {
    double margin = (2 * target - 1) * prediction;
    return switch (loss) {
      case SQUARED -> Math.pow(prediction - target, 2) / 2;
      case LOGISTIC -> Math.max(-margin, 0) + Math.log1p(Math.exp(-Math.abs(margin)));
      default -> Math.max(0, 1 - margin);
    };
  }
}
