package cleave.internal.conic.tables;

import cleave.cone.Cone;
import cleave.core.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The cones that a table can name. */
public enum ConeKind {
  SECOND_ORDER,
  ROTATED,
  SEMIDEFINITE,
  EXPONENTIAL,
  POWER,
  BOX;

  private static final String DUAL = "dual-";
  private static final List<ConeKind> ALL = List.of(values());

  /** A number from 0 for a name such as {@code second-order} or {@code dual-power}. */
  public static int code(String name) {
    String plain = name.toLowerCase(Locale.ROOT).replace('_', '-');
    boolean dual = plain.startsWith(DUAL);
    int index = labels().indexOf(dual ? plain.substring(DUAL.length()) : plain);
    if (index < 0) {
      throw new InputException(
          "the kind '"
              + name
              + "' is not one of "
              + labels()
              + ", with or without 'dual-' before it");
    }
    return 2 * index + (dual ? 1 : 0);
  }

  private static List<String> labels() {
    return ALL.stream()
        .map(kind -> kind.name().toLowerCase(Locale.ROOT).replace('_', '-'))
        .toList();
  }

  /** The cone of a code, given the bounds of all its rows. */
  public static Cone cone(int code, double exponent, double[] lower, double[] upper) {
    int size = lower.length;
    Cone cone =
        switch (ALL.get(code / 2)) {
          case SECOND_ORDER -> Cone.secondOrder(size);
          case ROTATED -> Cone.rotated(size);
          case SEMIDEFINITE -> Cone.semidefinite((int) Math.sqrt(2.0 * size));
          case EXPONENTIAL -> Cone.exponential();
          case POWER -> Cone.power(exponent);
          case BOX ->
              Cone.box(Arrays.copyOfRange(lower, 1, size), Arrays.copyOfRange(upper, 1, size));
        };
    if (cone.size() != size) {
      throw new InputException("it has " + size + " rows, where " + cone + " takes " + cone.size());
    }
    return code % 2 == 1 ? cone.dual() : cone;
  }
}
