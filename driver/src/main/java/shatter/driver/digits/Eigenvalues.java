package shatter.driver.digits;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Permutations;
import shatter.driver.basis.Estimate;
import shatter.driver.digits.Frame.Disc;
import shatter.driver.eigen.Membership;
import shatter.driver.region.Selection;
import shatter.driver.wide.BigComplex;
import shatter.driver.wide.Log2;

/**
 * The input's eigenvalues as they would be written, by column of V. It sees only scalars.
 *
 * @param estimates with the values rounded to doubles, and the errors of the long ones
 * @param shortfalls by how many bits each error misses 10⁻ᴺ of the spectral radius
 * @param finite the columns whose eigenvalues may be finite, in {@link Estimate#ORDER}
 */
record Eigenvalues(
    List<BigComplex> values, List<Estimate> estimates, double[] shortfalls, int[] finite) {
  /** An eigenvalue is infinite if it is beyond all the finite ones by N digits, or by so many. */
  private static final int INFINITE_DIGITS = 20;

  /** A value keeps so many digits of the spectrum's size, even if they are not sure. */
  private static final double COARSEST = 1e-4;

  /** The sizes are log₂ (‖v‖ ‖w‖) in the input's coordinates. */
  static Eigenvalues of(
      Frame frame,
      Precision precision,
      List<BigComplex> centres,
      Gershgorin discs,
      double[] sizes) {
    int n = centres.size();
    double[] errors = discs.errors();
    Disc[] found = new Disc[n];
    Arrays.setAll(found, j -> frame.ofInput(centres.get(j), errors[j]));
    double extent =
        Arrays.stream(found).mapToDouble(it -> it.centre().rounded().abs()).max().orElseThrow();
    Arrays.setAll(found, j -> rounded(found[j], COARSEST * Math.min(frame.unit(), extent)));
    boolean real = frame.is(Frame.Trait.REAL);
    if (real) {
      pairConjugates(found);
    }
    List<Estimate> estimates = new ArrayList<>();
    for (int j = 0; j < n; j++) {
      Complex centre = centres.get(j).rounded();
      // The mirror image of the disc holds an eigenvalue too, and there is no other one near.
      boolean alone = 2 * (Math.abs(centre.im()) + errors[j]) < discs.clearances()[j];
      estimates.add(
          new Estimate(
              found[j].centre().rounded(),
              frame.condition(sizes[j], centres.get(j)),
              found[j].radius(),
              real && alone && found[j].centre().isReal()));
    }
    double radius =
        estimates.stream().mapToDouble(it -> it.value().abs() - it.error()).reduce(0, Math::max);
    double horizon =
        IntStream.range(0, n)
                .filter(j -> Double.isFinite(found[j].radius()))
                .mapToDouble(j -> Log2.of(centres.get(j).rounded().abs()))
                .reduce(0, Math::min)
            + Log2.ofDigits(Math.max(INFINITE_DIGITS, precision.digits()));
    double[] shortfalls = new double[n];
    Arrays.setAll(
        shortfalls,
        j ->
            found[j].radius() == 0
                ? Log2.ZERO
                : Double.isFinite(found[j].radius())
                    ? Log2.of(found[j].radius()) - Log2.of(radius) - precision.logDelta()
                    : Log2.of(centres.get(j).rounded().abs() + errors[j]) - horizon);
    List<BigComplex> values = Arrays.stream(found).map(Disc::centre).toList();
    Comparator<BigComplex> order =
        Comparator.comparing(BigComplex::re).thenComparing(BigComplex::im).reversed();
    int[] finite =
        Arrays.stream(Permutations.sorting(n, Comparator.comparing(values::get, order)))
            .filter(j -> Double.isFinite(found[j].radius()) || shortfalls[j] > 0)
            .toArray();
    return new Eigenvalues(values, estimates, shortfalls, finite);
  }

  /** Without the digits that its error leaves open, so that a part within its error is zero. */
  private static Disc rounded(Disc disc, double coarsest) {
    double unit = Math.min(2 * disc.radius(), coarsest);
    if (!(unit > 0)) {
      return disc;
    }
    BigComplex shorter = disc.centre().rounded((int) Math.floor(-Math.log10(unit)));
    return new Disc(shorter, Math.nextUp(disc.radius() + shorter.distance(disc.centre())));
  }

  /** Where a small disc meets another's mirror image, the two become exact conjugates. */
  private static void pairConjugates(Disc[] discs) {
    Complex[] near = Arrays.stream(discs).map(it -> it.centre().rounded()).toArray(Complex[]::new);
    IntPredicate clear = j -> discs[j].radius() < COARSEST * Math.abs(near[j].im());
    List<Integer> below = new ArrayList<>();
    IntStream.range(0, near.length).filter(j -> near[j].im() < 0).filter(clear).forEach(below::add);
    for (int j :
        IntStream.range(0, near.length).filter(i -> near[i].im() > 0).filter(clear).toArray()) {
      Complex mirror = near[j].conjugate();
      double blur = 4 * Matrix.EPSILON * mirror.abs();
      for (int at = 0; at < below.size(); at++) {
        int k = below.get(at);
        double reach = discs[j].radius() + discs[k].radius();
        if (Math.abs(near[k].re() - mirror.re()) > reach + blur
            || Math.abs(near[k].im() - mirror.im()) > reach + blur) {
          continue;
        }
        double distance = discs[j].centre().conjugate().distance(discs[k].centre());
        if (distance <= reach) {
          BigComplex upper =
              discs[j].radius() <= discs[k].radius()
                  ? discs[j].centre()
                  : discs[k].centre().conjugate();
          double radius = Math.max(discs[j].radius(), discs[k].radius()) + distance;
          discs[j] = new Disc(upper, radius);
          discs[k] = new Disc(upper.conjugate(), radius);
          below.remove(at);
          break;
        }
      }
    }
  }

  /** What a selection takes, as columns in the order of {@link #finite}. */
  Membership select(Selection selection, Frame frame) {
    Membership places =
        Membership.of(
            selection,
            Arrays.stream(finite).mapToObj(estimates::get).toList(),
            frame.is(Frame.Trait.REAL),
            new ExactRuler(Arrays.stream(finite).mapToObj(values::get).toList()));
    UnaryOperator<List<Integer>> columns =
        some -> some.stream().sorted().map(k -> finite[k]).toList();
    return new Membership(columns.apply(places.kept()), columns.apply(places.undecided()));
  }
}
