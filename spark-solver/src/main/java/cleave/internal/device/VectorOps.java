package cleave.internal.device;

/**
 * Entry-wise operations and reductions on one range of rows, a tile or a whole block. An output may
 * be one of the inputs unless a method says otherwise. Reductions add in a fixed order.
 */
public interface VectorOps {
  void fill(double value, DeviceVector out);

  void copy(DeviceVector x, DeviceVector out);

  /** out = a·x + shift. */
  void affine(double a, DeviceVector x, double shift, DeviceVector out);

  /** out = a·x + b·y. */
  void combine(double a, DeviceVector x, double b, DeviceVector y, DeviceVector out);

  /** out += Σ factors[k]·vectors[k] over k below {@code count}; out is none of the vectors. */
  void addMany(double[] factors, DeviceVector[] vectors, int count, DeviceVector out);

  void multiply(DeviceVector x, DeviceVector y, DeviceVector out);

  void divide(DeviceVector x, DeviceVector y, DeviceVector out);

  void min(DeviceVector x, DeviceVector y, DeviceVector out);

  void max(DeviceVector x, DeviceVector y, DeviceVector out);

  void clamp(DeviceVector x, double lower, double upper, DeviceVector out);

  void abs(DeviceVector x, DeviceVector out);

  void sqrt(DeviceVector x, DeviceVector out);

  double sum(DeviceVector x);

  double dot(DeviceVector x, DeviceVector y);

  /** Σ weightsᵢ xᵢ². */
  double squaredNorm(DeviceVector x, DeviceVector weights);

  /** sums[offset + k] += x·vectors[k] for k below {@code count}. */
  void addDots(DeviceVector x, DeviceVector[] vectors, int count, double[] sums, int offset);

  /** The largest |xᵢ|; 0 for no rows, NaN if an entry is. */
  double maxAbs(DeviceVector x);

  /**
   * The prox of the terms at v in the metric of the weights. Vector functions need the whole block
   * as the range, and weights that were tied. Out is not v.
   */
  void prox(DeviceTerms terms, DeviceVector v, DeviceVector weights, DeviceVector out);

  /** point = prox(v), and its subgradient dual = weights ∘ (v − point). The dual may be v. */
  default void proxPair(
      DeviceTerms terms,
      DeviceVector v,
      DeviceVector weights,
      DeviceVector point,
      DeviceVector dual) {
    prox(terms, v, weights, point);
    combine(1, v, -1, point, dual);
    multiply(dual, weights, dual);
  }

  /** The terms' value at a result of their prox. */
  double value(DeviceTerms terms, DeviceVector x);

  /**
   * Sets {@code point} to y where a term is finite at y and to {@code fallback}, a result of the
   * prox, elsewhere; returns the terms' value at that point.
   */
  double valueWhereFinite(
      DeviceTerms terms, DeviceVector y, DeviceVector fallback, DeviceVector point);

  /** The gradient of smooth terms. Out is not x. */
  void gradient(DeviceTerms terms, DeviceVector x, DeviceVector out);

  /** {@link #gradient}, which also returns the terms' value. */
  default double valueAndGradient(DeviceTerms terms, DeviceVector x, DeviceVector out) {
    gradient(terms, x, out);
    return value(terms, x);
  }

  /** Makes the weights of each vector function's entries fit its prox. */
  void tie(DeviceTerms terms, DeviceVector weights);

  /**
   * The nearest point of the cones. Like the two methods below, it needs the whole block as the
   * range unless the cones are row-wise.
   */
  void project(DeviceCones cones, DeviceVector v, DeviceVector out);

  /** Replaces the entries of each group of the cones by their mean. */
  void meanByCone(DeviceCones cones, DeviceVector x);

  /** Replaces the entries of each group of the cones by the largest of them. */
  void maxByCone(DeviceCones cones, DeviceVector x);
}
