package cleave.examples.bench.kernels;

/** The kinds of matrix that the kernels are timed on. */
public enum RowShape {
  DENSE,
  /** A few hundred columns, with arbitrary values. */
  SPARSE,
  /** The click log of {@code bench mllib}. */
  CLICKS,
  /** Its documents. */
  TEXT
}
