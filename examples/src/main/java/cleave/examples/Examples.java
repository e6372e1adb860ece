package cleave.examples;

import cleave.examples.graph.ClassesExample;
import cleave.examples.graph.RadiationExample;
import cleave.examples.projective.DensePortfolio;
import cleave.examples.projective.RowBlockLasso;
import cleave.examples.projective.ScenarioBundles;
import cleave.examples.projective.SparseGroupLogistic;
import cleave.internal.launch.CommandGroup;
import cleave.internal.launch.Launcher;
import picocli.CommandLine.Command;

/** The list of examples. A new one is a picocli command and one entry here. */
@Command(
    name = "cleave example",
    description = "Runs an example.",
    subcommands = {
      ClassesExample.class,
      RadiationExample.class,
      ShippingExample.class,
      AllocationExample.class,
      RowBlockLasso.class,
      SparseGroupLogistic.class,
      DensePortfolio.class,
      ScenarioBundles.class
    })
public final class Examples extends CommandGroup {
  /** Runs the example that {@code args} name. */
  public static void main(String[] args) {
    Launcher.main(new Examples(), args);
  }
}
