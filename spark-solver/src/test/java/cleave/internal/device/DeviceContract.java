package cleave.internal.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cleave.core.Precision;
import cleave.function.BuiltInFunction;
import cleave.function.Functions;
import cleave.function.ScalarFunction;
import cleave.function.VectorFunctions;
import cleave.internal.device.check.KernelCheck;
import cleave.internal.device.check.MatrixTrials;
import cleave.internal.device.check.TermTrials;
import cleave.internal.device.check.Trial;
import cleave.internal.matrix.HostMatrix;
import cleave.internal.term.Piece;
import cleave.internal.term.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.Test;

/** What every device must do. Each kind of device has a subclass. */
public abstract class DeviceContract {
  protected abstract Device open(Precision precision);

  protected static double[] random(long seed, int length) {
    return new Random(seed).doubles(length, 0.5, 2).toArray();
  }

  @Test
  public void productsFollowTheirDefinitions() {
    for (Precision precision : Precision.values()) {
      MatrixTrials.shapes().forEach((name, host) -> checkProducts(name, host, precision));
    }
  }

  private void checkProducts(String name, HostMatrix host, Precision precision) {
    int m = host.rows();
    int n = host.columns();
    double[] x = random(1, n);
    double[] w = random(2, m);
    double[] product = new double[m];
    double[] rowSquares = new double[m];
    double[] columnSquares = new double[n];
    double[] normal = new double[n];
    host.forEachRow(
        (i, panel, local) -> {
          panel.visitRow(local, (j, value) -> product[i] += stored(value, precision) * x[j]);
          panel.visitRow(
              local,
              (j, value) -> {
                double entry = stored(value, precision);
                rowSquares[i] += entry * entry * x[j];
                columnSquares[j] += entry * entry * w[i];
                normal[j] += entry * w[i] * product[i];
              });
        });
    try (Device device = open(precision)) {
      DeviceMatrix a = device.matrix(host);
      DeviceVector weights = device.vector(w);
      DeviceVector y = device.vector(m);
      DeviceVector r = device.vector(m);
      double[] sum = new double[n];
      a.sweep(x, y, tile -> tile.multiply(weights, y, r), r, sum);
      assertClose(name, y.read(), product);
      assertClose(name, sum, normal);
      a.rowSquares(x, y);
      assertClose(name, y.read(), rowSquares);
      Arrays.fill(sum, 0);
      a.addColumnSquares(weights, sum);
      assertClose(name, sum, columnSquares);
      if (n <= MatrixTrials.MAX_GRAM_COLUMNS) {
        double[] beside = new double[n];
        double[] gram = a.gram(weights, beside);
        Arrays.fill(sum, 0);
        a.addTransposed(weights, sum);
        assertClose(name, beside, sum);
        Arrays.setAll(
            sum,
            i ->
                IntStream.range(0, n)
                    .mapToDouble(j -> gram[Math.min(i, j) * n + Math.max(i, j)] * x[j])
                    .sum());
        assertClose(name, sum, normal);
      }
    }
  }

  private static double stored(double value, Precision precision) {
    return precision == Precision.SINGLE ? (float) value : value;
  }

  private static void assertClose(String name, double[] actual, double[] expected) {
    double scale = Arrays.stream(expected).map(Math::abs).max().orElse(0);
    assertThat(actual).as(name).containsExactly(expected, within(1e-12 * (1 + scale)));
  }

  @Test
  public void vectorOperationsFollowTheirDefinitions() {
    try (Device device = open(Precision.DOUBLE)) {
      VectorOps ops = device.over(3);
      DeviceVector x = device.vector(new double[] {3, -4, 1, 100});
      DeviceVector y = device.vector(new double[] {1, 4, 9, 100});
      DeviceVector out = device.vector(4);
      assertThat(List.of(ops.sum(y), ops.dot(x, y), ops.squaredNorm(x, y), ops.maxAbs(x)))
          .containsExactly(14.0, -4.0, 82.0, 4.0);
      ops.combine(2, x, -1, y, out);
      ops.addMany(new double[] {1, 2}, new DeviceVector[] {y, x}, 2, out);
      assertThat(out.read()).containsExactly(12, -16, 4, 0);
      ops.sqrt(y, y);
      ops.divide(out, y, out);
      ops.clamp(out, -5, 1, out);
      ops.max(out, x, out);
      assertThat(out.read()).containsExactly(3, -4, 1, 0);
    }
  }

  @Test
  public void everyKernelAgreesWithTheScalarOne() {
    KernelCheck check = KernelCheck.of(this::open);
    assertThat(check.failures()).isEmpty();
    assertThat(TermTrials.LIBRARY.stream().<Class<?>>map(Object::getClass))
        .contains(BuiltInFunction.class.getPermittedSubclasses());
  }

  private record OwnSquare() implements ScalarFunction {
    @Override
    public double value(double x) {
      return x * x;
    }

    @Override
    public double prox(double v, double step) {
      return v / (1 + 2 * step);
    }
  }

  @Test
  public void runsVectorFunctionsAndAUsersOwnProx() {
    List<Trial> trials = new ArrayList<>(TermTrials.of("own", Terms.of(70, new OwnSquare())));
    Piece piece = Piece.ofRange(VectorFunctions.simplex(1), 2, 40);
    trials.addAll(
        TermTrials.of("simplex", Terms.of(50, Functions.zero()).withPieces(List.of(piece)))
            .subList(0, 3)); // it has no gradient
    assertThat(KernelCheck.of(this::open, Precision.DOUBLE, trials).failures()).isEmpty();
  }

  @Test
  public void keepsANaN() {
    try (Device device = open(Precision.DOUBLE)) {
      double[] values = random(1, 1500);
      values[1234] = Double.NaN;
      VectorOps ops = device.over(values.length);
      DeviceVector x = device.vector(values);
      DeviceVector out = device.vector(values.length);
      ops.clamp(x, 0, 1, out);
      assertThat(ops.maxAbs(out)).isNaN();
      DeviceVector weights = device.vector(random(2, values.length));
      for (ScalarFunction function : TermTrials.LIBRARY) {
        ops.prox(device.terms(Terms.of(values.length, function)), x, weights, out);
        assertThat(ops.maxAbs(out)).as(function.toString()).isNaN();
      }
    }
  }

  @Test
  public void keepsEntriesThatFloatsCannotHoldInDoubles() {
    for (double entry : new double[] {1e60, 1e-60}) {
      try (Device device = open(Precision.SINGLE)) {
        DeviceVector y = device.vector(1);
        device.matrix(HostMatrix.of(1, new double[] {entry})).multiply(new double[] {2}, y);
        assertThat(y.read()).containsExactly(2 * entry);
      }
    }
  }

  @Test
  public void longVectorsSurviveCopiesAndGiveTheSameBitsOnAnyThread() {
    double[] values = random(1, 600_001);
    try (Device device = open(Precision.DOUBLE)) {
      VectorOps ops = device.over(values.length);
      DeviceVector x = device.vector(values);
      ops.affine(2, x, 0, x);
      double sum = ops.sum(x);
      assertThat(sum).isCloseTo(2 * Arrays.stream(values).sum(), within(1e-6));
      assertThat(CompletableFuture.supplyAsync(() -> ops.sum(x)).join()).isEqualTo(sum);
      assertThat(Arrays.mismatch(x.read(), Arrays.stream(values).map(v -> 2 * v).toArray()))
          .isEqualTo(-1);
    }
  }
}
