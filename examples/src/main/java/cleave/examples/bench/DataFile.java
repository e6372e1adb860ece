package cleave.examples.bench;

import cleave.core.EngineKind;
import cleave.core.InputException;
import cleave.examples.bench.tables.RowGenerator;
import cleave.internal.format.table.LabelKind;
import cleave.internal.format.table.Missing;
import cleave.internal.format.table.ReadOptions;
import cleave.internal.format.table.TableReader;
import cleave.internal.format.table.TrainingData;
import cleave.internal.format.table.source.FormatOptions;
import cleave.internal.format.text.TextLines;
import cleave.internal.ingest.RowSource;
import cleave.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A data file whose label is its last column or, if that is text, the one before. */
record DataFile(String name, TrainingData.Local data) {

  /** The files of a directory. One that needs flags is passed over, with a note. */
  static List<DataFile> in(String directory) {
    List<DataFile> files = new ArrayList<>();
    Location folder = Location.of(directory);
    try {
      for (Location file : folder.list()) {
        if (file.fileName().matches(".*\\.(csv|libsvm)(\\.gz)?")) {
          read(file).ifPresent(files::add);
        }
      }
    } catch (IOException e) {
      throw folder.failure("list", e);
    }
    return files;
  }

  private static Optional<DataFile> read(Location file) {
    try {
      return Optional.of(read(file, null));
    } catch (InputException e) {
      try (TextLines lines = TextLines.open(file, null)) {
        long commas =
            Objects.requireNonNullElse(lines.next(), "").chars().filter(c -> c == ',').count();
        return Optional.of(read(file, Long.toString(commas)));
      } catch (InputException again) {
        System.err.println("skipped: " + e.getMessage());
        return Optional.empty();
      }
    }
  }

  private static DataFile read(Location file, @Nullable String label) {
    ReadOptions options =
        new ReadOptions(
            FormatOptions.DETECT,
            label,
            null,
            LabelKind.NUMBER,
            Missing.DROP,
            List.of(),
            List.of());
    TrainingData data =
        TableReader.read(
            file.toString(), options, EngineKind.LOCAL, RowSource::activeSession, note -> {});
    return new DataFile(file.fileName().replaceFirst("\\..*", ""), (TrainingData.Local) data);
  }

  boolean twoClasses() {
    return Arrays.stream(data.labels()).distinct().count() == 2;
  }

  /** The columns features, target and label, which is 1 for the greatest target and else 0. */
  Dataset<Row> frame(SparkSession spark) {
    double[] targets = data.labels();
    double greatest = Arrays.stream(targets).max().orElse(0);
    List<Row> rows =
        IntStream.range(0, targets.length)
            .mapToObj(
                i ->
                    RowFactory.create(
                        data.features().get(i), targets[i], targets[i] == greatest ? 1.0 : 0.0))
            .toList();
    return spark.createDataFrame(
        JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(rows),
        RowGenerator.SCHEMA);
  }
}
