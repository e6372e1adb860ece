package cleave.internal.conic.interior;

import java.util.ArrayList;
import java.util.List;

/** The vectors that live for one iteration. They come with whatever the last one left in them. */
final class Scratch {
  private final int rows;
  private final int columns;
  private final List<double[]> vectors = new ArrayList<>();
  private final List<Iterate> directions = new ArrayList<>();
  private int vectorsTaken;
  private int directionsTaken;

  Scratch(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
  }

  /** Takes everything back. */
  void reset() {
    vectorsTaken = 0;
    directionsTaken = 0;
  }

  /** A vector with an entry for each row. */
  double[] vector() {
    if (vectorsTaken == vectors.size()) {
      vectors.add(new double[rows]);
    }
    return vectors.get(vectorsTaken++);
  }

  Iterate direction() {
    if (directionsTaken == directions.size()) {
      directions.add(Iterate.zero(rows, columns));
    }
    return directions.get(directionsTaken++);
  }
}
