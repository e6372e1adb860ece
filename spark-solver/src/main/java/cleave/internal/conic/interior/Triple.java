package cleave.internal.conic.interior;

/** A vector of three entries. */
record Triple(double a, double b, double c) {
  static Triple of(double[] v, int at) {
    return new Triple(v[at], v[at + 1], v[at + 2]);
  }

  static Triple of(double[] v, double step, double[] move, int at) {
    return new Triple(
        v[at] + step * move[at], v[at + 1] + step * move[at + 1], v[at + 2] + step * move[at + 2]);
  }

  void store(double[] v, int at) {
    v[at] = a;
    v[at + 1] = b;
    v[at + 2] = c;
  }

  double get(int index) {
    return index == 0 ? a : index == 1 ? b : c;
  }

  Triple plus(double factor, Triple other) {
    return new Triple(a + factor * other.a, b + factor * other.b, c + factor * other.c);
  }

  Triple times(double factor) {
    return new Triple(factor * a, factor * b, factor * c);
  }

  /** Entry by entry. */
  Triple times(Triple other) {
    return new Triple(a * other.a, b * other.b, c * other.c);
  }

  /** Entry by entry; zero wherever this is zero. */
  Triple over(Triple other) {
    return new Triple(a == 0 ? 0 : a / other.a, b == 0 ? 0 : b / other.b, c == 0 ? 0 : c / other.c);
  }

  double dot(double[] v, int at) {
    return a * v[at] + b * v[at + 1] + c * v[at + 2];
  }

  double dot(Triple other) {
    return a * other.a + b * other.b + c * other.c;
  }

  Triple cross(Triple other) {
    return new Triple(
        b * other.c - c * other.b, c * other.a - a * other.c, a * other.b - b * other.a);
  }
}
