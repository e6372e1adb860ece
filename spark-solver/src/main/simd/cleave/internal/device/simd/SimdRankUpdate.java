package cleave.internal.device.simd;

import static cleave.internal.device.simd.Lanes.EXACT;
import static cleave.internal.device.simd.Lanes.SPECIES;
import static cleave.internal.device.simd.Lanes.WIDTH;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import cleave.internal.device.GramSum;
import jdk.incubator.vector.DoubleVector;

/**
 * C ± Σ vv' in the manner of a BLAS: the vectors are packed into strips, and each tile of C is
 * summed in registers. Only the lower triangle of C changes.
 */
final class SimdRankUpdate implements GramSum {
  /** A tile is two registers high, and so many entries of each vector are packed side by side. */
  private static final int STRIP = 2 * WIDTH;

  /**
   * With their factors, 16 sums fit the 32 registers of AVX-512, and 8 the 16 of AVX2. With 12 the
   * compiler spills.
   */
  private static final int WIDE = WIDTH >= 8 ? 8 : 4;

  /** The strips for this many rows of C stay in the second-level cache. */
  private static final int BAND = 192;

  private final int n;
  private final double[] c;
  private final double sign;
  private final int maxDepth;

  /** From one strip to the next. The padding keeps them out of each other's cache sets. */
  private final int pitch;

  private final double[] packed;
  private final double[] tile = new double[STRIP * WIDE];

  /** The last register of a vector that ends its array. */
  private final double[] end = new double[WIDTH];

  private int corner;
  private int depth;

  /** Updates of an n × n array, by up to {@code maxDepth} vectors at a time. */
  SimdRankUpdate(int n, double[] c, double sign, int maxDepth) {
    this.n = n;
    this.c = c;
    this.sign = sign;
    this.maxDepth = maxDepth;
    this.pitch = STRIP * maxDepth + 8;
    this.packed = new double[(n + STRIP - 1) / STRIP * pitch];
  }

  /** From now on C changes only from this row and column, a multiple of the strip. */
  void startAt(int first) {
    corner = first;
  }

  @Override
  public void add(double factor, double[] vectors, int at) {
    int whole = Math.min(n, vectors.length - at - WIDTH + 1);
    int j = pack(factor, vectors, at, corner, whole);
    if (j < n) {
      System.arraycopy(vectors, at + j, end, 0, n - j);
      pack(factor, end, -j, j, n);
    }
    if (++depth == maxDepth) {
      finish();
    }
  }

  @Override
  public double[] finish() {
    for (int band = corner; band < n && depth > 0; band += BAND) {
      for (int column = corner; column < Math.min(n, band + BAND); column += WIDE) {
        updateTiles(Math.max(band, column - column % STRIP), Math.min(n, band + BAND), column);
      }
    }
    depth = 0;
    return c;
  }

  @Override
  public void close() {}

  private int place(int entry) {
    return entry / STRIP * pitch + entry % STRIP;
  }

  /**
   * Packs the registers that start before {@code to}, and returns where they end. What the last one
   * holds beyond the vector reaches only the parts of tiles that lie outside C.
   */
  private int pack(double factor, double[] vectors, int at, int from, int to) {
    DoubleVector scale = broadcast(SPECIES, factor);
    int j = from;
    for (; j < to; j += WIDTH) {
      EXACT
          .cast(fromArray(SPECIES, vectors, at + j))
          .mul(scale)
          .intoArray(packed, place(j) + depth * STRIP);
    }
    return j;
  }

  private void updateTiles(int from, int to, int column) {
    for (int row = from; row < to; row += STRIP) {
      multiply(packed, place(row), place(column), depth * STRIP, tile);
      if (column + WIDE <= row && row + STRIP <= n) {
        addTile(column * n + row);
      } else {
        addEdge(row, column);
      }
    }
  }

  /** A tile's sums over the packed vectors. */
  private static void multiply(double[] packed, int left, int right, int length, double[] tile) {
    DoubleVector zero = broadcast(SPECIES, 0);
    DoubleVector t0 = zero;
    DoubleVector b0 = zero;
    DoubleVector t1 = zero;
    DoubleVector b1 = zero;
    DoubleVector t2 = zero;
    DoubleVector b2 = zero;
    DoubleVector t3 = zero;
    DoubleVector b3 = zero;
    DoubleVector t4 = zero;
    DoubleVector b4 = zero;
    DoubleVector t5 = zero;
    DoubleVector b5 = zero;
    DoubleVector t6 = zero;
    DoubleVector b6 = zero;
    DoubleVector t7 = zero;
    DoubleVector b7 = zero;
    for (int k = 0; k < length; k += STRIP) {
      DoubleVector top = EXACT.cast(fromArray(SPECIES, packed, left + k));
      DoubleVector bottom = EXACT.cast(fromArray(SPECIES, packed, left + k + WIDTH));
      DoubleVector factor = broadcast(SPECIES, packed[right + k]);
      t0 = top.fma(factor, t0);
      b0 = bottom.fma(factor, b0);
      factor = broadcast(SPECIES, packed[right + k + 1]);
      t1 = top.fma(factor, t1);
      b1 = bottom.fma(factor, b1);
      factor = broadcast(SPECIES, packed[right + k + 2]);
      t2 = top.fma(factor, t2);
      b2 = bottom.fma(factor, b2);
      factor = broadcast(SPECIES, packed[right + k + 3]);
      t3 = top.fma(factor, t3);
      b3 = bottom.fma(factor, b3);
      if (WIDE == 8) {
        factor = broadcast(SPECIES, packed[right + k + 4]);
        t4 = top.fma(factor, t4);
        b4 = bottom.fma(factor, b4);
        factor = broadcast(SPECIES, packed[right + k + 5]);
        t5 = top.fma(factor, t5);
        b5 = bottom.fma(factor, b5);

        factor = broadcast(SPECIES, packed[right + k + 6]);
        t6 = top.fma(factor, t6);
        b6 = bottom.fma(factor, b6);
        factor = broadcast(SPECIES, packed[right + k + 7]);
        t7 = top.fma(factor, t7);
        b7 = bottom.fma(factor, b7);
      }
    }
    EXACT.cast(t0).intoArray(tile, 0);
    EXACT.cast(b0).intoArray(tile, WIDTH);
    EXACT.cast(t1).intoArray(tile, 2 * WIDTH);
    EXACT.cast(b1).intoArray(tile, 3 * WIDTH);
    EXACT.cast(t2).intoArray(tile, 4 * WIDTH);
    EXACT.cast(b2).intoArray(tile, 5 * WIDTH);
    EXACT.cast(t3).intoArray(tile, 6 * WIDTH);
    EXACT.cast(b3).intoArray(tile, 7 * WIDTH);
    if (WIDE == 8) {
      EXACT.cast(t4).intoArray(tile, 8 * WIDTH);
      EXACT.cast(b4).intoArray(tile, 9 * WIDTH);
      EXACT.cast(t5).intoArray(tile, 10 * WIDTH);
      EXACT.cast(b5).intoArray(tile, 11 * WIDTH);

      EXACT.cast(t6).intoArray(tile, 12 * WIDTH);
      EXACT.cast(b6).intoArray(tile, 13 * WIDTH);
      EXACT.cast(t7).intoArray(tile, 14 * WIDTH);
      EXACT.cast(b7).intoArray(tile, 15 * WIDTH);
    }
  }

  private void addTile(int at) {
    DoubleVector factor = broadcast(SPECIES, sign);
    for (int j = 0; j < WIDE; j++) {
      int top = at + j * n;
      EXACT
          .cast(fromArray(SPECIES, tile, j * STRIP))
          .fma(factor, fromArray(SPECIES, c, top))
          .intoArray(c, top);
      EXACT
          .cast(fromArray(SPECIES, tile, j * STRIP + WIDTH))
          .fma(factor, fromArray(SPECIES, c, top + WIDTH))
          .intoArray(c, top + WIDTH);
    }
  }

  /** Adds the part of a tile that lies in the lower triangle. */
  private void addEdge(int row, int column) {
    int last = Math.min(n, row + STRIP);
    for (int j = column; j < column + WIDE; j++) {
      for (int i = Math.max(row, j); i < last; i++) {
        c[j * n + i] += sign * tile[(j - column) * STRIP + i - row];
      }
    }
  }
}
