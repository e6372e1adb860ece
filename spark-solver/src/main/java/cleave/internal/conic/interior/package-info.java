/**
 * A primal-dual interior-point method on the homogeneous embedding, for a whole conic problem or a
 * team's parts of one. Uses the conic data and rules, a Newton solver, the BLAS and checkpoints.
 */
@NullMarked
package cleave.internal.conic.interior;

import org.jspecify.annotations.NullMarked;
