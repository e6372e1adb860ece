package cleave.examples.bench;

import cleave.core.InputException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Option;

/** Times HiGHS on an LP, through {@code run_highs.py} in a Python that has {@code highspy}. */
final class Highs {
  private static final String SCRIPT = "run_highs.py";

  /** Beyond the cap, for reading the LP and for HiGHS to notice its limit. */
  private static final long GRACE_SECONDS = 120;

  /** A method of HiGHS. */
  enum Algorithm {
    SIMPLEX("simplex", "simplex"),
    INTERIOR("ipm", "interior, no crossover");

    private final String option;
    private final String label;

    Algorithm(String option, String label) {
      this.option = option;
      this.label = label;
    }
  }

  @Option(
      names = "--python",
      paramLabel = "PATH",
      description = "A Python with highspy (default: python3). Without one, HiGHS is left out.")
  private String python = "python3";

  @Option(
      names = "--cap",
      paramLabel = "SECONDS",
      description = "The time limit of each run of HiGHS (default: 150).")
  private int cap = 150;

  /** Whether HiGHS can run. If not, says so on standard error. */
  boolean isInstalled() throws InterruptedException {
    if (cap <= 0) {
      throw new InputException("--cap must be positive, not " + cap);
    }
    String obstacle = python + " cannot import highspy";
    try {
      ProcessBuilder probe = new ProcessBuilder(python, "-c", "import highspy");
      if (probe.redirectOutput(Redirect.DISCARD).redirectError(Redirect.DISCARD).start().waitFor()
          == 0) {
        return true;
      }
    } catch (IOException e) {
      obstacle = python + " does not run";
    }
    System.err.println("HiGHS is left out: " + obstacle + "; name another with --python");
    return false;
  }

  /**
   * Solves in a new process. The result has a status; the seconds of the solve alone, unless the
   * process failed or had to be stopped; and an objective only if it is optimal.
   */
  ObjectNode solve(HighsInput input, Algorithm algorithm) throws IOException, InterruptedException {
    Path script = input.directory().resolve(SCRIPT);
    try (InputStream source = Objects.requireNonNull(Highs.class.getResourceAsStream(SCRIPT))) {
      Files.write(script, source.readAllBytes());
    }
    Path out = input.directory().resolve("highs.json");
    Process process =
        new ProcessBuilder(
                python,
                script.toString(),
                input.directory().toString(),
                input.maximize() ? "maximize" : "minimize",
                algorithm.option,
                Integer.toString(cap))
            .redirectOutput(out.toFile())
            .redirectError(Redirect.INHERIT)
            .start();
    Thread stop = new Thread(process::destroyForcibly);
    Runtime.getRuntime().addShutdownHook(stop);
    ObjectMapper json = new ObjectMapper();
    ObjectNode result =
        json.createObjectNode().put("solver", "highs").put("method", algorithm.label);
    try {
      if (!process.waitFor(cap + GRACE_SECONDS, TimeUnit.SECONDS)) {
        return result.put("status", "stopped " + GRACE_SECONDS + " s past its time limit");
      }
      return process.exitValue() == 0
          ? result.setAll(json.readValue(out.toFile(), ObjectNode.class))
          : result.put("status", "failed with code " + process.exitValue());
    } finally {
      process.destroyForcibly().waitFor();
      Runtime.getRuntime().removeShutdownHook(stop);
    }
  }
}
