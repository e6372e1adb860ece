/**
 * The layout in which a CPU multiplies sparse rows: slices of interleaved rows for the frequent
 * columns, and a list by column for the rest. It uses only {@code internal.matrix}.
 */
@NullMarked
package cleave.internal.device.sliced;

import org.jspecify.annotations.NullMarked;
