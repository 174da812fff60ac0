package shatter.driver.eig;

import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.factor.TwoNorm;

/**
 * Eigenpairs with what it takes to judge them. Closing frees the matrices.
 *
 * @param inverse V⁻¹, to the few digits that a measurement needs
 * @param residual A V − V D
 */
record Measured(Eigenbasis basis, Matrix inverse, Matrix residual) implements AutoCloseable {
  private static final int PROBES = 4;

  /** Neither argument is taken over. */
  static Measured of(Matrix matrix, Eigenbasis basis, Matrix inverse) {
    Matrix residual = basis.residual(matrix);
    return new Measured(basis.retain(), inverse.retain(), residual);
  }

  /** A quick estimate of ‖A − V D V⁻¹‖ in the Frobenius norm; infinite if it is no number. */
  double roughError(Seed seed) {
    Dense probes = seed.probes(inverse.columns(), PROBES, false);
    double error = residual.apply(inverse.apply(probes)).frobeniusNorm() / Math.sqrt(PROBES);
    return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
  }

  /** ‖A − V D V⁻¹‖₂, evaluated as ‖(A V − V D) V⁻¹‖₂ and rounded up. */
  double error(Seed seed) {
    return TwoNorm.MARGIN
        * TwoNorm.of(
            inverse.columns(),
            block -> residual.apply(inverse.apply(block)),
            block -> inverse.applyAdjoint(residual.applyAdjoint(block)),
            seed);
  }

  Measured retain() {
    return new Measured(basis.retain(), inverse.retain(), residual.retain());
  }

  @Override
  public void close() {
    basis.close();
    inverse.close();
    residual.close();
  }
}
