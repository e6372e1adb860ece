/** Seeded training data for the benchmarks, row by row or as a DataFrame. */
@NullMarked
package cleave.examples.bench.tables;

import org.jspecify.annotations.NullMarked;
