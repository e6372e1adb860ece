/**
 * Packs conic problems into blocks, each cone within one: from the driver's matrices, or from
 * tables under the user's keys. Uses Spark, the loader, the engines and the splitting methods.
 */
@NullMarked
package cleave.internal.conic.tables;

import org.jspecify.annotations.NullMarked;
