/** What the user's numbers mean, on every path. Uses nothing. */
@NullMarked
package cleave.internal.number;

import org.jspecify.annotations.NullMarked;
