/**
 * Finds the border and the pieces of a problem in tables, on the executors, and packs them into a
 * team's parts. Uses Spark, the tables' schemas and the bordered form.
 */
@NullMarked
package cleave.internal.conic.tables.pieces;

import org.jspecify.annotations.NullMarked;
