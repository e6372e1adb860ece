package cleave.examples.bench.structured;

/**
 * Random numbers as SQL expressions. Each depends on the seed, a stream and a key alone, so a table
 * is the same on any partitions.
 */
record Dice(int seed) {
  /** Streams are numbered below this. */
  private static final int STREAMS = 16;

  private static final long STEPS = 1L << 40;

  /** A number from U(from, to). The key is one or more SQL expressions. */
  String uniform(int stream, String key, double from, double to) {
    return "(pmod(xxhash64(%s, %s), %s) / %3$s * %sD + %sD)"
        .formatted(key, seed * STREAMS + stream, STEPS, to - from, from);
  }

  /** A whole number from the given tenth, 0 to 9, of the numbers below {@code count}. */
  String inTenth(int stream, String key, String tenth, long count) {
    String first = "((%s) * %sL DIV 10)".formatted(tenth, count);
    String end = "((%s + 1) * %sL DIV 10)".formatted(tenth, count);
    return "(%s + floor(%s * (%s - %1$s)))".formatted(first, uniform(stream, key, 0, 1), end);
  }
}
