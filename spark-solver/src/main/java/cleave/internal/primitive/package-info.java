/** Lists, indexes and sets of millions of numbers, with no object for each. Uses nothing. */
@NullMarked
package cleave.internal.primitive;

import org.jspecify.annotations.NullMarked;
