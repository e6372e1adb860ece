/** The quasi-Newton method for a loss with separable penalties. Uses the problem and the checks. */
@NullMarked
package cleave.internal.graph.smooth;

import org.jspecify.annotations.NullMarked;
