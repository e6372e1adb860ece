package cleave.internal.conic.solve;

import cleave.core.DeviceKind;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.conic.bordered.BorderPlan;
import cleave.internal.conic.bordered.Corner;
import cleave.internal.conic.bordered.DriverParts;
import cleave.internal.conic.bordered.Part;
import cleave.internal.conic.bordered.PartValues;
import cleave.internal.conic.check.ConicResult;
import cleave.internal.conic.check.PointCheck;
import cleave.internal.conic.problem.ConicPoint;
import cleave.internal.conic.problem.TwoForms;
import cleave.internal.engine.BlockData;
import cleave.internal.engine.Engine;
import cleave.internal.engine.EngineOptions;
import cleave.internal.engine.LocalBlocks;
import cleave.internal.linear.sparse.TooCostlyException;
import cleave.internal.run.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Solves a bordered problem that the driver holds, with its blocks spread over the cores. */
@SuppressWarnings("serial") // its lambdas never leave this JVM
final class ThreadTeam {
  private static final Logger LOG = LoggerFactory.getLogger(ThreadTeam.class);
  private static final long LEAST_WORK = 500_000; // below it the rounds cost what the cores gain

  /**
   * The most that a solve may take. Long pieces that meet many linking lines take more, since all
   * those lines come last, and one factor orders them better.
   */
  private static final double FLOPS_PER_WORK = 50_000;

  private record Held(Part part) implements Part.Holder {}

  private ThreadTeam() {}

  /** The team's result, which is yet to be checked on the whole problem; empty if no team pays. */
  static Optional<ConicResult> solve(
      TwoForms forms, @Nullable ConicPoint start, Settings settings, Progress progress) {
    int cores = Runtime.getRuntime().availableProcessors();
    long work = DriverParts.work(forms.bounded());
    // The checkpoint of a problem on the driver is that of one thread.
    if (settings.checkpoint().isPresent()
        || work < LEAST_WORK
        || settings.blocks().orElse(cores) < 2) {
      return Optional.empty();
    }
    // One sparse factor copes better with a border that is large beside the problem.
    Optional<DriverParts> found =
        DriverParts.of(forms.bounded(), settings.blocks(), cores)
            .filter(parts -> (long) parts.plan().links() * parts.plan().links() <= work);
    try {
      return found.map(
          parts ->
              solve(forms, parts, start, program(forms, parts.plan(), settings), progress, cores));
    } catch (TooCostlyException e) {
      return Optional.empty();
    }
  }

  /** The whole problem has been presolved, and will be finished. */
  private static PartSolve program(TwoForms forms, BorderPlan plan, Settings settings) {
    ConicDispatch.Budget budget =
        ConicDispatch.Budget.ofTeam(FLOPS_PER_WORK * plan.work() / plan.blocks(), 0);
    return PartSolve.of(forms.conic().constant(), 0, settings.withPresolve(false), true, budget);
  }

  static ConicResult solve(
      TwoForms forms,
      DriverParts cut,
      @Nullable ConicPoint start,
      PartSolve program,
      Progress progress,
      int cores) {
    List<Part> parts = cut.build(start == null ? null : forms.toBounded(Status.OPTIMAL, start));
    Corner corner = new Corner(parts.get(0));
    String structure = cut.plan().describe(corner);
    LOG.info("Found a border: {}", structure);
    LocalBlocks blocks =
        new LocalBlocks(
            1, parts.stream().skip(1).map(part -> BlockData.holding(new Held(part), 0)).toList());
    EngineOptions options =
        new EngineOptions(Settings.defaults().withDevice(DeviceKind.CPU), false, "");
    try (Engine engine = blocks.open(options, cores)) {
      return program.lead(
          engine,
          false,
          null,
          corner,
          progress,
          (ended, members) -> {
            List<PartValues> values = new ArrayList<>(List.of(ended.values()));
            values.addAll(members.keep((own, data) -> own).collect());
            ConicResult result = ended.result();
            ConicPoint point = forms.toConic(cut.join(result.claim(), values));
            return result
                .with(result.status(), point, new PointCheck(forms.conic()).measure(point, 1))
                .because(structure);
          });
    }
  }
}
