package shatter.driver.sign;

import java.util.Optional;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Inversion;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.factor.TwoNorm;

/**
 * The opening of a complex Hermitian matrix's sign: X ← X (a + bX²) / (1 + cX²), Halley's iteration
 * with the dynamic weights of QDWH.
 *
 * <p>X / (X² + s²) is the Hermitian part of (X − is)⁻¹. So a step of degree three takes one
 * inversion, as Newton's of degree two does, and that of a well-conditioned matrix.
 */
final class Halley {
  /** So many steps take every |x| between {@link #LOWER} and one to within 1e-14 of one. */
  static final int STEPS = 3;

  /** A semicircle has a tenth of its eigenvalues below this, which the low-rank finish can take. */
  private static final double LOWER = 0.08;

  /** Under this root mean square, in units of the norm, too many eigenvalues are near the axis. */
  private static final double LEAST_SPREAD = 0.25;

  /** The norm's estimate is from below. An eigenvalue a little above one converges too. */
  private static final double MARGIN = 1.02;

  private Halley() {}

  /**
   * A Hermitian matrix at norm one, which the caller frees; nothing if Newton's steps do better.
   */
  static Optional<Matrix> start(Matrix matrix, Seed seed) {
    // A real matrix would pay for complex inversions.
    if (!matrix.isComplex() || matrix.rows() < LowRankFinish.LEAST_SIZE) {
      return Optional.empty();
    }
    double norm = TwoNorm.of(matrix, seed);
    return matrix.frobeniusNorm() > LEAST_SPREAD * norm * Math.sqrt(matrix.rows())
        ? Optional.of(matrix.scaled(1 / (MARGIN * norm)))
        : Optional.empty();
  }

  /** The iterate after this one, which has had so many steps. The caller frees it. */
  static Matrix step(Matrix x, int done) {
    Weights weights = Weights.above(LOWER);
    for (int step = 0; step < done; step++) {
      weights = weights.next();
    }
    double linear = weights.b / weights.c;
    double resolvent = (weights.a - linear) / weights.c;
    try (Inversion inversion = shiftedInverse(x, 1 / Math.sqrt(weights.c));
        Matrix adjoint = inversion.inverse().adjoint()) {
      return x.map(
          (window, in) ->
              Entrywise.combine(
                  linear, in[0], resolvent / 2, Entrywise.combine(1, in[1], 1, in[2])),
          inversion.inverse(),
          adjoint);
    }
  }

  private static Inversion shiftedInverse(Matrix x, double s) {
    try (Matrix shifted = x.shifted(new Complex(0, -s))) {
      return shifted.inverse();
    }
  }

  /** The weights that lift the interval from {@code lower} to one the most. */
  private record Weights(double lower, double a, double b, double c) {
    static Weights above(double lower) {
      double square = lower * lower;
      double d = Math.cbrt(4 * (1 - square) / (square * square));
      double root = Math.sqrt(1 + d);
      double a = root + Math.sqrt(8 - 4 * d + 8 * (2 - square) / (square * root)) / 2;
      double b = (a - 1) * (a - 1) / 4;
      return new Weights(lower, a, b, a + b - 1);
    }

    Weights next() {
      return above(lower * (a + b * lower * lower) / (1 + c * lower * lower));
    }
  }
}
