package cleave.internal.conic.finish;

import cleave.core.Status;
import cleave.internal.conic.check.StrictCheck;
import cleave.internal.conic.problem.BoundedPoint;
import cleave.internal.conic.problem.BoundedProblem;
import cleave.internal.linear.Dense;
import cleave.internal.linear.sparse.SparseMatrix;
import cleave.internal.linear.sparse.Triplets;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The crossover: Lemke's complementary pivoting, which on an LP is the parametric self-dual simplex
 * method. Each column and row is a pair of a value and a dual, of which a basis holds one:
 *
 * <pre>Px + A'y + z + c = tρ,   Ax − r = tρ'.</pre>
 *
 * A path starts at t = 1, with ρ chosen so that the basis is optimal there, and lowers t. When one
 * of a pair reaches a limit and leaves the basis, the other enters, moving the same way. The path
 * ends at t = 0 with a solution, or on a ray, which for a convex problem holds a certificate.
 */
final class Pivoting {
  private final BoundedProblem problem;
  private final Effort effort;
  private final double rounding;
  private final SplittableRandom random = new SplittableRandom(1);

  /** The number of pairs. The variables are the values, the duals, a constant 1, and t. */
  private final int size;

  /** Whether this is a first attempt on a problem that is not small, which takes short cuts. */
  private final boolean large;

  private final int one;
  private final int t;
  private final SparseMatrix equations;

  /** Each variable's value while it is not in the basis; 0 while it is. */
  private final double[] resting;

  /** How far past its limit a variable was when it left the basis. It stays there for this path. */
  private final double[] overshoots;

  /** How far this path may take a member past its limit, for the sake of a larger pivot. */
  private double leeway;

  /** Where the last path got to. */
  private BoundedPoint last;

  /** For each pair, its member of a basis that has one of each. */
  private int @Nullable [] complementary;

  /** {@code rounding} is the share of an equation's terms by which it may be off. */
  Pivoting(BoundedProblem problem, BoundedPoint near, double rounding, Effort effort) {
    this.problem = problem;
    this.effort = effort;
    this.rounding = rounding;
    last = near;
    size = problem.size();
    large = size > FinishTuning.SMALL && rounding == FinishTuning.UNIT_ROUNDING;
    one = 2 * size;
    t = one + 1;
    resting = new double[t + 1];
    overshoots = new double[t + 1];
    int n = problem.columns();
    Triplets entries = new Triplets(problem.p().entries() + 2 * (problem.a().entries() + size));
    entries.add(0, 0, problem.p());
    entries.add(n, 0, problem.a());
    entries.add(0, size + n, problem.a().transpose());
    for (int k = 0; k < size; k++) {
      entries.add(k, k < n ? size + k : k, k < n ? 1 : -1);
      entries.add(k, one, k < n ? problem.c()[k] : 0);
    }
    equations = entries.toMatrix(size, t);
  }

  /** The operations that a pivot takes at least. */
  static long leastWork(BoundedProblem problem) {
    return FinishTuning.PIVOT_PASSES * ((long) problem.size() + problem.a().entries());
  }

  /**
   * Follows paths, and offers what each ends in; before a ray, also the point where that starts.
   * Returns whether one was taken.
   */
  boolean run(Predicate<BoundedPoint> taken, Predicate<BoundedPoint> passed) {
    int starts = 0;
    double earlier = Double.POSITIVE_INFINITY;
    for (int path = 0; path < FinishTuning.PATHS && !effort.spent(); path++) {
      earlier = complementary == null ? Double.POSITIVE_INFINITY : earlier;
      Basis basis =
          complementary == null
              ? firstBasis(starts++)
              : basis(complementary, FinishTuning.SINGULAR);
      complementary = null;
      if (basis.singular()) {
        continue;
      }
      resting[t] = 0;
      Arrays.fill(overshoots, 0);
      Basis.Solution at = values(basis);
      double violation = violation(basis, at);
      if (violation == 0) {
        Basis.Solution rough = basis.solve(resting, Math.max(rounding, StrictCheck.ROUNDING));
        return taken.test(point(Status.OPTIMAL, resting, basis, tidied(basis, rough)))
            || taken.test(point(Status.OPTIMAL, resting, basis, at.values()));
      }
      if (!(violation < earlier)) {
        continue; // the basis is too ill-conditioned for a path to mend
      }
      earlier = violation;
      leeway = FinishTuning.LEEWAY * violation;
      double[] cover = cover(basis, at.values(), FinishTuning.MARGIN * violation);
      basis.extend(equations.withColumn(cover));
      if (follow(basis, taken, passed)) {
        return true;
      }
    }
    return false;
  }

  /** The members' values. The duals' noise is never taken for less than rounding. */
  private Basis.Solution values(Basis basis) {
    double[] others = resting.clone();
    Dense.add(others, 1, overshoots);
    Basis.Solution at = basis.solve(others, rounding);
    for (int place = 0; rounding < FinishTuning.UNIT_ROUNDING && place < size; place++) {
      at.noise()[place] *= basis.member(place) < size ? 1 : FinishTuning.UNIT_ROUNDING / rounding;
    }
    return at;
  }

  /** Solves for the values anew, and notes the point. */
  private Basis.Solution reach(Basis basis) {
    Basis.Solution at = values(basis);
    last = point(Status.OPTIMAL, resting, basis, at.values());
    effort.reach(last);
    return at;
  }

  /**
   * Follows one path; true if it ends on a ray whose start, or certificate, is taken. On a large
   * problem the values move with each pivot, and are solved for only after a new factor.
   */
  private boolean follow(
      Basis basis, Predicate<BoundedPoint> taken, Predicate<BoundedPoint> passed) {
    resting[t] = 1;
    int entering = t;
    double sign = -1;
    Basis.Solution at = reach(basis);
    Set<Long> visited = new HashSet<>();
    double[] unit = new double[resting.length];
    for (int pivots = 0;
        pivots
                < Math.min(
                    FinishTuning.PIVOTS_PER_PAIR * size, visited.size() + FinishTuning.REVISITS)
            && !basis.singular()
            && !effort.spent();
        pivots++) {
      visited.add(state(basis.members(), entering));
      Arrays.fill(unit, 0);
      unit[entering] = sign;
      if (pivots > 0 && (!large || basis.fresh())) {
        at = reach(basis);
      }
      Basis.Solution move = basis.solve(unit, StrictCheck.ROUNDING);
      double[] rates = move.beyondNoise();
      double room = sign * (limit(entering, sign) - resting[entering]);
      int place = firstToBlock(basis, at, rates, room);
      if (place < 0 && Double.isInfinite(room)) {
        if (large) {
          reach(basis);
        }
        boolean near = passed.test(last);
        return taken.test(point(Status.INFEASIBLE, unit, basis, rates))
            || taken.test(point(Status.UNBOUNDED, unit, basis, rates))
            || near;
      }
      int leaving = place < 0 ? entering : basis.member(place);
      double heading = place < 0 ? sign : Math.signum(rates[place]);
      double from = resting[entering] + overshoots[entering];
      resting[leaving] = limit(leaving, heading);
      if (place >= 0) {
        double past = at.values()[place] - resting[leaving];
        overshoots[leaving] = heading * past > 0 && leaving != t ? past : 0;
        double step = (overshoots[leaving] - past) / rates[place];
        at.advance(step, move, rounding / StrictCheck.ROUNDING);
        at.values()[place] = from + sign * step;
        at.noise()[place] /= Math.abs(rates[place]);
        resting[entering] = 0;
        basis.exchange(place, entering, sign, move.values());
      } else {
        at.advance(sign * (resting[entering] - from), move, rounding / StrictCheck.ROUNDING);
      }
      overshoots[entering] = 0;
      if (leaving == t) {
        last = large ? point(Status.OPTIMAL, resting, basis, at.values()) : last;
        complementary = basis.members();
        break;
      }
      entering = (leaving + size) % one;
      sign = heading;
    }
    return false;
  }

  /** A hash of where a path is. In exact arithmetic it would never come there again. */
  private long state(int[] members, int entering) {
    long hash = (long) Arrays.hashCode(resting) << Integer.SIZE | entering;
    for (int member : members) {
      long spread = (member + 1) * 0x9E3779B97F4A7C15L;
      hash += spread * (spread >>> Integer.SIZE);
    }
    return hash;
  }

  /**
   * Harris's ratio test: of the members that block before any is past its limit by more than its
   * noise, t or else the fastest. It is −1 if the entering variable's own {@code room} comes first.
   */
  private int firstToBlock(Basis basis, Basis.Solution at, double[] rates, double room) {
    double[] steps = Dense.filled(size, Double.POSITIVE_INFINITY);
    double longest = room + leeway;
    for (int place = 0; place < size; place++) {
      if (rates[place] != 0) {
        double step =
            (limit(basis.member(place), rates[place]) - at.values()[place]) / rates[place];
        double slack = at.noise()[place] + (basis.member(place) == t ? 0 : leeway);
        steps[place] = Math.max(0, step);
        longest = Math.min(longest, Math.max(0, step + slack / Math.abs(rates[place])));
      }
    }
    int chosen = -1;
    for (int place = 0; place < size; place++) {
      if (steps[place] <= longest && Double.isFinite(steps[place])) {
        if (basis.member(place) == t) {
          return place;
        }
        chosen = chosen < 0 || Math.abs(rates[place]) > Math.abs(rates[chosen]) ? place : chosen;
      }
    }
    return room <= longest ? -1 : chosen;
  }

  /**
   * How far a variable may go this way. A dual can grow only against a bound that holds, and a
   * value leaves its bound only once its dual is 0.
   */
  private double limit(int variable, double heading) {
    if (variable == t) {
      return heading > 0 ? Double.POSITIVE_INFINITY : 0;
    }
    int pair = variable < size ? variable : variable - size;
    double bound = (heading > 0 ? problem.upper() : problem.lower())[pair];
    if (variable >= size) {
      return resting[pair] == bound ? heading * Double.POSITIVE_INFINITY : 0;
    }
    double dual = resting[size + pair];
    return dual == 0 ? bound : (dual > 0 ? problem.upper() : problem.lower())[pair];
  }

  /**
   * A basis near the last point; it also sets where the other variables rest. Curvature seldom
   * leaves an unknown dependent, so a large QP first tries them all, which saves a factor.
   */
  private Basis firstBasis(int failures) {
    FirstBasis first = new FirstBasis(problem, last, failures);
    if (large && failures == 0 && problem.p().entries() > 0) {
      Basis whole = basis(first.whole(cleared()), FinishTuning.DEPENDENT);
      if (!whole.singular()) {
        return whole;
      }
    }
    return basis(first.choose(equations, effort, cleared()), FinishTuning.SINGULAR);
  }

  private double[] cleared() {
    Arrays.fill(resting, 0);
    resting[one] = 1;
    return resting;
  }

  private Basis basis(int[] members, double cancellation) {
    return new Basis(equations.withColumn(new double[size]), members, effort, random, cancellation);
  }

  /** The most by which a member is past its limits, of those that are so beyond their noise. */
  private double violation(Basis basis, Basis.Solution at) {
    double worst = 0;
    for (int place = 0; place < size; place++) {
      double value = at.values()[place];
      double past =
          Math.max(limit(basis.member(place), -1) - value, value - limit(basis.member(place), 1));
      worst = past <= at.noise()[place] ? worst : Math.max(worst, past);
    }
    return worst;
  }

  /** The column of t that puts every member inside its limits, by a random margin against ties. */
  private double[] cover(Basis basis, double[] values, double margin) {
    double[] shifts = new double[t];
    for (int place = 0; place < size; place++) {
      double least = limit(basis.member(place), -1);
      double most = limit(basis.member(place), 1);
      double inside = Math.min(margin, (most - least) / 4) * random.nextDouble(1, 2);
      shifts[basis.member(place)] =
          values[place] - Math.max(least + inside, Math.min(most - inside, values[place]));
    }
    return equations.times(shifts);
  }

  /** The values, with those that only noise parts from a limit or from 0 put there. */
  private double[] tidied(Basis basis, Basis.Solution at) {
    double[] values = at.values().clone();
    for (int place = 0; place < size; place++) {
      for (double round :
          new double[] {0, limit(basis.member(place), -1), limit(basis.member(place), 1)}) {
        values[place] =
            Math.abs(at.values()[place] - round) <= at.noise()[place] ? round : values[place];
      }
    }
    return values;
  }

  private BoundedPoint point(Status status, double[] others, Basis basis, double[] values) {
    double[] all = others.clone();
    for (int place = 0; place < size; place++) {
      int member = basis.member(place);
      all[member] = status == Status.OPTIMAL ? withinLimits(member, values[place]) : values[place];
    }
    int n = problem.columns();
    return new BoundedPoint(
        status,
        status == Status.INFEASIBLE ? new double[n] : Arrays.copyOf(all, n),
        status == Status.UNBOUNDED ? new double[size] : Arrays.copyOfRange(all, size, one));
  }

  private double withinLimits(int variable, double value) {
    double least = limit(variable, -1);
    double most = limit(variable, 1);
    return value < least ? least : value > most ? most : value;
  }
}
