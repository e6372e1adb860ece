package cleave.internal.conic.finish;

import cleave.internal.linear.Dense;
import cleave.internal.linear.SmallSystems;
import java.util.ArrayList;
import java.util.List;

/** Type-II Anderson acceleration of a fixed-point map on plain arrays. */
final class Extrapolation {
  private final List<Step> past = new ArrayList<>();

  private record Step(double[] image, double[] residual) {}

  /** As is needed when the map changes. */
  void forget() {
    past.clear();
  }

  /** The next point, from the map's value at the last and how far that was from it. */
  double[] next(double[] image, double[] residual) {
    int stored = past.size();
    if (stored > 1
        && Dense.norm(residual)
            > ConeTuning.SAFEGUARD * Dense.norm(past.get(stored - 1).residual())) {
      double[] plain = past.get(stored - 1).image();
      forget();
      return plain;
    }
    double[] shares = shares(residual);
    double[] next = image.clone();
    for (int k = 0; k < stored; k++) {
      Dense.add(next, -shares[k], Dense.minus(image, past.get(k).image()));
    }
    past.add(new Step(image, residual));
    if (stored == ConeTuning.MEMORY) {
      past.remove(0);
    }
    return next;
  }

  /** How far to go towards each past step for the least residual. */
  private double[] shares(double[] residual) {
    int stored = past.size();
    double[][] changes = new double[stored][];
    double[] gram = new double[stored * stored];
    double[] right = new double[stored];
    for (int k = 0; k < stored; k++) {
      changes[k] = Dense.minus(residual, past.get(k).residual());
      right[k] = Dense.dot(changes[k], residual);
      for (int l = 0; l <= k; l++) {
        gram[k * stored + l] = Dense.dot(changes[k], changes[l]);
        gram[l * stored + k] = gram[k * stored + l];
      }
      gram[k * stored + k] +=
          ConeTuning.RIDGE * gram[k * stored + k]
              + ConeTuning.RESTRAINT * Dense.dot(residual, residual);
    }
    return SmallSystems.solve(gram, right).orElseGet(() -> new double[stored]);
  }
}
