package cleave.internal.conic.tables.pieces;

import cleave.internal.primitive.Words;
import java.io.Serializable;
import java.util.Iterator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;

/**
 * The results of some columns or rows, with the signs of their part.
 *
 * @param firstInCone from here on, A is minus the user's coefficients
 */
record KeyedValues(LineKeys keys, double[] values, double[] duals, int firstInCone)
    implements Serializable {
  /** Rows of (key, value, dual), for a problem whose objective was multiplied by this sign. */
  Iterator<Row> rows(DataType type, scala.Function1<Object, Object> converter, double sign) {
    IntFunction<Object> key = keys.reader(type, converter);
    return IntStream.range(0, values.length)
        .mapToObj(
            k ->
                RowFactory.create(
                    key.apply(k),
                    (k < firstInCone ? values[k] : -values[k]) + 0.0,
                    -sign * duals[k] + 0.0))
        .iterator();
  }

  /** The facts from which the next solve starts. */
  long[] resumption() {
    Words facts = new Words();
    for (int k = 0; k < values.length; k++) {
      facts.add(Facts.header(Facts.Kind.RESUME, keys.checks()[k], 0));
      facts.add(keys.ids()[k]);
      facts.addNumber(values[k]);
      facts.addNumber(duals[k]);
    }
    return facts.toArray();
  }
}
