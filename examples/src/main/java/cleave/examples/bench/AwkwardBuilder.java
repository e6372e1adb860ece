package cleave.examples.bench;

import cleave.ConicProblem;
import cleave.cone.Cone;
import cleave.core.Status;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plants x and duals that meet the optimality conditions exactly, and derives b and c from them. An
 * infeasible twin gets a row that a combination of the others rules out by a little. An unbounded
 * one gets a column that undoes a combination of the others, a little more cheaply. Where such a
 * combination takes in a curved cone, which holds only to the tolerance, it misses by more.
 */
final class AwkwardBuilder {
  private static final BigDecimal ZERO = BigDecimal.ZERO;

  private static final BigDecimal CURVED_MARGIN = new BigDecimal("0.01"); // of a cone's terms
  private static final int PADDING = 150; // equations, each with two columns and two rows

  private final AwkwardShape shape;
  private final SplittableRandom random;
  private final int kind;
  private final boolean degenerate;
  private final List<Variable> variables = new ArrayList<>();
  private final List<Constraint> rows = new ArrayList<>();

  /** Each cone's rows. Their upper bounds are b. */
  private final Map<AwkwardCone, List<Constraint>> cones = new LinkedHashMap<>();

  /** The decimal places to which the two most nearly parallel rows agree. */
  private int nearness;

  /** P is the sum of these vectors' outer products. */
  private final List<BigDecimal[]> factors = new ArrayList<>();

  /** A value with its bounds, null where there is none, and its dual: positive at the upper. */
  private static class Bounded {
    BigDecimal value = ZERO;
    @Nullable BigDecimal lower;
    @Nullable BigDecimal upper;
    BigDecimal dual = ZERO;
  }

  private static final class Variable extends Bounded {
    BigDecimal cost = ZERO;
    boolean timestamp;
  }

  private static final class Constraint extends Bounded {
    BigDecimal[] entries = {};
  }

  AwkwardBuilder(int seed, AwkwardShape shape) {
    this.shape = shape;
    random = new SplittableRandom(seed);
    kind = seed % 5;
    degenerate = random.nextInt(3) == 0;
  }

  AwkwardProblem build() {
    int n = random.nextInt(2, random.nextInt(4) == 0 ? 40 : 12);
    boolean timestamps = random.nextInt(4) == 0;
    for (int j = 0; j < n; j++) {
      Variable variable = new Variable();
      variable.timestamp = timestamps && j % 2 == 0;
      variable.value = random.nextInt(3) == 0 ? ZERO : number(1, 99, -1);
      variable.value =
          variable.timestamp
              ? number(0, 9999, 0).add(BigDecimal.valueOf(1_700_000_000))
              : variable.value;
      bound(variable);
      variables.add(variable);
    }
    for (int i = random.nextInt(1, n + n / 2 + 2); i > 0; i--) {
      addRow(entries());
    }
    for (int k = random.nextInt(3) == 0 ? random.nextInt(1, n + 1) : 0; k > 0; k--) {
      factors.add(
          variables.stream()
              .map(v -> v.timestamp || random.nextInt(n) > 2 ? ZERO : signed(1, 9, 0))
              .toArray(BigDecimal[]::new));
    }
    for (int k = shape.curved ? random.nextInt(1, 4) : 0; k > 0; k--) {
      addCone(AwkwardCone.draw(random));
    }
    double optimum = price();
    if (kind == 3) {
      contradict();
    } else if (kind == 4) {
      addRay();
    }
    Status status = kind == 3 ? Status.INFEASIBLE : kind == 4 ? Status.UNBOUNDED : Status.OPTIMAL;
    return new AwkwardProblem(
        rounded(random.nextInt(3) > 0), status, kind < 3 ? optimum : Double.NaN);
  }

  /** A plain row, or one with a big M, a trace coefficient, a gap in time, or a near twin. */
  private BigDecimal[] entries() {
    int n = variables.size();
    BigDecimal[] entries = new BigDecimal[n + 1];
    Arrays.setAll(
        entries,
        j ->
            j < n && !variables.get(j).timestamp && random.nextInt(n) < 3
                ? signed(1, 99, -1)
                : ZERO);
    int j = random.nextInt(n);
    switch (variables.get(j).timestamp ? 0 : random.nextInt(1, 9)) {
      case 0 -> {
        entries[2 * random.nextInt((n + 1) / 2)] = BigDecimal.ONE.negate();
        entries[j] = BigDecimal.ONE;
      }
      case 1 -> entries[j] = signed(1, 1, random.nextInt(4, 8));
      case 2 -> entries[j] = signed(1, 9, -random.nextInt(5, 10));
      case 3 -> {
        entries = rows.isEmpty() ? entries : rows.get(random.nextInt(rows.size())).entries.clone();
        int places = random.nextInt(5, 10);
        entries[j] =
            entries[j].add(entries[j].abs().max(BigDecimal.ONE).multiply(signed(1, 9, -places)));
        nearness = Math.max(nearness, places);
      }
      default -> entries[j] = signed(1, 9, 0);
    }
    return entries;
  }

  private void addRow(BigDecimal[] entries) {
    Constraint row = new Constraint();
    row.entries = entries;
    row.value = dot(entries);
    bound(row);
    rows.add(row);
  }

  /** Most rows hold one or two variables; a few are constant or have a trace coefficient. */
  private void addCone(AwkwardCone cone) {
    List<Constraint> members = new ArrayList<>();
    for (int i = 0; i < cone.cone().size(); i++) {
      Constraint row = new Constraint();
      row.entries = new BigDecimal[variables.size() + 1];
      Arrays.fill(row.entries, ZERO);
      for (int k = random.nextInt(8) == 0 ? 0 : random.nextInt(1, 3); k > 0; k--) {
        int j = random.nextInt(variables.size());
        row.entries[j] =
            variables.get(j).timestamp ? ZERO : signed(1, 9, random.nextInt(12) == 0 ? -6 : 0);
      }
      row.value = dot(row.entries);
      row.upper = row.value.add(BigDecimal.valueOf(cone.slack()[i]));
      row.dual = BigDecimal.valueOf(cone.dual()[i]);
      members.add(row);
    }
    cones.put(cone, members);
  }

  private List<Constraint> allRows() {
    return Stream.concat(rows.stream(), cones.values().stream().flatMap(List::stream)).toList();
  }

  /** Draws bounds around the value, and a dual that suits them. */
  private void bound(Bounded entry) {
    BigDecimal pull = degenerate && random.nextInt(3) == 0 ? ZERO : number(1, 99, -1);
    int side = random.nextInt(8);
    entry.lower = random.nextBoolean() ? null : entry.value.subtract(room());
    entry.upper = random.nextBoolean() ? null : entry.value.add(room());
    if (side < 2 || (side == 2 && entry instanceof Constraint)) {
      entry.lower = entry.value;
      entry.upper = side == 2 ? entry.value : entry.upper;
      entry.dual = pull.negate();
    } else if (side == 3 || (side == 4 && entry instanceof Constraint)) {
      entry.upper = entry.value;
      entry.lower = side == 4 ? entry.value : entry.lower;
      entry.dual = pull;
    }
  }

  /** Nearly parallel rows magnify the rounding to doubles, which must not change the answer. */
  private BigDecimal little() {
    return number(1, 9, -Math.min(random.nextInt(3, 9), 13 - nearness));
  }

  private BigDecimal room() {
    return number(1, 99, random.nextInt(8) == 0 ? 5 : 0);
  }

  /** Sets c = −(Px + A'y + z), and returns the objective. */
  private double price() {
    BigDecimal objective = ZERO;
    for (int j = 0; j < variables.size(); j++) {
      Variable variable = variables.get(j);
      BigDecimal curved = ZERO;
      for (BigDecimal[] factor : factors) {
        curved = curved.add(factor[j].multiply(dot(factor)));
      }
      BigDecimal pull = variable.dual.add(curved);
      for (Constraint row : allRows()) {
        pull = pull.add(row.entries[j].multiply(row.dual));
      }
      variable.cost = pull.negate();
      objective =
          objective.add(
              variable.value.multiply(variable.cost.add(curved.multiply(new BigDecimal("0.5")))));
    }
    return objective.doubleValue();
  }

  /** Asks a combination of rows and bounds to exceed what they allow together. */
  private void contradict() {
    Constraint twin = new Constraint();
    twin.entries = new BigDecimal[variables.size() + 1];
    Arrays.fill(twin.entries, ZERO);
    variables.get(0).upper = variables.get(0).value;
    twin.entries[0] = BigDecimal.ONE;
    BigDecimal most = variables.get(0).value;
    BigDecimal terms = most.abs().add(BigDecimal.ONE);
    for (Constraint row : rows) {
      if (row.dual.signum() != 0 && random.nextInt(rows.size()) < 4) {
        BigDecimal weight = number(1, 9, 0).multiply(BigDecimal.valueOf(row.dual.signum()));
        most = most.add(weight.multiply(row.value));
        for (int j = 0; j < variables.size(); j++) {
          twin.entries[j] = twin.entries[j].add(weight.multiply(row.entries[j]));
          terms = terms.add(weight.multiply(row.entries[j]).multiply(variables.get(j).value).abs());
        }
      }
    }
    if (shape.curved && random.nextInt(3) == 0) {
      for (Constraint row : cones.values().iterator().next()) {
        BigDecimal own = row.value.abs().add(BigDecimal.TEN).multiply(row.dual.abs());
        most = most.add(row.dual.multiply(row.value)).add(own.multiply(CURVED_MARGIN));
        Arrays.setAll(twin.entries, j -> twin.entries[j].add(row.dual.multiply(row.entries[j])));
      }
    }
    twin.lower = most.add(terms.multiply(little()));
    rows.add(twin);
  }

  /** Frees some columns upwards, and adds one that is minus their combination. */
  private void addRay() {
    int n = variables.size();
    Variable twin = new Variable();
    twin.lower = ZERO;
    factors.replaceAll(factor -> Arrays.copyOf(factor, n + 1));
    factors.forEach(factor -> factor[n] = ZERO);
    BigDecimal terms = BigDecimal.ONE;
    for (int j = 0; j < n; j++) {
      if (j == 0 || random.nextInt(n) < 2) {
        BigDecimal weight = number(1, 9, 0);
        int column = j;
        variables.get(j).upper = null;
        twin.cost = twin.cost.subtract(weight.multiply(variables.get(j).cost));
        terms = terms.add(weight.multiply(variables.get(j).cost).abs());
        Stream.concat(factors.stream(), allRows().stream().map(row -> row.entries))
            .forEach(line -> line[n] = line[n].subtract(weight.multiply(line[column])));
      }
    }
    if (shape.curved && random.nextInt(3) == 0) {
      for (Constraint row : cones.values().iterator().next()) {
        row.entries[n] = row.entries[n].subtract(Objects.requireNonNull(row.upper)).add(row.value);
      }
      twin.cost = twin.cost.subtract(terms.add(BigDecimal.TEN).multiply(CURVED_MARGIN));
    }
    twin.cost = twin.cost.subtract(terms.multiply(little()));
    variables.add(twin);
  }

  /** The problem in doubles, with rows and columns in units from 1e-6 to 1e6 if it is scaled. */
  private ConicProblem rounded(boolean scaled) {
    int n = variables.size();
    int[] units = IntStream.range(0, n).map(j -> scaled ? random.nextInt(-6, 7) : 0).toArray();
    double[][] p = new double[width()][width()];
    for (int j = 0; j < n; j++) {
      for (int k = 0; k < n; k++) {
        BigDecimal entry = ZERO;
        for (BigDecimal[] factor : factors) {
          entry = entry.add(factor[j].multiply(factor[k]));
        }
        p[j][k] = shifted(entry, units[j] + units[k], 0);
      }
    }
    ConicProblem problem =
        ConicProblem.minimize(each(j -> shifted(variables.get(j).cost, units[j], 0), 0))
            .withQuadratic(p)
            .withBounds(
                each(
                    j -> shifted(variables.get(j).lower, -units[j], Double.NEGATIVE_INFINITY),
                    Double.NEGATIVE_INFINITY),
                each(
                    j -> shifted(variables.get(j).upper, -units[j], Double.POSITIVE_INFINITY),
                    Double.POSITIVE_INFINITY));
    for (Constraint row : rows) {
      int unit = scaled ? random.nextInt(-6, 7) : 0;
      boolean equality =
          row.upper != null && row.lower != null && row.upper.compareTo(row.lower) == 0;
      for (int sign : equality ? new int[] {1} : new int[] {1, -1}) {
        double bound = shifted(sign > 0 ? row.upper : row.lower, unit, Double.NaN);
        if (!Double.isNaN(bound)) {
          double[][] a = {each(j -> sign * shifted(row.entries[j], unit + units[j], 0), 0)};
          problem =
              problem.subjectTo(
                  a, new double[] {sign * bound}, equality ? Cone.zero(1) : Cone.nonNegative(1));
        }
      }
    }
    for (Map.Entry<AwkwardCone, List<Constraint>> cone : cones.entrySet()) {
      int unit = scaled ? random.nextInt(-6, 7) : 0;
      problem =
          problem.subjectTo(
              cone.getValue().stream()
                  .map(row -> each(j -> shifted(row.entries[j], unit + units[j], 0), 0))
                  .toArray(double[][]::new),
              cone.getValue().stream().mapToDouble(row -> shifted(row.upper, unit, 0)).toArray(),
              cone.getKey().cone());
    }
    return shape.padded ? padded(problem) : problem;
  }

  /** Adds the least absolute error of equations that can all be met, which is 0. */
  private ConicProblem padded(ConicProblem problem) {
    int first = variables.size();
    double[] costs = problem.costs();
    double[][] a = new double[2 * PADDING][width()];
    double[] b = new double[2 * PADDING];
    for (int k = 0; k < PADDING; k++) {
      costs[first + PADDING + k] = random.nextInt(1, 10);
      for (int offset : new int[] {0, 1, 7}) {
        int entry = offset == 0 ? 9 : random.nextInt(1, 5);
        a[k][first + (k + offset) % PADDING] = entry;
        a[PADDING + k][first + (k + offset) % PADDING] = -entry;
      }
      a[k][first + PADDING + k] = -1;
      a[PADDING + k][first + PADDING + k] = -1;
      b[k] = random.nextInt(-99, 100);
      b[PADDING + k] = -b[k];
    }
    return problem.withCosts(costs).subjectTo(a, b, Cone.nonNegative(b.length));
  }

  private int width() {
    return variables.size() + (shape.padded ? 2 * PADDING : 0);
  }

  private double[] each(IntToDoubleFunction value, double padding) {
    return IntStream.range(0, width())
        .mapToDouble(j -> j < variables.size() ? value.applyAsDouble(j) : padding)
        .toArray();
  }

  private static double shifted(@Nullable BigDecimal value, int places, double absent) {
    return value == null ? absent : value.scaleByPowerOfTen(places).doubleValue();
  }

  private BigDecimal dot(BigDecimal[] entries) {
    return IntStream.range(0, variables.size())
        .mapToObj(j -> entries[j].multiply(variables.get(j).value))
        .reduce(ZERO, BigDecimal::add);
  }

  private BigDecimal number(int least, int most, int exponent) {
    return BigDecimal.valueOf(random.nextInt(least, most + 1), -exponent);
  }

  private BigDecimal signed(int least, int most, int exponent) {
    return random.nextBoolean()
        ? number(least, most, exponent)
        : number(least, most, exponent).negate();
  }
}
