package cleave.internal.conic.interior;

import cleave.core.Settings;
import cleave.internal.conic.interior.Snapshot.Visit;
import cleave.internal.conic.problem.ConicData;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.run.Checkpointer;
import cleave.internal.storage.Journal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a {@link Snapshot} in a checkpoint. The vectors are the run's flags, the embedding's and
 * the stall's memory, and then x, z, s and the scalars of the iterate, of the best point and of the
 * best ray. Rows are in their {@link RowOrder}. A team leaves out the best points, which would
 * treble what it copies.
 */
final class InteriorCheckpoint {
  /** A run is stored as its place here, so a new one goes last. */
  private static final List<RunKind> RUNS =
      List.of(
          RunKind.USUAL, RunKind.RECESSION, RunKind.CONTRARY, RunKind.FEASIBILITY, RunKind.CENTRAL);

  /** Null in a team, whose rows have a fixed order. */
  private final @Nullable RowOrder order;

  private final Journal file;
  private final boolean lasts;
  private Runnable unwritten = () -> {};

  private InteriorCheckpoint(@Nullable RowOrder order, Journal file) {
    this.order = order;
    this.file = file;
    lasts = file.lasts();
  }

  /** Collective: the team's journal, or the file that the settings name, or nothing. */
  static Optional<InteriorCheckpoint> of(ConicData data, Settings settings) {
    if (data.team().alone() && settings.checkpoint().isEmpty()) {
      return Optional.empty();
    }
    // A ray of descent is followed by a solve without the objective, which needs a file of its own.
    String name = data.hasObjective() ? "interior" : "interior-feasibility";
    if (data.team().alone()) {
      RowOrder order = new RowOrder(data);
      return Optional.of(
          new InteriorCheckpoint(order, new Checkpointer(settings, name, order::fingerprint)));
    }
    // The size tells a presolved problem from the whole one.
    long size = (long) data.team().sum((double) data.rows() + data.columns());
    return data.team()
        .journal(name + "-" + size)
        .map(journal -> new InteriorCheckpoint(null, journal));
  }

  Optional<Snapshot> read() {
    return file.resumed().map(this::decode);
  }

  /** Takes the state after this many iterations of this solve, and writes it if that is due. */
  void offer(Supplier<Snapshot> state, int iterations) {
    Snapshot last = lasts ? state.get() : null;
    unwritten = last == null ? unwritten : () -> file.save(iterations, () -> encode(last));
    file.offer(iterations, () -> encode(last == null ? state.get() : last));
  }

  /** Writes the last state that was offered. */
  void flush() {
    unwritten.run();
  }

  private List<double[]> encode(Snapshot state) {
    List<double[]> vectors = new ArrayList<>();
    vectors.add(
        new double[] {RUNS.indexOf(state.kind()), flag(state.warm()), flag(state.descending())});
    vectors.add(new double[] {state.steps().shift(), flag(state.steps().collapsing())});
    Stall.Memory stall = state.stall();
    vectors.add(
        new double[] {
          stall.firstMu(),
          stall.mu(),
          stall.error(),
          stall.rayError(),
          stall.sinceError(),
          stall.sinceAny()
        });
    Iterate at = state.at();
    add(vectors, new ConicPoint(at.x, at.z, at.s), at.tau, at.kappa);
    for (Visit visit : order == null ? List.<Visit>of() : List.of(state.best(), state.bestRay())) {
      add(vectors, visit.point(), visit.tau(), flag(visit.ray()));
    }
    return vectors;
  }

  private void add(List<double[]> vectors, ConicPoint point, double... scalars) {
    vectors.addAll(
        order == null
            ? List.of(point.x(), point.y(), point.s(), scalars)
            : List.of(point.x(), order.sorted(point.y()), order.sorted(point.s()), scalars));
  }

  private Snapshot decode(List<double[]> vectors) {
    double[] run = vectors.get(0);
    double[] embedding = vectors.get(1);
    double[] stall = vectors.get(2);
    Iterate at = iterate(vectors.subList(3, 7));
    Visit origin = Visit.origin(at.s.length, at.x.length);
    return new Snapshot(
        RUNS.get((int) run[0]),
        run[1] != 0,
        run[2] != 0,
        at,
        new PredictorCorrector.Memory(embedding[0], embedding[1] != 0),
        new Stall.Memory(stall[0], stall[1], stall[2], stall[3], (int) stall[4], (int) stall[5]),
        order == null ? origin : visit(vectors.subList(7, 11)),
        order == null ? origin : visit(vectors.subList(11, 15)));
  }

  private Iterate iterate(List<double[]> parts) {
    ConicPoint point = point(parts);
    Iterate at = new Iterate(point.x(), point.y(), point.s());
    at.tau = parts.get(3)[0];
    at.kappa = parts.get(3)[1];
    return at;
  }

  private Visit visit(List<double[]> parts) {
    return new Visit(point(parts), parts.get(3)[0], parts.get(3)[1] != 0);
  }

  private ConicPoint point(List<double[]> parts) {
    UnaryOperator<double[]> rows = order == null ? double[]::clone : order::unsorted;
    return new ConicPoint(parts.get(0).clone(), rows.apply(parts.get(1)), rows.apply(parts.get(2)));
  }

  private static double flag(boolean set) {
    return set ? 1 : 0;
  }
}
