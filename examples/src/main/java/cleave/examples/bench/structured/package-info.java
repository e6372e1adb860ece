/** Seeded LPs of blocks with a border, made in Spark SQL, and the check of an answer in SQL. */
@NullMarked
package cleave.examples.bench.structured;

import org.jspecify.annotations.NullMarked;
