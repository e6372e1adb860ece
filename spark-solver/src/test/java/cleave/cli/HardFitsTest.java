package cleave.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cleave.testing.FitFile;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Small files whose objective says little of their coefficients, at default settings. */
public class HardFitsTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private static Run run(String name, String flags) {
    return Run.of("fit", FitFile.named(name).path().toString(), flags);
  }

  private JsonNode fitText(String text, String flags) throws IOException {
    return Run.of(
            "fit", Files.writeString(folder.newFile().toPath(), text).toString(), "--json " + flags)
        .json();
  }

  private static void assertLine(JsonNode fit, double intercept, double slope) {
    assertThat(fit.get("intercept").asDouble()).isCloseTo(intercept, within(1e-5));
    assertThat(fit.get("coefficients").get(0).asDouble()).isCloseTo(slope, within(1e-5));
    assertThat(fit.has("warning")).isFalse();
  }

  @Test
  public void everyMethodFindsTheCoefficients() throws IOException {
    for (String method :
        List.of(
            "auto",
            "quasi-newton",
            "consensus --blocks 2",
            "projective --blocks 2 --synchronous")) {
      String flags = "--json --method " + method + " --loss ";
      JsonNode median = run("outlier", flags + "quantile").json();
      assertLine(median, 0.8, 2);
      assertThat(median.get("objective").asDouble()).isCloseTo(1e12 / 42, within(1.0));
      assertLine(run("outlier", flags + "huber").json(), 0.809537, 2.004048);
      assertLine(run("feature-outlier", flags + "logistic").json(), -0.12667, 1.95601);
      assertLine(run("poisson-groups", flags + "poisson").json(), Math.log(0.5), Math.log(2e7));
      assertLine(run("proportions", flags + "logistic").json(), -2.069088, 1.189717);
      assertThat(run("year-squared", flags + "squared").json().get("objective").asDouble())
          .isCloseTo(0.0300805387, within(1e-8));
      assertThat(run("year-cubed", flags + "squared").json().get("objective").asDouble())
          .isCloseTo(0.0030447, within(1e-7));
    }
  }

  @Test
  public void aFitWithAnOutlierResumes() throws IOException {
    String flags = "--loss huber --checkpoint " + folder.getRoot();
    assertThat(run("outlier", flags + " --max-iter 3").out()).contains("iteration_limit");
    assertThat(run("outlier", flags).out()).contains("resumed", "0.80953", "2.00405");
  }

  @Test
  public void separationIsNamedInTextAndInJson() throws IOException {
    assertThat(run("quasi-separated", "--loss logistic --quiet").err())
        .contains("warning: quasi-separation", "'flag'", "no finite optimum");
    Run complete = run("separable", "--loss logistic --json");
    assertThat(complete.err()).contains("warning: separation", "'x'");
    assertThat(new ObjectMapper().readTree(complete.out()).get("separating"))
        .hasToString("[\"x\"]");
    assertThat(run("quasi-separated", "--loss logistic --l2 0.01").err()).doesNotContain("warning");
  }

  @Test
  public void columnsThatSeparateOnlyTogetherAreNamed() throws IOException {
    for (int copies : new int[] {1, 1500}) { // The larger is not finished as a matter of course.
      String tied =
          "1,1,3,0\n1,1,3,1\n2,2,1,0\n2,2,1,1\n2,2,1,1\n3,3,4,1\n3,3,4,0\n".repeat(copies);
      for (String method : List.of("auto", "quasi-newton")) {
        JsonNode fit =
            fitText(
                "a,b,other,y\n" + tied + "3,1,2,1\n1,2,5,0\n",
                "--loss logistic --method " + method);
        assertThat(fit.get("separating")).hasToString("[\"a\",\"b\"]");
      }
    }
    JsonNode counts = fitText("group,n\n0,2\n0,1\n1,0\n1,0\n", "--loss poisson");
    assertThat(counts.get("separating")).hasToString("[\"group\"]");
  }

  @Test
  public void rowsOfWeightZeroMayHoldAnything() throws IOException {
    String rows = "x,w,y\n0,1,0\n0,2,1\n1,3,1\n1,1,0\n";
    for (String loss : List.of("logistic", "poisson", "squared")) {
      String flags = "--weight w --l2 0.01 --loss " + loss;
      JsonNode plain = fitText(rows, flags);
      assertLine(
          fitText(rows + "3.4e38,0,-999\n-1e300,0,1e300\nNA,0,1\n2,0,NA\n", flags),
          plain.get("intercept").asDouble(),
          plain.get("coefficients").get(0).asDouble());
    }
  }
}
