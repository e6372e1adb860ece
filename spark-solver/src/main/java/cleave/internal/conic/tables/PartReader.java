package cleave.internal.conic.tables;

import cleave.internal.conic.bordered.Part;
import cleave.internal.conic.bordered.PartBuilder;
import cleave.internal.conic.problem.DataChecks;
import cleave.internal.engine.BlockData;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Makes a block's part from its facts, or the border's own, and checks that they fit together. */
final class PartReader {
  /** A piece's lines stay together, in an order that does not depend on how they arrived. */
  private static final Comparator<Facts> LINES =
      Comparator.comparingLong(Facts::label)
          .thenComparingLong(Facts::first)
          .thenComparingInt(Facts::firstCheck);

  private static final Comparator<Facts> MEMBERS =
      Comparator.comparingLong(Facts::second)
          .thenComparingDouble(member -> member.number(ConeReader.CHECK))
          .thenComparingDouble(member -> member.number(ConeReader.POSITION));

  private final double sign;
  private final IdIndex columns = new IdIndex();
  private final IdIndex rows = new IdIndex();
  private final int sharedColumns;
  private final int sharedRows;
  private int firstInCone;

  private PartReader(List<LineKeys> shared, double sign) {
    this.sign = sign;
    for (LineKeys keys : shared) {
      for (int k = 0; k < keys.size(); k++) {
        (KeyIds.Space.of(keys.ids()[k]) == KeyIds.Space.ROW ? rows : columns)
            .add(keys.ids()[k], keys.checks()[k]);
      }
    }
    sharedColumns = columns.size();
    sharedRows = rows.size();
  }

  /** A block that holds a {@link KeyedPart}, or else a {@link TableFault}. */
  static BlockData read(Iterator<long[]> arrived, List<LineKeys> shared, double sign) {
    List<long[]> batches = new ArrayList<>();
    arrived.forEachRemaining(batches::add);
    long[] fingerprint = {0};
    forEach(batches, fact -> fingerprint[0] += fact.fingerprint());
    try {
      return BlockData.holding(new PartReader(shared, sign).read(batches), fingerprint[0]);
    } catch (TableFault fault) {
      return BlockData.holding(fault, 0);
    }
  }

  private static void forEach(List<long[]> batches, Consumer<Facts> visitor) {
    for (long[] batch : batches) {
      for (Facts fact = Facts.labelled(batch); fact.next(); ) {
        visitor.accept(fact);
      }
    }
  }

  private KeyedPart read(List<long[]> batches) {
    List<Facts> variables = headings(batches, Facts.Kind.VARIABLE, LINES);
    List<Facts> constraints = headings(batches, Facts.Kind.CONSTRAINT, LINES);
    List<Facts> members = headings(batches, Facts.Kind.MEMBER, MEMBERS);
    int n = sharedColumns + variables.size();
    firstInCone = sharedRows + constraints.size();
    PartBuilder part = new PartBuilder(n, firstInCone + members.size(), sharedColumns, sharedRows);
    for (Facts variable : variables) {
      int j =
          declare(
              columns,
              variable,
              () -> new TableFault("the variable ", variable.first(), " is listed twice"));
      part.setBounds(j, variable.number(0), variable.number(1));
      part.setCost(j, sign * variable.number(2));
    }
    List<Facts> all = Stream.concat(constraints.stream(), members.stream()).toList();
    for (Facts row : all) {
      int i = declare(rows, row, () -> TableFault.inRow(row.first(), "it is listed twice"));
      boolean linear = i < firstInCone;
      part.setBounds(
          n + i,
          row.number(linear ? 0 : ConeReader.OFFSET),
          row.number(linear ? 1 : ConeReader.OFFSET));
    }
    ConeReader.cones(members).forEach(part::addCone);
    forEach(batches, fact -> add(fact, part));
    Part built = part.build(p -> DataChecks.symmetric(p, sign, this::asymmetry));
    built
        .a()
        .forEach(
            (i, j, value) -> {
              if (!Double.isFinite(value)) {
                throw TableFault.inRow(rows.id(i), "its repeated coefficients add up to infinity");
              }
            });
    return new KeyedPart(built, LineKeys.of(variables), LineKeys.of(all));
  }

  private static List<Facts> headings(
      List<long[]> batches, Facts.Kind kind, Comparator<Facts> order) {
    List<Facts> found = new ArrayList<>();
    forEach(
        batches,
        fact -> {
          if (fact.kind() == kind) {
            found.add(fact.copy());
          }
        });
    found.sort(order);
    return found;
  }

  private static int declare(IdIndex lines, Facts heading, Supplier<TableFault> twice) {
    int number = lines.size();
    if (lines.add(heading.first(), heading.firstCheck()) != number) {
      throw twice.get();
    }
    return number;
  }

  private void add(Facts fact, PartBuilder part) {
    switch (fact.kind()) {
      case ENTRY -> {
        int i = rows.find(fact.first(), fact.firstCheck());
        int j = columns.find(fact.second(), fact.secondCheck());
        if (j < 0) {
          throw new TableFault("the row ", fact.first(), ": there is no variable ", fact.second());
        }
        if (i < 0) {
          throw TableFault.inRow(
              fact.first(), "it has coefficients, but is in neither the constraints nor the cones");
        }
        part.addEntry(i, j, i < firstInCone ? fact.number(0) : -fact.number(0));
      }
      case QUADRATIC -> {
        int left = columns.find(fact.first(), fact.firstCheck());
        int right = columns.find(fact.second(), fact.secondCheck());
        if (left < 0 || right < 0) {
          throw new TableFault(
              "the quadratic table at ",
              fact.first(),
              ", ",
              fact.second(),
              ": there is no variable ",
              left < 0 ? fact.first() : fact.second());
        }
        part.addQuadratic(left, right, fact.number(0));
      }
      case START, RESUME -> start(fact, part);
      case VARIABLE, CONSTRAINT, MEMBER -> {}
    }
  }

  private void start(Facts fact, PartBuilder part) {
    int j = columns.find(fact.first(), fact.firstCheck());
    int i = rows.find(fact.first(), fact.firstCheck());
    if (j >= 0 || i >= 0) {
      part.setStart(j >= 0 ? j : columns.size() + i, fact.number(0), fact.number(1));
    } else if (fact.kind() == Facts.Kind.START) {
      throw new TableFault(
          "the start table at ", fact.first(), ": there is no variable ", fact.first());
    }
  }

  private TableFault asymmetry(int left, int right) {
    return new TableFault(
        "P is not symmetric at ",
        columns.id(left),
        ", ",
        columns.id(right),
        "; give both triangles");
  }
}
