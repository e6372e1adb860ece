package cleave.examples.bench;

import cleave.ConicSolution;
import cleave.core.Method;
import cleave.core.Settings;
import cleave.internal.launch.ExitCode;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Grades each conic method on small problems whose exact answers are known. */
@Command(
    name = "awkward",
    description = "Solves small, badly scaled problems with known answers, by each method.",
    footer = {"", "The exit code is 3 if a claim was wrong."})
final class AwkwardBench implements Callable<Integer> {
  @Option(names = "--count", description = "The number of problems (default: 2000).")
  int count = 2000;

  @Option(names = "--first", description = "The seed of the first (default: 0).")
  int first;

  @Option(names = "--method", split = ",", description = "The methods (default: all).")
  List<Method> methods =
      List.of(
          Method.AUTO,
          Method.INTERIOR,
          Method.EMBEDDING,
          Method.SUPERSCS,
          Method.ADAPTIVE,
          Method.MATRIX_FREE);

  @Option(names = "--shape", description = "plain (default), padded, cones or padded-cones.")
  AwkwardShape shape = AwkwardShape.PLAIN;

  @Option(names = "--no-presolve", description = "Run without presolve.")
  boolean withoutPresolve;

  @Mixin private Lines lines = new Lines();

  @Override
  public Integer call() {
    int allWrong = 0;
    for (Method method : methods) {
      Settings settings = Settings.defaults().withMethod(method).withPresolve(!withoutPresolve);
      int right = 0;
      int wrong = 0;
      double seconds = 0;
      for (int seed = first; seed < first + count; seed++) {
        AwkwardProblem known = AwkwardProblem.of(seed, shape);
        ConicSolution solution = known.problem().solve(settings);
        seconds += solution.seconds();
        if (solution.status() == known.status() && !known.contradicts(solution)) {
          right++;
          continue;
        }
        wrong += known.contradicts(solution) ? 1 : 0;
        lines.print(
            Lines.of(known.contradicts(solution) ? "wrong" : "unsolved")
                .put("seed", seed)
                .put("expected", known.status().label())
                .put("optimum", known.optimum())
                .put("status", solution.status().label())
                .put("objective", solution.objective()));
      }
      lines.print(
          Lines.of(method.label())
              .put("problems", count)
              .put("right", right)
              .put("wrong", wrong)
              .put("seconds", seconds));
      allWrong += wrong;
    }
    return allWrong == 0 ? ExitCode.OK : ExitCode.UNFINISHED;
  }
}
