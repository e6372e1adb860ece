package cleave.internal.format.conic;

import cleave.core.InputException;
import cleave.internal.format.text.TextLines;
import cleave.internal.number.Bounds;
import cleave.internal.run.Progress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The lines of a problem file, with the numbers, limits and warnings that all formats share. */
final class Source {
  /** The most rows, and the most columns, of a problem in a file. */
  static final int MAX_DIMENSION = 100_000_000;

  /** The least memory that any method needs for a row or a column. */
  private static final int BYTES_PER_DIMENSION = 200;

  /** A bound or right-hand side of this magnitude or more is infinite. */
  static final double HUGE = Bounds.INFINITE;

  private final TextLines lines;
  private final boolean relax;
  private final Map<String, String> warnings = new LinkedHashMap<>();
  private final Deque<String> pushedBack = new ArrayDeque<>();
  private long pointed;

  Source(TextLines lines, boolean relax) {
    this.lines = lines;
    this.relax = relax;
  }

  /** The next line that is not blank, or null at the end. */
  @Nullable String next() {
    String line = pushedBack.poll();
    while (line == null || line.isBlank()) {
      Progress.checkInterrupt();
      line = lines.next();
      if (line == null) {
        return null;
      }
    }
    return line;
  }

  /** Has the line read again, after any that were pushed back before it. */
  void pushBack(String line) {
    pushedBack.add(line);
  }

  /** The number of the last line that was read. */
  long lastLine() {
    return lines.number();
  }

  /** From now on, errors and warnings name this line and not the last that was read. */
  void pointAt(long line) {
    pointed = line;
  }

  /** The line that an error would name. */
  long line() {
    return Math.max(1, pointed > 0 ? pointed : lines.number());
  }

  /** Splits at white space and at any of the extra separators. */
  static List<String> fields(String line, String separators) {
    List<String> fields = new ArrayList<>(6);
    int start = -1;
    for (int i = 0; i <= line.length(); i++) {
      char c = i < line.length() ? line.charAt(i) : ' ';
      boolean separates = c <= ' ' || c == '\u00a0' || separators.indexOf(c) >= 0;
      if (separates && start >= 0) {
        fields.add(line.substring(start, i));
        start = -1;
      } else if (!separates && start < 0) {
        start = i;
      }
    }
    return fields;
  }

  /** A decimal number, with E or Fortran's D, or a spelled-out infinity; otherwise NaN. */
  static double parse(String text) {
    boolean plain = !text.isEmpty();
    for (int i = 0; plain && i < text.length(); i++) {
      char c = text.charAt(i);
      plain = (c >= '0' && c <= '9') || "+-.eEdD".indexOf(c) >= 0;
    }
    if (!plain) {
      return switch (text.toLowerCase(Locale.ROOT)) {
        case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
        case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
        default -> Double.NaN;
      };
    }
    try {
      return Double.parseDouble(text.replace('d', 'e').replace('D', 'e'));
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  /** A bound or right-hand side; NaN if the text is no number. */
  static double limit(String text) {
    double value = parse(text);
    return Math.abs(value) >= HUGE ? value * Double.POSITIVE_INFINITY : value;
  }

  void requireSatisfiable(String name, double lower, double upper) {
    if (lower == Double.POSITIVE_INFINITY || upper == Double.NEGATIVE_INFINITY) {
      throw error(TextLines.quote(name) + " is required to be infinite");
    }
  }

  double finite(String text) {
    double value = parse(text);
    if (!Double.isFinite(value)) {
      throw error("expected a finite number, not " + TextLines.quote(text));
    }
    return value;
  }

  /** A whole number in a closed range. */
  int integer(String text, long least, long most, String what) {
    double value = parse(text);
    if (value != Math.rint(value)) {
      throw error("expected a whole number for " + what + ", not " + TextLines.quote(text));
    }
    if (value < least || value > most) {
      String rule = most < least ? "none is declared" : "it must be " + least + " to " + most;
      throw error(what + " is " + TextLines.quote(text) + ", but " + rule);
    }
    return (int) value;
  }

  /** Refuses a declared size before anything of that size is allocated. */
  void requireRoom(long rows, long columns) {
    String size = rows + " rows and " + columns + " columns";
    if (Math.max(rows, columns) > MAX_DIMENSION) {
      throw error(size + " pass the limit of " + MAX_DIMENSION);
    }
    long memory = Runtime.getRuntime().maxMemory();
    if ((rows + columns) * BYTES_PER_DIMENSION > memory) {
      throw error(size + " do not fit the driver's " + (memory >> 20) + " MiB of memory");
    }
  }

  /** Refuses an integer variable unless the caller asked for the relaxation. */
  void integerVariable(String name) {
    if (!relax) {
      throw error(
          TextLines.quote(name)
              + " is an integer variable; give --relax to solve the continuous relaxation");
    }
  }

  /** Notes a reading that other programs may not share, once for each rule. */
  void warn(String rule) {
    warnings.computeIfAbsent(rule, key -> lines.name() + ", line " + line() + ": " + key);
  }

  /** The same for something that was noticed after its line. */
  void warnOfFile(String rule) {
    warnings.putIfAbsent(rule, lines.name() + ": " + rule);
  }

  List<String> warnings() {
    return List.copyOf(warnings.values());
  }

  InputException error(String cause) {
    return lines.error(line(), cause);
  }

  String name() {
    return lines.name();
  }
}
