package cleave.internal.ingest;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SQLExecutionRDD;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.columnar.DefaultCachedBatch;
import org.apache.spark.sql.execution.columnar.DefaultCachedBatchSerializer;
import org.apache.spark.sql.execution.columnar.InMemoryRelation;
import org.apache.spark.sql.execution.columnar.InMemoryTableScanExec;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.UserDefinedType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The column batches of a query that only picks numbers and vectors from Spark's cache or from
 * columnar files. Spark would generate and compile code for it, and copy each entry two or three
 * times.
 */
@SuppressWarnings("serial") // its lambdas travel only to this application's executors
final class ColumnScan {
  private static final Logger LOG = LoggerFactory.getLogger(ColumnScan.class);

  private ColumnScan() {}

  /** Some rows, which are good until the next batch is asked for. */
  @FunctionalInterface
  interface Batch {
    /** Gives the rows to the packer at once if it can, and otherwise one by one to its reader. */
    void pack(RowPacker packer, Consumer<InternalRow> reader);
  }

  /** Empty if the query does more, and must be left to Spark. */
  static Optional<JavaRDD<Batch>> of(Dataset<Row> query) {
    try {
      SQLConf settings = query.sparkSession().sessionState().conf();
      return of(query.queryExecution().sparkPlan()).map(batches -> under(settings, batches));
    } catch (LinkageError e) {
      LOG.info("Reading rows and not column batches, on this release of Spark: {}", e.toString());
      return Optional.empty();
    }
  }

  /** As in Spark's own execution, tasks that rebuild a cache must see the session's settings. */
  @SuppressWarnings("unchecked") // the wrapper never looks at an element
  private static JavaRDD<Batch> under(SQLConf settings, JavaRDD<Batch> batches) {
    RDD<?> wrapped = new SQLExecutionRDD((RDD<InternalRow>) (RDD<?>) batches.rdd(), settings);
    return new JavaRDD<>((RDD<Batch>) wrapped, batches.classTag());
  }

  private static Batch cached(DefaultCachedBatch batch, BatchRows.Picks picks) {
    return (packer, reader) -> {
      if (!CachedVectors.pack(batch, picks, packer)) {
        BatchRows.of(batch, picks).forEachRemaining(reader);
      }
    };
  }

  private static Batch filled(ColumnarBatch batch, BatchRows.Picks picks) {
    return (packer, reader) -> BatchRows.of(batch, picks).forEachRemaining(reader);
  }

  private static Optional<JavaRDD<Batch>> of(SparkPlan plan) {
    SparkPlan leaf = plan instanceof ProjectExec project ? project.child() : plan;
    List<Attribute> wanted = new ArrayList<>();
    for (Object column :
        plan instanceof ProjectExec project ? list(project.projectList()) : list(plan.output())) {
      Attribute source = source((Expression) column);
      if (source == null) {
        return Optional.empty();
      }
      wanted.add(source);
    }
    if (leaf instanceof InMemoryTableScanExec scan && scan.predicates().isEmpty()) {
      InMemoryRelation cache = scan.relation();
      if (cache.cacheBuilder().serializer().getClass() == DefaultCachedBatchSerializer.class) {
        BatchRows.Picks picks = picks(wanted, list(cache.output()));
        return Optional.of(
            cache
                .cacheBuilder()
                .cachedColumnBuffers()
                .toJavaRDD()
                .map(batch -> cached((DefaultCachedBatch) batch, picks)));
      }
    }
    if (leaf instanceof FileSourceScanExec
        && leaf.supportsColumnar()
        && leaf.subqueries().isEmpty()) {
      BatchRows.Picks picks = picks(wanted, list(leaf.output()));
      return Optional.of(leaf.executeColumnar().toJavaRDD().map(batch -> filled(batch, picks)));
    }
    return Optional.empty();
  }

  /** The stored column that an expression gives as it is, or as doubles; otherwise null. */
  private static @Nullable Attribute source(Expression column) {
    if (column instanceof Alias alias) {
      return source(alias.child());
    }
    if (column instanceof Cast cast && cast.dataType().equals(DataTypes.DoubleType)) {
      return cast.child() instanceof Attribute stored && BatchRows.widens(stored.dataType())
          ? stored
          : null;
    }
    DataType type = column.dataType();
    boolean read =
        type.equals(DataTypes.DoubleType)
            || Features.isVector(type)
            || (type instanceof ArrayType array
                && array.elementType().equals(DataTypes.DoubleType));
    return read && column instanceof Attribute stored ? stored : null;
  }

  private static BatchRows.Picks picks(List<Attribute> wanted, List<Attribute> stored) {
    Map<Object, Integer> positions = new HashMap<>();
    for (int k = 0; k < stored.size(); k++) {
      positions.put(stored.get(k).exprId(), k);
    }
    int[] columns = new int[wanted.size()];
    DataType[] types = new DataType[wanted.size()];
    for (int k = 0; k < columns.length; k++) {
      columns[k] = Objects.requireNonNull(positions.get(wanted.get(k).exprId()));
      DataType type = wanted.get(k).dataType();
      types[k] = type instanceof UserDefinedType<?> defined ? defined.sqlType() : type;
    }
    return new BatchRows.Picks(columns, types);
  }

  private static <T> List<T> list(scala.collection.Seq<T> sequence) {
    List<T> list = new ArrayList<>();
    for (scala.collection.Iterator<T> each = sequence.iterator(); each.hasNext(); ) {
      list.add(each.next());
    }
    return list;
  }
}
