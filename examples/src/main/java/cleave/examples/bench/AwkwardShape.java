package cleave.examples.bench;

/** What is added to an awkward LP or QP. */
public enum AwkwardShape {
  PLAIN(false, false),
  /** Plain rows and columns that presolve leaves, too many for pivots alone to decide. */
  PADDED(false, true),
  /** One to three curved cones over the same variables. */
  CONES(true, false),
  PADDED_CONES(true, true);

  final boolean curved;
  final boolean padded;

  AwkwardShape(boolean curved, boolean padded) {
    this.curved = curved;
    this.padded = padded;
  }
}
