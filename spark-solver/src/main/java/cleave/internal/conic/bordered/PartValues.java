package cleave.internal.conic.bordered;

import java.io.Serializable;

/**
 * The value and the dual of each column and then each row, with the signs of a {@link
 * BoundedPoint}.
 */
public record PartValues(double[] values, double[] duals) implements Serializable {}
