package shatter.driver.digits;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Resource;
import shatter.blockmatrix.Scalings;
import shatter.blockmatrix.Scope;
import shatter.driver.basis.Phases;
import shatter.driver.wide.BigComplex;
import shatter.driver.wide.Log2;
import shatter.driver.wide.Wide;

/**
 * Vectors in their published form, each with its largest entry real and positive. Closing frees
 * them.
 *
 * @param factors what each column was multiplied by
 */
record Normalized(Wide vectors, List<BigComplex> factors) implements Resource {
  /** vᴴB v may be so many bits below ‖B‖, for a B that doubles find to be definite. */
  private static final int GRADING_BITS = 64;

  /**
   * The columns of D X, for the exponents of a diagonal D, of length one. The caller frees them.
   *
   * @param metric the image of X under another inner product than the plain one, to measure by
   */
  static Normalized of(Wide x, int[] rows, Optional<Image> metric, double tolerance) {
    int[] down =
        Arrays.stream(x.columnSizes(rows)).mapToInt(size -> (int) -Math.floor(size)).toArray();
    MathContext digits = new MathContext((int) (tolerance / Log2.ofDigits(1)) + 3);
    try (Wide near = x.scaled(rows, down, tolerance)) {
      List<BigComplex> squares =
          metric
              .map(it -> it.squares(near, down, tolerance))
              .orElseGet(() -> products(near, near, tolerance));
      List<BigComplex> pivots = pivots(near, tolerance);
      List<BigComplex> turns = new ArrayList<>();
      List<BigComplex> factors = new ArrayList<>();
      for (int j = 0; j < down.length; j++) {
        BigComplex pivot = pivots.get(j);
        BigDecimal length = squares.get(j).re().multiply(pivot.squaredModulus()).sqrt(digits);
        turns.add(pivot.conjugate().times(BigDecimal.ONE.divide(length, digits)));
        factors.add(turns.get(j).scalb(down[j]));
      }
      double least = turns.stream().mapToDouble(it -> it.rounded().abs()).min().orElseThrow();
      return new Normalized(
          near.timesDiagonal(turns, tolerance + Log2.of(least)).asExact(), factors);
    }
  }

  /** B D X = E Y, for the exponents of a diagonal E. */
  record Image(Wide y, int[] rows) {
    private List<BigComplex> squares(Wide near, int[] down, double tolerance) {
      double[] sizes = y.columnSizes(rows);
      double least =
          IntStream.range(0, down.length).mapToDouble(j -> sizes[j] + down[j]).min().orElseThrow();
      double fine = tolerance + least - GRADING_BITS;
      try (Wide image = y.scaled(rows, down, fine)) {
        return products(near, image, fine);
      }
    }
  }

  /** Each column's largest entry. */
  private static List<BigComplex> pivots(Wide vectors, double tolerance) {
    try (Scope scope = new Scope()) {
      Matrix rounded = scope.own(vectors.rounded());
      Matrix unit =
          scope.own(
              rounded.scaled(
                  Scalings.ones(rounded.rows()), Scalings.reciprocals(rounded.columnNorms())));
      Matrix identity = scope.own(unit.space().identity(unit.rows()));
      Matrix axes = scope.own(identity.selectColumns(Phases.pivots(unit)));
      return products(scope.own(vectors.radix().of(axes, Log2.ZERO)), vectors, tolerance);
    }
  }

  /** Each xᴴy, for the same column of two matrices. */
  private static List<BigComplex> products(Wide x, Wide y, double tolerance) {
    try (Wide all = x.adjointTimes(y, tolerance)) {
      return all.diagonal();
    }
  }

  @Override
  public void close() {
    vectors.close();
  }
}
