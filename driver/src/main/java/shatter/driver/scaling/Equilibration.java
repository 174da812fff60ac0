package shatter.driver.scaling;

import static shatter.blockmatrix.Scalings.ones;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.PieceFunction;
import shatter.driver.basis.Pencil;
import shatter.driver.tolerance.Allowances;

/**
 * Scales a pencil by the lengths of its rows and columns, which dust in place of zeros leaves
 * alone.
 */
final class Equilibration {
  /** Powers of two need no more than the right order of magnitude. */
  private static final int SWEEPS = 5;

  /** Up to this many binary orders of magnitude, polishing makes up for a B that is graded. */
  private static final int GRADED = 13;

  private Equilibration() {}

  /** Brings each row and column of (A/‖A‖, B/‖B‖) near length one. Each sweep is two jobs. */
  static Scaling of(Pencil pencil) {
    return of(pencil, pencil.normA() > 0 ? 1 / pencil.normA() : 0);
  }

  private static Scaling of(Pencil pencil, double overA) {
    double overB = pencil.normB() > 0 ? 1 / pencil.normB() : 0;
    PieceFunction<Dense> squares =
        (window, in) -> {
          Dense sum = Dense.zeros(in[0].rows(), in[0].columns(), false);
          for (int which = 0; which < 2; which++) {
            for (double[] plane : in[which].planes()) {
              for (int k = 0; k < plane.length; k++) {
                double entry = plane[k] * (which == 0 ? overA : overB);
                sum.re()[k] += entry * entry;
              }
            }
          }
          return sum;
        };
    int size = pencil.size();
    double[] rows = ones(size);
    double[] columns = ones(size);
    try (Matrix weights = pencil.a().map(squares, pencil.b().orElseThrow())) {
      for (int sweep = 0; sweep < SWEEPS; sweep++) {
        rows = inverses(weights.apply(Dense.of(size, 1, columns)).re());
        columns = inverses(weights.applyAdjoint(Dense.of(size, 1, rows)).re());
      }
    }
    return new Scaling(roots(rows, exponentOfB(pencil)), roots(columns, 0), unit(pencil));
  }

  /**
   * The same for B alone, if it is graded beside A. It would otherwise stay so, and pass for
   * singular. Nothing if a row or column of B is zero, or may be dust in place of that.
   */
  static Optional<Scaling> byB(Pencil pencil) {
    Matrix b = pencil.b().orElseThrow();
    return Stream.of(b.rowNorms(), b.columnNorms())
            .flatMapToDouble(Arrays::stream)
            .anyMatch(length -> !(length > Allowances.ROUNDING * pencil.normB()))
        ? Optional.empty()
        : Optional.of(of(pencil, 0)).filter(it -> it.distance(of(pencil)) > GRADED);
  }

  /**
   * Brings B's diagonal near one, and keeps a Hermitian pair Hermitian. A row without mass gets a
   * diagonal entry of A like the others' or, if it is a constraint and has none, such a length.
   */
  static Scaling symmetric(Pencil pencil) {
    Matrix b = pencil.b().orElseThrow();
    double[] mass = moduli(b.diagonal(), Math.scalb(pencil.scaleB(), -exponentOfB(pencil)));
    double[] squares = inverses(mass);
    if (Arrays.stream(mass).anyMatch(entry -> entry == 0)) {
      double[] stiffness = moduli(pencil.a().diagonal(), 1);
      double typical =
          Math.exp(
              IntStream.range(0, mass.length)
                  .filter(i -> mass[i] > 0 && stiffness[i] > 0)
                  .mapToDouble(i -> Math.log(stiffness[i] / mass[i]))
                  .average()
                  .orElse(0));
      double[] weights = new double[mass.length];
      Arrays.setAll(weights, i -> mass[i] > 0 ? mass[i] : stiffness[i] / typical);
      double[] known = inverses(weights);
      Arrays.setAll(known, i -> weights[i] > 0 ? Math.sqrt(known[i]) / typical : 0);
      try (Matrix couplings = pencil.a().scaled(ones(mass.length), known)) {
        double[] lengths = couplings.rowNorms();
        Arrays.setAll(weights, i -> weights[i] > 0 ? weights[i] : lengths[i] * lengths[i]);
      }
      squares = inverses(weights);
    }
    int[] exponents = roots(squares, exponentOfB(pencil) / 2);
    return new Scaling(exponents, exponents, unit(pencil));
  }

  private static double[] moduli(Complex[] entries, double factor) {
    return Arrays.stream(entries).mapToDouble(entry -> factor * entry.abs()).toArray();
  }

  /** That of the given B's norm, made even so that rows and columns can share it. */
  private static int exponentOfB(Pencil pencil) {
    return (Pencil.exponent(pencil.b().orElseThrow()) + Math.getExponent(pencil.scaleB())) & ~1;
  }

  /** Gives A about the norm of B. */
  private static int unit(Pencil pencil) {
    return exponentOfB(pencil) - Pencil.exponent(pencil.a()) - Math.getExponent(pencil.scaleA());
  }

  /** An empty row is left as it is. */
  private static double[] inverses(double[] sums) {
    double least = Math.pow(Balancing.LARGEST_FACTOR, -2);
    return Arrays.stream(sums)
        .map(sum -> sum > 0 ? 1 / Math.max(least, Math.min(1 / least, sum)) : 1)
        .toArray();
  }

  /** The exponents of the square roots, less a common one. */
  private static int[] roots(double[] squares, int less) {
    return Arrays.stream(squares)
        .mapToInt(square -> Scaling.nearestExponent(Math.sqrt(square)) - less)
        .toArray();
  }
}
