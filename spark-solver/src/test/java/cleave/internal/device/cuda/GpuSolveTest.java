package cleave.internal.device.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import cleave.GraphProblem;
import cleave.GraphSolution;
import cleave.core.DeviceKind;
import cleave.core.EngineKind;
import cleave.core.InputException;
import cleave.core.Method;
import cleave.core.Precision;
import cleave.core.Projection;
import cleave.core.Settings;
import cleave.core.Status;
import cleave.internal.device.Device;
import cleave.internal.device.DeviceException;
import cleave.internal.device.choice.DeviceChooser;
import cleave.internal.device.choice.GpuGrant;
import cleave.internal.engine.BlockData;
import cleave.internal.engine.BlockSet;
import cleave.internal.engine.Engine;
import cleave.internal.engine.EngineOptions;
import cleave.internal.ingest.LocalSource;
import cleave.internal.matrix.HostMatrix;
import cleave.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.junit.runner.RunWith;

/** Whole solves on the stand-in driver: results, traffic, the choice of device, and failures. */
@RunWith(OnStandIn.class)
public class GpuSolveTest {
  private static final Settings AUTO = Settings.defaults().withBlocks(2);
  private static final Settings CPU = AUTO.withDevice(DeviceKind.CPU);
  private static final Settings GPU = AUTO.withDevice(DeviceKind.GPU);

  private static final int WIDE = 60;

  /** Rows that make a wide block worth a GPU. */
  private static final int LARGE = (int) DeviceChooser.WORTH_A_GPU / WIDE + 100;

  @Rule public final StandIn.Strict strict = new StandIn.Strict();
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void eachMethodMatchesTheCpu() {
    List<Settings> cases = new ArrayList<>(Problems.METHODS.stream().map(GPU::withMethod).toList());
    cases.addAll(List.of(GPU.withProjection(Projection.CGLS), GPU.withPrecision(Precision.SINGLE)));
    for (Settings settings : cases) {
      long launches = StandIn.LAUNCHES.get();
      Problems.Answer gpu = Problems.solve(60, settings);
      assertThat(StandIn.LAUNCHES.get()).isGreaterThan(launches);
      Problems.Answer cpu = Problems.solve(60, settings.withDevice(DeviceKind.CPU));
      assertThat(List.of(gpu.status(), cpu.status()))
          .as("%s", settings.method())
          .containsOnly(Status.OPTIMAL);
      assertThat(gpu.objective()).isCloseTo(cpu.objective(), withinPercentage(0.02));
    }
  }

  @Test
  public void theBytesCopiedInAnIterationDoNotDependOnTheRows() {
    for (var method : Problems.METHODS) {
      List<Long> few = traffic(250, GPU.withMethod(method));
      List<Long> many = traffic(2000, GPU.withMethod(method));
      assertThat(many).as("%s", method).hasSizeGreaterThan(2).allMatch(bytes -> bytes < 8 * 250);
      assertThat(mean(many)).as("%s", method).isCloseTo(mean(few), withinPercentage(25));
    }
  }

  /** The bytes that each iteration copied, averaged from one line of the log to the next. */
  private static List<Long> traffic(int rows, Settings settings) {
    List<long[]> marks = new ArrayList<>();
    Problems.solve(
        rows,
        settings
            .withBlocks(1)
            .withTolerance(1e-15)
            .withMaxIterations(22)
            .withListener(
                line -> marks.add(new long[] {line.number(), StandIn.BYTES_COPIED.get()})));
    return IntStream.range(1, marks.size())
        .filter(k -> marks.get(k)[0] > marks.get(k - 1)[0])
        .mapToObj(
            k -> (marks.get(k)[1] - marks.get(k - 1)[1]) / (marks.get(k)[0] - marks.get(k - 1)[0]))
        .toList();
  }

  private static double mean(List<Long> values) {
    return values.stream().mapToLong(Long::longValue).average().orElseThrow();
  }

  @Test
  public void blocksTakeTheVisibleGpusInTurnWhileTheyFit() {
    HostMatrix block = HostMatrix.of(WIDE, Problems.gaussian(LARGE, WIDE));
    long bytes = CudaDevice.bytesFor(block, Precision.DOUBLE);
    StandIn.CAPACITY.set(3 * bytes / 2);
    assertThat(choices(AUTO, block, GpuGrant.VISIBLE, 3))
        .containsExactlyInAnyOrder("GPU 0", "GPU 1", "CPU");
    assertThatThrownBy(() -> choices(GPU, block, GpuGrant.VISIBLE, 3))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("a block needs " + (bytes >> 20) + " MB");
    assertThat(choices(CPU, block, GpuGrant.VISIBLE, 1)).containsExactly("CPU");
    assertThat(choices(AUTO, block.slice(0, 100), GpuGrant.VISIBLE, 1)).containsExactly("CPU");
  }

  @Test
  public void fractionalSharesAddUpAndLimitMemory() {
    HostMatrix block = HostMatrix.of(WIDE, Problems.gaussian(LARGE, WIDE));
    double fraction =
        1.5 * CudaDevice.bytesFor(block, Precision.DOUBLE) / Gpus.at("1").totalBytes();
    GpuGrant task = GpuGrant.of(new String[] {"1"}, fraction);
    assertThat(choices(AUTO, block, task, 2)).containsExactly("GPU 1", "CPU");
    assertThat(choices(AUTO, block, GpuGrant.pooled(List.of(task, task)), 3))
        .containsExactly("GPU 1", "GPU 1", "CPU");
    assertThatThrownBy(() -> choices(GPU, block, GpuGrant.of(new String[0], 1), 1))
        .hasMessageContaining("spark.task.resource.gpu.amount");
  }

  private static List<String> choices(
      Settings settings, HostMatrix block, GpuGrant gpus, int count) {
    DeviceChooser chooser = new DeviceChooser(DeviceChooser.Wish.of(settings), "the test");
    List<String> names = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      try (Device device = chooser.choose(block, gpus)) {
        names.add(name(device));
      }
    }
    return names;
  }

  private static String name(Device device) {
    return device instanceof CudaDevice cuda ? "GPU " + cuda.gpu().ordinal() : "CPU";
  }

  @Test
  public void autoFinishesOnTheCpuWhenTheGpuFailsMidSolve() {
    assertFinishesOnTheCpu(StandIn.FAIL_ALLOCATION, Method.GRAPH);
    assertFinishesOnTheCpu(StandIn.CRASH_LAUNCH, Method.PROJECTIVE);
  }

  private static void assertFinishesOnTheCpu(StandIn fault, Method method) {
    GraphProblem problem = Problems.logistic(2 * LARGE, WIDE);
    GraphSolution solution = problem.solve(after(1, () -> fault.set(1), AUTO.withMethod(method)));
    assertThat(fault.get()).as("the fault was met").isZero();
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solution.device()).doesNotContain("cuda");
    assertThat(solution.objective())
        .isCloseTo(problem.solve(CPU).objective(), withinPercentage(0.02));
  }

  @Test
  public void failureAndCancellationFreeTheGpu() {
    GraphProblem problem = Problems.logistic(60, 6);
    assertThatThrownBy(() -> problem.solve(after(1, () -> StandIn.FAIL_ALLOCATION.set(1), GPU)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("CUDA_ERROR_OUT_OF_MEMORY");
    assertThatThrownBy(() -> problem.solve(after(2, () -> StandIn.CRASH_LAUNCH.set(3), GPU)))
        .isInstanceOf(DeviceException.class)
        .hasMessageContaining("CUDA_ERROR_LAUNCH_FAILED");
    assertThatThrownBy(() -> problem.solve(after(2, Thread.currentThread()::interrupt, GPU)))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  private static Settings after(int iteration, Runnable event, Settings settings) {
    AtomicBoolean done = new AtomicBoolean();
    return settings.withListener(
        line -> {
          if (line.number() >= iteration && !done.getAndSet(true)) {
            event.run();
          }
        });
  }

  /** Two executors have four tasks and two GPUs each. The stand-in has only GPUs 0 and 1. */
  @Test
  public void aMixedClusterUsesTheGpusThatSparkDealsOut() throws IOException {
    Path discovery = folder.newFile("discover").toPath();
    Files.writeString(
        discovery,
        "#!/bin/sh\necho '{\"name\":\"gpu\",\"addresses\":[\"0\",\"1\",\"2\",\"3\"]}'\n");
    assertThat(discovery.toFile().setExecutable(true)).isTrue();
    try {
      TestSpark.with(
          "local-cluster[1,8,2048]",
          Map.of(
              "spark.worker.resource.gpu.amount", "4",
              "spark.worker.resource.gpu.discoveryScript", discovery.toString(),
              "spark.executor.resource.gpu.amount", "2",
              "spark.task.resource.gpu.amount", "0.5",
              "spark.executor.cores", "4",
              "spark.executor.memory", "1g"));
      Settings spark = AUTO.withEngine(EngineKind.SPARK).withBlocks(8);
      BlockData rows = BlockData.of(HostMatrix.of(WIDE, Problems.gaussian(8 * LARGE, WIDE)));
      try (BlockSet blocks = new LocalSource(rows).load(List.of(), List.of(), spark);
          Engine engine = blocks.open(new EngineOptions(spark, false, "test"))) {
        assertThat(engine.all(block -> name(block.device())))
            .containsExactlyInAnyOrder(
                "GPU 0", "GPU 0", "GPU 1", "GPU 1", "CPU", "CPU", "CPU", "CPU");
      }
      GraphProblem problem = Problems.logistic(8 * LARGE, WIDE);
      GraphSolution mixed = problem.solve(spark);
      assertThat(mixed.status()).isEqualTo(Status.OPTIMAL);
      assertThat(mixed.device()).startsWith("cuda+");
      assertThat(mixed.objective())
          .isCloseTo(problem.solve(CPU).objective(), withinPercentage(0.02));
      assertThatThrownBy(() -> Problems.solve(60, spark.withDevice(DeviceKind.GPU)))
          .isInstanceOf(InputException.class)
          .hasMessageMatching("device gpu cannot be used on executor .: the GPU address '.' is.*");
    } finally {
      TestSpark.stop();
    }
  }
}
