package cleave.internal.run;

import cleave.core.Settings;
import cleave.internal.storage.Checkpoint;
import cleave.internal.storage.Journal;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Saves a method's vectors now and then, and finds them again after the driver was lost. */
public final class Checkpointer implements Journal {
  private static final Logger LOG = LoggerFactory.getLogger(Checkpointer.class);

  private final @Nullable Checkpoint file;
  private final Optional<Checkpoint.State> resumed;

  /** Does nothing unless the settings name a directory. A torn or foreign file is refused. */
  public Checkpointer(Settings settings, String name, LongSupplier fingerprint) {
    file =
        settings
            .checkpoint()
            .map(at -> new Checkpoint(at, name, fingerprint.getAsLong()))
            .orElse(null);
    resumed = file == null ? Optional.empty() : file.read();
    resumed.ifPresent(state -> LOG.info("Found the checkpoint of iteration {}", state.iteration()));
  }

  @Override
  public Optional<List<double[]>> resumed() {
    return resumed.map(Checkpoint.State::vectors);
  }

  @Override
  public boolean lasts() {
    return file != null;
  }

  /** The iteration at which they were saved, or 0. */
  public long resumedIteration() {
    return resumed.map(Checkpoint.State::iteration).orElse(0L);
  }

  @Override
  public void offer(int iterations, Supplier<List<double[]>> state) {
    if (file != null && file.due()) {
      save(iterations, state);
    }
  }

  /** A state with no vectors is not saved. */
  @Override
  public void save(int iterations, Supplier<List<double[]>> state) {
    List<double[]> vectors = file == null ? List.of() : state.get();
    if (file != null && !vectors.isEmpty()) {
      file.write(new Checkpoint.State(resumedIteration() + iterations, vectors));
    }
  }
}
