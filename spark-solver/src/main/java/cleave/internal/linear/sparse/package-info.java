/**
 * Sparse matrices, and their LDL factors with a fill-reducing ordering: whole, or block by block in
 * a team. Uses teams, the CPU's kernels, the BLAS and {@code cleave.core}.
 */
@NullMarked
package cleave.internal.linear.sparse;

import org.jspecify.annotations.NullMarked;
