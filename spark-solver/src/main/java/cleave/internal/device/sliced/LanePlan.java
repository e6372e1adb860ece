package cleave.internal.device.sliced;

import static cleave.internal.device.sliced.Tile.LANES;

import java.util.Arrays;

/**
 * Deals a tile's rows to lanes, longest first. A row of more than about twice the mean length is
 * cut into several, so that the padding of the whole tile is at most 16 mean rows and a few steps.
 */
final class LanePlan {
  /** The row of each lane, counted from the band's first. */
  final char[] rows;

  /** The step at which each slice starts, and their total. */
  final int[] steps;

  private final int firstRow;
  private final int[] starts;
  private final int[] lengths;

  /** Plans the rows from {@code firstRow} on, whose entries begin at {@code rowStarts}. */
  LanePlan(int[] rowStarts, int firstRow) {
    this.firstRow = firstRow;
    int count = rowStarts.length - 1;
    int longest = 2 * (rowStarts[count] / Math.max(count, 2 * LANES)) + LANES;
    int[] next = new int[longest + 1];
    for (int i = 0; i < count; i++) {
      for (int left = rowStarts[i + 1] - rowStarts[i]; left > 0; left -= longest) {
        next[Math.min(left, longest)]++;
      }
    }
    int used = longestFirst(next);
    this.rows = new char[(used + LANES - 1) / LANES * LANES];
    this.starts = new int[rows.length];
    this.lengths = new int[rows.length];
    Arrays.fill(rows, (char) firstRow);
    for (int i = 0; i < count; i++) {
      for (int start = rowStarts[i]; start < rowStarts[i + 1]; start += longest) {
        int length = Math.min(rowStarts[i + 1] - start, longest);
        int lane = next[length]++;
        rows[lane] = (char) (firstRow + i);
        starts[lane] = start;
        lengths[lane] = length;
      }
    }
    this.steps = new int[rows.length / LANES + 1];
    for (int slice = 0; slice < steps.length - 1; slice++) {
      steps[slice + 1] = steps[slice] + lengths[LANES * slice];
    }
  }

  /** Turns the count of each length into its first lane, and returns the number of lanes. */
  private static int longestFirst(int[] counts) {
    int used = 0;
    for (int length = counts.length - 1; length > 0; length--) {
      int count = counts[length];
      counts[length] = used;
      used += count;
    }
    return used;
  }

  /** Each lane pads with a slot of its own, so that no sum waits for another. */
  char[] interleave(char[] slots) {
    char[] sliced = new char[LANES * steps[steps.length - 1]];
    forEachRun(
        (from, to, place) -> {
          for (int k = from; k < to; k++) {
            sliced[place + LANES * (k - from)] = slots[k];
          }
        });
    for (int lane = 0; lane < rows.length; lane++) {
      int end = LANES * steps[lane / LANES + 1];
      for (int place = place(lane) + LANES * lengths[lane]; place < end; place += LANES) {
        sliced[place] = (char) (lane % LANES);
      }
    }
    return sliced;
  }

  float[] floats(double[] values) {
    float[] sliced = new float[LANES * steps[steps.length - 1]];
    forEachRun(
        (from, to, place) -> {
          for (int k = from; k < to; k++) {
            sliced[place + LANES * (k - from)] = (float) values[k];
          }
        });
    return sliced;
  }

  double[] doubles(double[] values) {
    double[] sliced = new double[LANES * steps[steps.length - 1]];
    forEachRun(
        (from, to, place) -> {
          for (int k = from; k < to; k++) {
            sliced[place + LANES * (k - from)] = values[k];
          }
        });
    return sliced;
  }

  /** Gives each lane its row's value, and 0 if it is all padding. */
  double[] ofLanes(double[] ofRows) {
    double[] values = new double[rows.length];
    for (int lane = 0; lane < rows.length; lane++) {
      values[lane] = lengths[lane] == 0 ? 0 : ofRows[rows[lane] - firstRow];
    }
    return values;
  }

  /**
   * Each lane of a slice begins at another eighth of its row, and wraps round. Rows often have the
   * same column in the same position, and its eight additions would wait for each other.
   */
  private void forEachRun(RunCopier copier) {
    for (int lane = 0; lane < rows.length; lane++) {
      int end = starts[lane] + lengths[lane];
      int turn = starts[lane] + lengths[lane] * (lane % LANES) / LANES;
      copier.copy(turn, end, place(lane));
      copier.copy(starts[lane], turn, place(lane) + LANES * (end - turn));
    }
  }

  private int place(int lane) {
    return LANES * steps[lane / LANES] + lane % LANES;
  }

  /** Copies entries {@code from} to {@code to} down a lane, from this place on. */
  @FunctionalInterface
  private interface RunCopier {
    void copy(int from, int to, int place);
  }
}
