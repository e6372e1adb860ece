package cleave.examples.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.launcher.JavaModuleOptions;
import picocli.CommandLine.Option;

/**
 * Starts JVMs as spark-submit does for a user who follows docs/cluster.md: Spark's module options,
 * the Vector API, huge pages and one BLAS thread, with the default collector and no class archive.
 */
final class FreshJvm {
  @Option(
      names = "--heap",
      paramLabel = "SIZE",
      description = "The heap of each JVM (default: 8g).")
  private String heap = "8g";

  @Option(
      names = "--jvm",
      paramLabel = "FLAG",
      description = "A further flag for the JVMs of both sides, as in --jvm=-XX:UseAVX=2.")
  private List<String> flags = new ArrayList<>();

  /** Runs a main class on this JVM's class path, and waits for it. */
  void run(Class<?> main, List<String> arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(JavaModuleOptions.defaultModuleOptions().split(" ", -1)));
    command.addAll(List.of("--add-modules=jdk.incubator.vector", "-Xmx" + heap));
    if (Files.isReadable(Path.of("/sys/kernel/mm/transparent_hugepage/enabled"))) {
      command.add("-XX:+UseTransparentHugePages");
    }
    command.addAll(flags);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("OPENBLAS_NUM_THREADS", "1");
    try {
      Process process = builder.start();
      Thread stop = new Thread(process::destroy);
      Runtime.getRuntime().addShutdownHook(stop);
      try (BufferedReader output = process.inputReader()) {
        output
            .lines()
            .filter(line -> !line.startsWith("WARNING: Using incubator"))
            .forEach(System.err::println);
      }
      int code = process.waitFor();
      Runtime.getRuntime().removeShutdownHook(stop);
      if (code != 0) {
        throw new IllegalStateException("the JVM for " + arguments + " ended with code " + code);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while waiting for " + arguments, e);
    }
  }
}
