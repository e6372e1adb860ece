package cleave.internal.conic.tables.pieces;

import cleave.internal.conic.bordered.Part;
import cleave.internal.conic.bordered.PartBuilder;
import cleave.internal.conic.problem.DataChecks;
import cleave.internal.engine.BlockData;
import cleave.internal.primitive.IdIndex;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Makes a block's part from its facts, or the border's own, and checks that they fit together. */
final class PartReader {
  /** A piece's lines stay together, in an order that does not depend on how they arrived. */
  private static final Comparator<Heading> LINES =
      (left, right) ->
          left.label() != right.label()
              ? Long.compare(left.label(), right.label())
              : left.id() != right.id()
                  ? Long.compare(left.id(), right.id())
                  : Integer.compare(left.fact().firstCheck(), right.fact().firstCheck());

  private static final Comparator<Facts> MEMBERS =
      Comparator.comparingLong(Facts::second)
          .thenComparingDouble(member -> member.number(ConeReader.CHECK))
          .thenComparingDouble(member -> member.number(ConeReader.POSITION));

  private final double sign;
  private final IdIndex columns;
  private final IdIndex rows;
  private final List<Heading> variableHeadings = new ArrayList<>();
  private final List<Heading> rowHeadings = new ArrayList<>();
  private final List<Facts> members = new ArrayList<>();
  private int entries;
  private long fingerprint;
  private final int sharedColumns;
  private final int sharedRows;
  private int firstInCone;

  /** A line's fact, with what it is sorted by close at hand. */
  private record Heading(long label, long id, Facts fact) {}

  private PartReader(List<long[]> batches, List<LineKeys> shared, double sign) {
    this.sign = sign;
    forEach(batches, this::note);
    columns = new IdIndex(variableHeadings.size());
    rows = new IdIndex(rowHeadings.size() + members.size());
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
    PartReader reader = new PartReader(batches, shared, sign);
    try {
      return BlockData.holding(reader.read(batches), reader.fingerprint);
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
    List<Facts> variables = inOrder(variableHeadings);
    List<Facts> constraints = inOrder(rowHeadings);
    members.sort(MEMBERS);
    int n = sharedColumns + variables.size();
    firstInCone = sharedRows + constraints.size();
    PartBuilder part =
        new PartBuilder(n, firstInCone + members.size(), sharedColumns, sharedRows, entries);
    for (Facts variable : variables) {
      int j = declare(columns, variable);
      part.setBounds(j, variable.number(0), variable.number(1));
      part.setCost(j, sign * variable.number(2));
    }
    List<Facts> all = Stream.concat(constraints.stream(), members.stream()).toList();
    for (Facts row : all) {
      int i = declare(rows, row);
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

  private void note(Facts fact) {
    fingerprint += fact.fingerprint();
    switch (fact.kind()) {
      case VARIABLE -> variableHeadings.add(new Heading(fact.label(), fact.first(), fact.copy()));
      case CONSTRAINT -> rowHeadings.add(new Heading(fact.label(), fact.first(), fact.copy()));
      case MEMBER -> members.add(fact.copy());
      case ENTRY -> entries++;
      default -> {}
    }
  }

  private static List<Facts> inOrder(List<Heading> headings) {
    headings.sort(LINES);
    return headings.stream().map(Heading::fact).toList();
  }

  private static int declare(IdIndex lines, Facts heading) {
    int number = lines.size();
    if (lines.add(heading.first(), heading.firstCheck()) != number) {
      throw heading.kind() == Facts.Kind.VARIABLE
          ? new TableFault("the variable ", heading.first(), " is listed twice")
          : TableFault.inRow(heading.first(), "it is listed twice");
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
