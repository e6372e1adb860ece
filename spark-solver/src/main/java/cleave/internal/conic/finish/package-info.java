/**
 * Turns a method's point for an LP or a QP into one that is exact up to rounding, or into a
 * certificate, and finishes cone programs by such QPs. Uses the checks and the sparse factors.
 */
@NullMarked
package cleave.internal.conic.finish;

import org.jspecify.annotations.NullMarked;
