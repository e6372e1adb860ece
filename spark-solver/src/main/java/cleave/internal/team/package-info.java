/**
 * Runs one program on the driver and on every block at once, as MPI would. Its copies meet in
 * collective steps, each of which is one round of an engine. Uses the engine and storage.
 */
@NullMarked
package cleave.internal.team;

import org.jspecify.annotations.NullMarked;
