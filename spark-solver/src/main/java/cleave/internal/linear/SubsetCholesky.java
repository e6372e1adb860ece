package cleave.internal.linear;

import cleave.internal.device.Kernels;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The Cholesky factor of a principal submatrix whose members come and go. A change costs about as
 * much as a solve, so a few are made in place, and many by a new factor.
 */
public final class SubsetCholesky {
  /** A pivot keeps at least this share of its diagonal entry. */
  private static final double LEAST_PIVOT = 1e-13;

  private final Kernels kernels = Kernels.best();
  private final int n;
  private final double[] matrix;
  private final double[] work;

  /** The members in the factor's order, and each index's place among them, or −1. */
  private final int[] members;

  private final int[] places;

  /** The lower triangle by columns, each {@code n} apart. */
  private final double[] lower;

  private int size;

  /** Starts with no member of a positive definite matrix, of which both triangles are given. */
  public SubsetCholesky(int n, double[] matrix) {
    this.n = n;
    this.matrix = matrix;
    this.work = new double[n];
    this.members = new int[n];
    this.places = new int[n];
    this.lower = new double[n * n];
    Arrays.fill(places, -1);
  }

  /** Makes these indices the members. */
  public void select(IntPredicate wanted) {
    int[] changes = IntStream.range(0, n).filter(j -> wanted.test(j) != places[j] >= 0).toArray();
    if (changes.length > Shape.cholesky(size) / (1.0 + (double) size * size)
        && refactor(IntStream.range(0, n).filter(wanted).toArray())) {
      return;
    }
    for (int j = 0; j < n; j++) {
      if (places[j] >= 0 && !wanted.test(j)) {
        remove(places[j]);
      }
    }
    for (int j = 0; j < n; j++) {
      if (places[j] < 0 && wanted.test(j)) {
        append(j);
      }
    }
  }

  /** Replaces the members' entries of b by the solution, and the others by 0. */
  public void solve(double[] b) {
    forward(b, 0);
    Arrays.fill(b, 0);
    for (int k = size - 1; k >= 0; k--) {
      double known = kernels.dot(lower, k * n + k + 1, work, k + 1, size - k - 1);
      work[k] = (work[k] - known) / lower[k * n + k];
      b[members[k]] = work[k];
    }
  }

  /** work = L⁻¹ times the members' entries of the vector that starts at {@code at}. */
  private void forward(double[] b, int at) {
    for (int k = 0; k < size; k++) {
      work[k] = b[at + members[k]];
    }
    for (int k = 0; k < size; k++) {
      work[k] /= lower[k * n + k];
      kernels.axpy(-work[k], lower, k * n + k + 1, work, k + 1, size - k - 1);
    }
  }

  /** If rounding makes it fail, no member is left. */
  private boolean refactor(int[] chosen) {
    int count = chosen.length;
    Arrays.fill(places, -1);
    size = 0;
    for (int k = 0; k < count; k++) {
      for (int i = k; i < count; i++) {
        lower[k * count + i] = matrix[chosen[k] * n + chosen[i]];
      }
    }
    if (!kernels.cholesky(count, lower, Math.pow(count, 3))) {
      return false;
    }
    for (int k = count - 1; k >= 0; k--) {
      System.arraycopy(lower, k * count + k, lower, k * n + k, count - k);
      members[k] = chosen[k];
      places[chosen[k]] = k;
    }
    size = count;
    return true;
  }

  private void append(int j) {
    forward(matrix, j * n);
    for (int k = 0; k < size; k++) {
      lower[k * n + size] = work[k];
    }
    double whole = matrix[j * n + j];
    double rest = whole - kernels.dot(work, 0, work, 0, size);
    lower[size * n + size] = Math.sqrt(Math.max(Math.abs(rest), LEAST_PIVOT * whole));
    members[size] = j;
    places[j] = size++;
  }

  /** Rotates the member's column into those after it, and closes the gap. */
  private void remove(int place) {
    int end = --size;
    places[members[place]] = -1;
    for (int k = 0; k < place; k++) {
      System.arraycopy(lower, k * n + place + 1, lower, k * n + place, end - place);
    }
    System.arraycopy(lower, place * n + place + 1, work, place, end - place);
    for (int k = place; k < end; k++) {
      int from = (k + 1) * n + k + 1;
      int length = end - k;
      double radius = Math.hypot(lower[from], work[k]);
      double cosine = lower[from] / radius;
      double sine = work[k] / radius;
      kernels.scale(cosine, lower, from, lower, k * n + k, length);
      kernels.axpy(sine, work, k, lower, k * n + k, length);
      kernels.scale(cosine, work, k, work, k, length);
      kernels.axpy(-sine, lower, from, work, k, length);
      members[k] = members[k + 1];
      places[members[k]] = k;
    }
  }
}
