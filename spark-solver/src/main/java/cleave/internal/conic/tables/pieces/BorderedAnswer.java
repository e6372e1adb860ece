package cleave.internal.conic.tables.pieces;

import cleave.internal.conic.bordered.PartValues;
import cleave.internal.conic.tables.Tables;
import cleave.internal.engine.Kept;
import cleave.internal.engine.spark.Parcel;
import cleave.internal.engine.spark.SparkKept;
import cleave.internal.team.TeamRun;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A team's results under their keys, in Spark's cache. The variables stay until nothing refers to
 * them, since programs may read them after they have closed the solution.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
public final class BorderedAnswer {
  private final Sheet variables;
  private final Sheet rows;

  /** The rows again, for the next solve; the user may close the others at any time. */
  private final @Nullable Sheet duals;

  /** The border's lines, and the blocks'. */
  private record Sheet(KeyedValues linking, SparkKept<KeyedValues> blocks) {
    JavaRDD<KeyedValues> with(JavaRDD<Parcel<KeyedValues>> kept) {
      JavaSparkContext context = JavaSparkContext.fromSparkContext(kept.context());
      return context.parallelize(List.of(new Parcel<>(linking)), 1).union(kept).map(Parcel::value);
    }
  }

  BorderedAnswer(
      KeyedPart border, PartValues linking, TeamRun.Results<PartValues> members, boolean again) {
    List<Sheet> kept = new ArrayList<>();
    try {
      for (int k = 0; k < (again ? 3 : 2); k++) {
        boolean ofColumns = k == 0;
        Kept<KeyedValues> blocks =
            members.keep((found, data) -> data.content(KeyedPart.class).results(found, ofColumns));
        kept.add(new Sheet(border.results(linking, ofColumns), (SparkKept<KeyedValues>) blocks));
      }
    } catch (RuntimeException e) {
      kept.forEach(lines -> lines.blocks().close());
      throw e;
    }
    variables = kept.get(0);
    rows = kept.get(1);
    duals = again ? kept.get(2) : null;
  }

  /** A table of (column, value, dual), for an objective that was multiplied by this sign. */
  public Dataset<Row> variables(Tables tables, double sign) {
    return table(
        tables,
        variables,
        Tables.COLUMN,
        tables.variables().schema().apply(Tables.COLUMN).dataType(),
        sign);
  }

  /** A table of (row, value, dual). */
  public Dataset<Row> rows(Tables tables, double sign) {
    return table(tables, rows, Tables.ROW, tables.rowType(), sign);
  }

  private static Dataset<Row> table(
      Tables tables, Sheet lines, String name, DataType type, double sign) {
    StructType schema =
        new StructType()
            .add(name, type)
            .add(Tables.VALUE, DataTypes.DoubleType, false)
            .add("dual", DataTypes.DoubleType, false);
    SparkSession session = tables.variables().sparkSession();
    // The class of a date depends on the session's settings, which a task may not see.
    scala.Function1<Object, Object> converter =
        SQLConf.withExistingConf(
            session.sessionState().conf(),
            () -> CatalystTypeConverters.createToScalaConverter(type));
    return session.createDataFrame(
        lines.with(lines.blocks().rdd()).flatMap(own -> own.rows(type, converter, sign)), schema);
  }

  /** Facts for a warm start. What was lost with its executors starts from 0. */
  JavaRDD<long[]> resumption() {
    return Stream.concat(Stream.of(variables), Stream.ofNullable(duals))
        .map(lines -> lines.with(lines.blocks().remains()).map(KeyedValues::resumption))
        .reduce(JavaRDD::union)
        .orElseThrow();
  }

  /** Frees what {@link #rows} reads. */
  public void closeRows() {
    rows.blocks().close();
  }

  /** Frees what only another solve needs. */
  public void closeResumption() {
    if (duals != null) {
      duals.blocks().close();
    }
  }

  /** Frees an answer that nobody will see. */
  public void discard() {
    variables.blocks().close();
    closeRows();
    closeResumption();
  }
}
