package cleave.examples.bench;

import cleave.cone.Cone;
import java.util.Arrays;
import java.util.SplittableRandom;

/** A curved cone, with a slack in it and a dual that is complementary to that. */
record AwkwardCone(Cone cone, double[] slack, double[] dual) {
  /** Splits a random vector by projecting it. Most slacks then lie on the boundary. */
  static AwkwardCone draw(SplittableRandom random) {
    Cone cone =
        switch (random.nextInt(6)) {
          case 0, 1 -> Cone.secondOrder(random.nextInt(3, 8));
          case 2 -> Cone.rotated(random.nextInt(3, 6));
          case 3 -> Cone.exponential();
          case 4 -> Cone.power(random.nextInt(1, 10) / 10.0);
          default -> Cone.semidefinite(random.nextInt(2, 5));
        };
    double[] vector = random.doubles(cone.size(), -9, 9).toArray();
    double[] slack = vector.clone();
    cone.project(slack, 0);
    double[] dual = new double[slack.length];
    Arrays.setAll(dual, i -> slack[i] - vector[i]);
    return new AwkwardCone(cone, slack, dual);
  }
}
