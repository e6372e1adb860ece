/**
 * The bordered block-diagonal form of a conic problem: how its border is chosen, and the parts that
 * a team holds. Uses the problem and teams.
 */
@NullMarked
package cleave.internal.conic.bordered;

import org.jspecify.annotations.NullMarked;
