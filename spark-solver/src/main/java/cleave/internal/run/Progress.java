package cleave.internal.run;

import cleave.core.Iteration;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.team.Alone;
import cleave.internal.team.Team;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** The clock, the limits and the log of one solve. The clock only ever ends a solve. */
public final class Progress {
  /** Past this many lines the log keeps every second one, so memory does not grow. */
  private static final int MAX_LOG = 2000;

  private final Settings settings;

  private final long start = System.nanoTime();
  private final List<Iteration> log = new ArrayList<>();
  private @Nullable Iteration last;
  private int iterations;
  private int stageStart;
  private long maxIterations;
  private int recorded;
  private int stride = 1;
  private Team team = Alone.TEAM;
  private boolean vanished;
  private double vanishing = Double.NEGATIVE_INFINITY;

  /** Starts the clock; {@code defaultLimit} is the method's own iteration limit. */
  public Progress(Settings settings, int defaultLimit) {
    this.settings = settings;
    startStage(settings.maxIterations().orElse(defaultLimit));
  }

  /** Gives the next method at most this many iterations of those that the user's limit leaves. */
  public void startStage(int length) {
    stageStart = iterations;
    maxIterations =
        Math.min((long) iterations + length, settings.maxIterations().orElse(Integer.MAX_VALUE));
  }

  /** The iterations since {@link #startStage}. */
  public int stageIterations() {
    return iterations - stageStart;
  }

  /** Makes an objective below this count as the iteration limit. */
  public Progress endingBelow(double objective) {
    vanishing = objective;
    return this;
  }

  /**
   * From now on the leader's limits hold for this team, and asking for them is collective. A
   * heartbeat then leaves the time to {@link #limit}, since no copy may stop on its own.
   */
  public void agreeWith(Team copies) {
    team = copies;
  }

  /** Counts an iteration, and throws if the caller was interrupted. */
  public void advance() {
    iterations++;
    checkInterrupt();
  }

  /** Throws {@link CancellationException} if this thread is interrupted; the flag stays set. */
  public static void checkInterrupt() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the solve was interrupted");
    }
  }

  /** Unwinds a long factorisation when the time is up. */
  public static final class OutOfTime extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** For long steps: throws if the caller was interrupted, or if the time is up. */
  public void heartbeat() {
    checkInterrupt();
    if (team.alone() && outOfTime()) {
      throw new OutOfTime();
    }
  }

  /** Logs the current iteration. */
  public void record(double objective, double primalResidual, double dualResidual, double gap) {
    Iteration line =
        new Iteration(iterations, seconds(), objective, primalResidual, dualResidual, gap);
    last = line;
    revise(objective);
    if (recorded++ % stride == 0) {
      log.add(line);
    }
    if (log.size() == MAX_LOG) {
      for (int i = 0; i < MAX_LOG / 2; i++) {
        log.set(i, log.get(2 * i));
      }
      log.subList(MAX_LOG / 2, MAX_LOG).clear();
      stride *= 2;
    }
    settings.listener().accept(line);
  }

  /** Replaces the last line's estimate, for {@link #limit}, by the objective itself. */
  public void revise(double objective) {
    vanished = objective < vanishing;
  }

  /** The limit that has been reached, if any. */
  public Optional<Status> limit() {
    if (team.leaders(iterations >= maxIterations || vanished)) {
      return Optional.of(Status.ITERATION_LIMIT);
    }
    return team.leaders(outOfTime()) ? Optional.of(Status.TIME_LIMIT) : Optional.empty();
  }

  /** Whether the user's limit leaves any. */
  public boolean hasIterationsLeft() {
    return team.leaders(iterations < settings.maxIterations().orElse(Integer.MAX_VALUE));
  }

  public boolean outOfTime() {
    Optional<Duration> limit = settings.timeLimit();
    return limit.isPresent()
        && Duration.ofNanos(System.nanoTime() - start).compareTo(limit.get()) >= 0;
  }

  public int iterations() {
    return iterations;
  }

  public double seconds() {
    return (System.nanoTime() - start) / 1e9;
  }

  /** The log so far, ending with the last line recorded. */
  public List<Iteration> log() {
    List<Iteration> lines = new ArrayList<>(log);
    if (last != null && lines.get(lines.size() - 1).number() != last.number()) {
      lines.add(last);
    }
    return List.copyOf(lines);
  }
}
