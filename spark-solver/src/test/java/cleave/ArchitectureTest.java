package cleave;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.Test;

/** Imports point down only, and algorithms know neither Spark nor any hardware. */
public class ArchitectureTest {
  /** From the top. A package may use those in its own row and below. */
  private static final String[][] LAYERS = {
    {
      "cleave.cli..",
      "cleave.ml..",
      "cleave.internal.ml..",
      "cleave.internal.python..",
      "cleave.internal.doctor.."
    },
    {"cleave.io..", "cleave.internal.launch..", "cleave.internal.report.."},
    {"cleave.internal.format.."},
    {"cleave"},
    {"cleave.internal.glm.."},
    {"cleave.internal.graph.solve..", "cleave.internal.conic.solve.."},
    {"cleave.internal.conic.tables.."},
    {"cleave.internal.ingest.."},
    {
      "cleave.internal.graph.projection..",
      "cleave.internal.graph.consensus..",
      "cleave.internal.graph.projective..",
      "cleave.internal.conic.interior..",
      "cleave.internal.conic.presolve..",
      "cleave.internal.conic.bordered..",
      "cleave.internal.conic.finish..",
      "cleave.internal.conic.splitting.."
    },
    {"cleave.internal.graph.copies..", "cleave.internal.graph.smooth.."},
    {"cleave.internal.graph", "cleave.internal.conic"},
    {"cleave.internal.graph.check..", "cleave.internal.conic.check.."},
    {"cleave.internal.graph.finish.."},
    {"cleave.internal.graph.problem..", "cleave.internal.conic.problem.."},
    {"cleave.internal.run..", "cleave.internal.accel.."},
    {"cleave.internal.linear.."},
    {"cleave.internal.team.."},
    {"cleave.internal.engine.."},
    {"cleave.internal.device.."},
    {"cleave.internal.term..", "cleave.internal.matrix.."},
    {"cleave.function..", "cleave.cone.."},
    {
      "cleave.internal.blas..",
      "cleave.internal.storage..",
      "cleave.internal.number..",
      "cleave.internal.primitive.."
    },
    {"cleave.core.."}
  };

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(
              location -> !location.contains("/test-classes/") && !location.contains("Test"))
          .importPackages("cleave");

  @Test
  public void importsPointDown() {
    List<String> above = new ArrayList<>(List.of(LAYERS[0]));
    for (String[] layer : Arrays.copyOfRange(LAYERS, 1, LAYERS.length)) {
      noClasses()
          .that()
          .resideInAnyPackage(layer)
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(above.toArray(new String[0]))
          .check(PRODUCT);
      above.addAll(List.of(layer));
    }
    noClasses()
        .should()
        .resideOutsideOfPackages(above.toArray(new String[0]))
        .because("every package has a layer")
        .check(PRODUCT);
  }

  @Test
  public void algorithmsUseOnlyTheEngineAndTheDevice() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "cleave.internal.graph..",
            "cleave.internal.conic..",
            "cleave.internal.run..",
            "cleave.internal.accel..",
            "cleave.internal.linear..",
            "cleave.function..",
            "cleave.cone..")
        .and()
        .resideOutsideOfPackages("cleave.internal.conic.solve..", "cleave.internal.conic.tables..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.spark..",
            "jcuda..",
            "jdk.incubator..",
            "cleave.internal.engine.spark..",
            "cleave.internal.device.cuda..")
        .check(PRODUCT);
  }

  @Test
  public void theTwoKindsOfProblemDoNotKnowEachOther() {
    noClasses()
        .that()
        .resideInAPackage("cleave.internal.graph..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("cleave.internal.conic..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage("cleave.internal.conic..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("cleave.internal.graph..")
        .check(PRODUCT);
  }

  @Test
  public void noClassNameOccursTwice() {
    Map<String, Long> counts =
        PRODUCT.stream()
            .filter(JavaClass::isTopLevelClass)
            .collect(Collectors.groupingBy(JavaClass::getSimpleName, Collectors.counting()));
    counts.values().removeIf(count -> count == 1);
    assertThat(counts).containsOnlyKeys("package-info");
  }

  @Test
  public void sparksPrivateRpcStaysInOneClass() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.SparkInternals(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.spark.rpc..")
        .check(PRODUCT);
  }
}
