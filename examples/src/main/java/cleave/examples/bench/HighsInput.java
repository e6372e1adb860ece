package cleave.examples.bench;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import org.apache.spark.sql.Row;

/** An LP for {@link Highs}, as three files of big-endian longs and doubles in a directory. */
record HighsInput(Path directory, boolean maximize) {
  /**
   * Writes an LP. Ids are any distinct longs; HiGHS gets the rows and columns in the order given.
   *
   * @param columns id, cost, lower, upper
   * @param rows id, lower, upper
   * @param entries the row's id, the column's id, value; repeats are summed
   */
  static HighsInput write(
      Path directory,
      boolean maximize,
      Iterator<Row> columns,
      Iterator<Row> rows,
      Iterator<Row> entries)
      throws IOException {
    write(directory.resolve("columns"), columns, 1);
    write(directory.resolve("rows"), rows, 1);
    write(directory.resolve("entries"), entries, 2);
    return new HighsInput(directory, maximize);
  }

  private static void write(Path file, Iterator<Row> records, int ids) throws IOException {
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      while (records.hasNext()) {
        Row next = records.next();
        for (int k = 0; k < next.length(); k++) {
          out.writeLong(k < ids ? next.getLong(k) : Double.doubleToLongBits(next.getDouble(k)));
        }
      }
    }
  }
}
