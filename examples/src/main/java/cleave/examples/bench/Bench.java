package cleave.examples.bench;

import cleave.examples.bench.kernels.KernelsBench;
import cleave.internal.launch.CommandGroup;
import cleave.internal.launch.Launcher;
import picocli.CommandLine.Command;

/** The list of benchmarks. A new one is a picocli command and one entry here. */
@Command(
    name = "cleave bench",
    description = "Runs a benchmark.",
    subcommands = {
      FaultsBench.class,
      RoundsBench.class,
      ScaleBench.class,
      ConicBench.class,
      AwkwardBench.class,
      KernelsBench.class,
      MllibBench.class,
      PathBench.class,
      ClassesBench.class,
      BlocksBench.class,
      StragglersBench.class,
      ClaimsBench.class,
      LargeLpBench.class,
      StructuredBench.class
    })
public final class Bench extends CommandGroup {
  /** Runs the benchmark that {@code args} name. */
  public static void main(String[] args) {
    Launcher.main(new Bench(), args);
  }
}
