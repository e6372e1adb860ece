package cleave.internal.conic.tables;

import cleave.core.InputException;
import cleave.internal.engine.BlockData;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.linear.sparse.Triplets;
import cleave.internal.number.Bounds;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The variables table on the driver, in the order of its keys. */
public final class Variables {
  private final SparkSession session;
  private final DataType type;
  private final List<Row> rows;
  private final KeyOrder order;
  private final Map<Object, Integer> indices;

  /** Collects and checks the table. */
  public Variables(Tables tables) {
    session = tables.variables().sparkSession();
    type = tables.variables().schema().apply(Tables.COLUMN).dataType();
    order = new KeyOrder(tables.columnType());
    indices = new TreeMap<>(order);
    rows = tables.variables().repartition(1).sortWithinPartitions(Tables.COLUMN).collectAsList();
    if (rows.isEmpty()) {
      throw new InputException("the variables table has no rows");
    }
    for (Row row : rows) {
      if (row.isNullAt(0)) {
        throw new InputException("the variables table has a null key");
      }
      String name = "the variable '" + row.get(0) + "'";
      if (indices.put(row.get(0), indices.size()) != null) {
        throw new InputException(name + " is listed twice");
      }
      if (row.isNullAt(1) || !Double.isFinite(row.getDouble(1))) {
        throw new InputException(name + " has the cost " + row.get(1));
      }
      if (!(row.getDouble(2) < Double.POSITIVE_INFINITY
          && row.getDouble(3) > Double.NEGATIVE_INFINITY)) {
        throw new InputException(name + " has the bounds " + row.get(2) + " and " + row.get(3));
      }
    }
  }

  public int count() {
    return rows.size();
  }

  public double[] costs() {
    return rows.stream().mapToDouble(row -> row.getDouble(1)).toArray();
  }

  /** Whether the other table has the same keys. */
  public boolean matches(Variables other) {
    return KeyOrder.wider(order.type(), other.order.type()) != null
        && count() == other.count()
        && IntStream.range(0, count())
            .allMatch(j -> order.same(rows.get(j).get(0), other.rows.get(j).get(0)));
  }

  /** Collects a table of (left, right, value) as a matrix. Repeated entries are summed. */
  public SparseMatrix matrix(@Nullable Dataset<Row> table) {
    Triplets entries = new Triplets();
    for (Row row : table == null ? List.<Row>of() : table.collectAsList()) {
      String place = "the quadratic table at '" + row.get(0) + "', '" + row.get(1) + "'";
      entries.add(index(row.get(0), place), index(row.get(1), place), finite(row, 2, place));
    }
    return entries.toMatrix(count(), count());
  }

  /** Collects a table of (column, value) as a vector, with 0 where it is silent. */
  public double[] vector(Dataset<Row> table) {
    KeyOrder.common(order.type(), table.schema().apply(0).dataType(), Tables.COLUMN);
    double[] values = new double[count()];
    for (Row row : table.collectAsList()) {
      String place = "the start table at '" + row.get(0) + "'";
      values[index(row.get(0), place)] = finite(row, 1, place);
    }
    return values;
  }

  private int index(@Nullable Object key, String place) {
    Integer index = key == null ? null : indices.get(key);
    if (index == null) {
      throw new InputException(place + ": there is no variable '" + key + "'");
    }
    return index;
  }

  private static double finite(Row row, int cell, String place) {
    if (row.isNullAt(cell) || !Double.isFinite(row.getDouble(cell))) {
      throw new InputException(place + ": the value is " + row.get(cell));
    }
    return row.getDouble(cell);
  }

  /** A table of (key, index). */
  Dataset<Row> numbering() {
    StructType schema = new StructType().add("key", type).add("index", DataTypes.IntegerType);
    return session.createDataFrame(
        IntStream.range(0, count())
            .mapToObj(j -> RowFactory.create(rows.get(j).get(0), j))
            .toList(),
        schema);
  }

  /** The finite bounds as rows without keys, then a free row, so that the block is never empty. */
  BlockData bounds() {
    KeyedPacker packer = new KeyedPacker(count(), false);
    for (int j : bounded()) {
      packer.add(j, 1);
      packer.endBounded(null, rows.get(j).getDouble(2), rows.get(j).getDouble(3));
    }
    packer.endBounded(null, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    return packer.build();
  }

  private int[] bounded() {
    return IntStream.range(0, count())
        .filter(
            j ->
                Double.isFinite(Bounds.lower(rows.get(j).getDouble(2)))
                    || Double.isFinite(Bounds.upper(rows.get(j).getDouble(3))))
        .toArray();
  }

  /** A table of (column, value, dual), given the duals of the rows of {@link #bounds}. */
  public Dataset<Row> results(double[] x, double[] boundDuals) {
    double[] sides = bounds().column(KeyedRows.SIDE);
    double[] duals = new double[count()];
    int row = 0;
    for (int j : bounded()) {
      duals[j] = boundDuals[row];
      row += sides[row + 1] == KeyedRows.TWIN ? 2 : 1;
    }
    StructType schema =
        new StructType()
            .add(Tables.COLUMN, type)
            .add(Tables.VALUE, DataTypes.DoubleType, false)
            .add("dual", DataTypes.DoubleType, false);
    return session.createDataFrame(
        IntStream.range(0, count())
            .mapToObj(j -> RowFactory.create(rows.get(j).get(0), x[j], duals[j]))
            .toList(),
        schema);
  }
}
