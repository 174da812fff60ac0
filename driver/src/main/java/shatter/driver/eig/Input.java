package shatter.driver.eig;

import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.factor.TwoNorm;

/**
 * A square input, brought into a range where no square overflows. Closing frees the matrix.
 *
 * @param matrix the input over {@code scale}
 * @param scale a power of two, so nothing is rounded; one unless the entries are extreme
 * @param norm the 2-norm of {@code matrix}
 * @param hermitian whether it equals its conjugate transpose, to rounding error
 */
public record Input(Matrix matrix, double scale, double norm, boolean hermitian)
    implements AutoCloseable {
  private static final int LARGEST_EXPONENT = 100;

  /** Checks and measures a matrix, which stays the caller's. */
  public static Input of(Matrix given, Seed seed) {
    if (given.rows() != given.columns() || given.rows() == 0) {
      throw new BadInputException(
          "the matrix is " + given.rows() + "×" + given.columns() + ", but must be square");
    }
    double frobenius = given.frobeniusNorm();
    if (!Double.isFinite(frobenius)) {
      throw new BadInputException(
          "the matrix holds NaN or infinity, or its norm is above the largest double");
    }
    int exponent = frobenius == 0 ? 0 : Math.max(-1022, Math.getExponent(frobenius));
    double scale = Math.abs(exponent) > LARGEST_EXPONENT ? Math.scalb(1.0, exponent) : 1;
    try (Matrix matrix = scale == 1 ? given.retain() : given.scaled(1 / scale)) {
      double norm = TwoNorm.of(matrix, seed.child("norm"));
      boolean hermitian = isHermitian(matrix, norm, seed);
      return new Input(matrix.retain(), scale, norm, hermitian);
    }
  }

  /** A probe rules out nearly every other matrix, without a shuffle. */
  private static boolean isHermitian(Matrix matrix, double norm, Seed seed) {
    Dense probe = seed.child("hermitian").probes(matrix.rows(), 1, false);
    if (matrix.apply(probe).distance(matrix.applyAdjoint(probe)) > 1e-10 * matrix.frobeniusNorm()) {
      return false;
    }
    try (Matrix adjoint = matrix.adjoint()) {
      double allowed = Matrix.EPSILON * Math.min(8 * matrix.frobeniusNorm(), 500 * norm);
      return matrix.distance(adjoint) <= allowed;
    }
  }

  @Override
  public void close() {
    matrix.close();
  }
}
