package cleave.internal.linear.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.Test;

public class SparseLdlTest {
  @Test
  public void solvesQuasiDefiniteSystemsOfEveryDensityAndRefactors() {
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      int size = trial < 56 ? trial : 700;
      boolean[] positive = new boolean[size];
      Triplets entries = new Triplets();
      for (int j = 0; j < size; j++) {
        positive[j] = random.nextBoolean();
        entries.add(j, j, positive[j] ? 1 : -1);
      }
      for (int k = 0; k < size * (1 + trial % 4 * 8); k++) {
        int i = random.nextInt(size);
        int j = random.nextInt(i + 1);
        if (positive[i] != positive[j]) {
          entries.add(i, j, random.nextGaussian());
        }
      }
      SparseMatrix matrix = entries.toMatrix(size, size);
      double uses = trial % 2 == 0 ? 1 : 1e9;
      boolean[] late = new boolean[size];
      for (int j = 0; j < size; j++) {
        late[j] = trial % 3 == 1 ? !positive[j] : trial % 3 == 2 && random.nextBoolean();
      }
      SparseLdl factor =
          new SparseLdl(Elimination.of(matrix, late, () -> {}), positive, uses, () -> {});
      for (SparseMatrix values : Arrays.asList(matrix, matrix.scaled(3))) {
        assertThat(factor.factor(values.values(), 0, 1)).isTrue();
        double[] x = random.doubles(size).toArray();
        double[] r = new double[size];
        values.addSymmetricProduct(1, x, r);
        factor.solve(r);
        assertThat(r).containsExactly(x, within(1e-9));
      }
    }
  }

  @Test
  public void anArrowHasNoFillWhereverItsDenseRowIs() {
    Triplets entries = new Triplets();
    for (int j = 0; j < 5000; j++) {
      entries.add(0, j, 1);
    }
    assertThat(Elimination.of(entries.toMatrix(5000, 5000), () -> {}).entries()).isEqualTo(9999);
  }

  @Test
  public void aGridFillsFarLessThanItsBand() {
    int side = 100;
    Triplets entries = new Triplets();
    for (int j = 0; j < side * side; j++) {
      entries.add(j % side == 0 ? j : j - 1, j, 1);
      entries.add(j < side ? j : j - side, j, 1);
    }
    SparseMatrix grid = entries.toMatrix(side * side, side * side);
    assertThat(Elimination.of(grid, () -> {}).entries()).isLessThan(side * side * side / 4);
  }

  @Test
  public void lateNodesAreOrderedByWhatTheOthersLeaveOfThem() {
    int side = 60;
    int points = side * side;
    Triplets entries = new Triplets();
    int size = points;
    for (int j = 0; j < points; j++) {
      for (int other : new int[] {j % side == 0 ? -1 : j - 1, j - side}) {
        if (other >= 0) {
          entries.add(size, j, 1);
          entries.add(size++, other, 1);
        }
      }
    }
    boolean[] late = new boolean[size];
    Arrays.fill(late, 0, points, true);
    Elimination elimination = Elimination.of(entries.toMatrix(size, size), late, () -> {});
    for (int k = 0; k < entries.size(); k++) {
      assertThat(elimination.step[entries.row(k)]).isLessThan(elimination.step[entries.column(k)]);
    }
    assertThat(elimination.entries() - 3L * (size - points)).isLessThan(points * side / 3);
  }

  @Test
  public void repairsAZeroPivotAndReportsOneThatIsNotFinite() {
    SparseMatrix one = new SparseMatrix(1, new int[] {0, 1}, new int[] {0}, new double[] {0});
    SparseLdl factor = new SparseLdl(Elimination.of(one, () -> {}), new boolean[1], 1, () -> {});
    assertThat(factor.factor(one.values(), 1e-13, 0.5)).isTrue();
    double[] r = {1};
    factor.solve(r);
    assertThat(r).containsExactly(-2);
    assertThat(factor.repairedPivots()).isOne();
    assertThat(factor.factor(new double[] {Double.NaN}, 1e-13, 0.5)).isFalse();
  }
}
