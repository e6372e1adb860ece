package cleave.internal.conic.tables;

import cleave.core.InputException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.util.TypeUtils;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * An order in which keys tie if Spark SQL would join them: whatever the widths of their numbers,
 * and under their texts' collations.
 *
 * @param type a {@link #common} type of the keys
 */
public record KeyOrder(DataType type) implements Comparator<@Nullable Object>, Serializable {
  private static final List<DataType> WHOLE =
      List.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);
  private static final int LONG_DIGITS = 20;

  /** The type that holds keys of both types; {@code name} is the keys' column. */
  public static DataType common(DataType first, DataType second, String name) {
    DataType type = wider(first, second);
    if (type == null) {
      throw new InputException(
          ("the " + name + " keys are " + first.catalogString() + " in one table and ")
              + (second.catalogString() + " in another"));
    }
    return type;
  }

  /** Null if the types do not mix. */
  public static @Nullable DataType wider(DataType first, DataType second) {
    if (first instanceof StructType left && second instanceof StructType right) {
      return widerStruct(left.fields(), right.fields());
    }
    if (first.equals(second)) {
      return first;
    }
    if (WHOLE.contains(first) && WHOLE.contains(second)) {
      return WHOLE.get(Math.max(WHOLE.indexOf(first), WHOLE.indexOf(second)));
    }
    if (first instanceof StringType && second instanceof StringType) {
      return !collated(first) ? second : !collated(second) ? first : null;
    }
    if (exact(first) instanceof DecimalType left && exact(second) instanceof DecimalType right) {
      int scale = Math.max(left.scale(), right.scale());
      int digits = Math.max(left.precision() - left.scale(), right.precision() - right.scale());
      return digits + scale > DecimalType.MAX_PRECISION()
          ? null
          : DataTypes.createDecimalType(digits + scale, scale);
    }
    return null;
  }

  private static DataType exact(DataType type) {
    return WHOLE.contains(type) ? DataTypes.createDecimalType(LONG_DIGITS, 0) : type;
  }

  /** Fields of other names could be the same ones in another order, so they do not mix. */
  private static @Nullable DataType widerStruct(StructField[] left, StructField[] right) {
    if (left.length != right.length) {
      return null;
    }
    StructType struct = new StructType();
    for (int k = 0; k < left.length; k++) {
      DataType field = wider(left[k].dataType(), right[k].dataType());
      if (field == null || !left[k].name().equalsIgnoreCase(right[k].name())) {
        return null;
      }
      struct = struct.add(left[k].name(), field, left[k].nullable() || right[k].nullable());
    }
    return struct;
  }

  /** Whether keys of this type can be the same and yet be spelt differently. */
  public static boolean collated(DataType type) {
    return type instanceof StructType struct
        ? Arrays.stream(struct.fields()).anyMatch(field -> collated(field.dataType()))
        : type instanceof StringType && !type.equals(DataTypes.StringType);
  }

  boolean same(@Nullable Object first, @Nullable Object second) {
    return compare(first, second) == 0;
  }

  @Override
  public int compare(@Nullable Object first, @Nullable Object second) {
    return compare(type, first, second);
  }

  private static int compare(DataType type, @Nullable Object first, @Nullable Object second) {
    if (first == null || second == null) {
      return Boolean.compare(first != null, second != null);
    }
    if (type instanceof StructType struct) {
      int order = 0;
      for (int k = 0; order == 0 && k < struct.size(); k++) {
        order = compare(struct.apply(k).dataType(), ((Row) first).get(k), ((Row) second).get(k));
      }
      return order;
    }
    if (first instanceof Number left && second instanceof Number right) {
      return compareNumbers(left, right);
    }
    if (collated(type)) {
      return TypeUtils.getInterpretedOrdering(type)
          .compare(UTF8String.fromString((String) first), UTF8String.fromString((String) second));
    }
    @SuppressWarnings("unchecked") // texts, booleans, dates and times compare with their own kind
    Comparable<Object> comparable = (Comparable<Object>) first;
    return comparable.compareTo(second);
  }

  private static int compareNumbers(Number left, Number right) {
    if (left instanceof BigDecimal || right instanceof BigDecimal) {
      return decimal(left).compareTo(decimal(right));
    }
    return left instanceof Double || left instanceof Float
        ? Double.compare(left.doubleValue() + 0.0, right.doubleValue() + 0.0)
        : Long.compare(left.longValue(), right.longValue());
  }

  private static BigDecimal decimal(Number number) {
    return number instanceof BigDecimal exact ? exact : BigDecimal.valueOf(number.longValue());
  }
}
