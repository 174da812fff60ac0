package shatter.driver.eigen;

import java.util.stream.IntStream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Strips;
import shatter.driver.basis.Eigenbasis;
import shatter.driver.basis.Spectrum;

/**
 * A Newton step on all eigenpairs at once. With C = Wᴴ (A V − B V D), it is D += diag C and V += V
 * F, where F_ij = C_ij / (λ_j − λ_i). It costs two multiplications, and squares the error. Both
 * give tiny corrections, for which single precision is often enough.
 *
 * @param basis the corrected eigenpairs, which the caller frees
 * @param size ‖F‖ in the Frobenius norm
 */
record NewtonCorrection(Eigenbasis basis, double size) {
  /** Eigenvalues within this many times their coupling are left as a cluster. */
  private static final double REACH = 10;

  /** A rotation's third power must be negligible. */
  private static final double HERMITIAN_REACH = 1e5;

  /** What a step keeps of a Hermitian problem's structure. */
  enum Symmetry {
    NONE,
    REAL_VALUES,
    UNITARY
  }

  /**
   * The step for a matrix of this 2-norm.
   *
   * @param floor eigenvalues this close to each other are left as a cluster
   * @param negligible an error in V that does not matter, in the Frobenius norm
   */
  static NewtonCorrection of(
      Measured measured, Symmetry symmetry, double floor, double norm, double negligible) {
    Spectrum old = measured.pairs().spectrum();
    Matrix v = measured.pairs().right().vectors();

    try (Scope scope = new Scope()) {
      Matrix w = measured.pairs().left();
      Matrix residual = measured.residual();
      Product entrywise = Product.ADJOINT_LEFT.withoutStrassen();
      Matrix coupling =
          scope.own(w.multiply(entrywise.within(negligible * norm, w, residual), residual, null));
      Spectrum moved = moved(old, coupling, symmetry);
      Matrix mixing =
          scope.own(
              symmetry == Symmetry.UNITARY
                  ? unitaryMixing(old, coupling, floor)
                  : coupling.map(
                      Strips.mapping((at, in) -> old.mixing(old, at, in[0], floor, REACH))));
      coupling.close();
      Matrix corrected =
          scope.own(v.multiply(Product.PLAIN.within(negligible, v, mixing), mixing, v));
      mixing.close();
      return new NewtonCorrection(Eigenbasis.normalized(moved, corrected), mixing.frobeniusNorm());
    }
  }

  private static Spectrum moved(Spectrum old, Matrix coupling, Symmetry symmetry) {
    double[] moves = coupling.reduce((at, in) -> old.complexDiagonal(at, in[0]), Double::sum);
    return new Spectrum(
        IntStream.range(0, old.size())
            .mapToObj(
                j ->
                    new Complex(moves[2 * j], symmetry == Symmetry.NONE ? moves[2 * j + 1] : 0)
                        .plus(old.value(j)))
            .toList(),
        old.paired());
  }

  /**
   * F = K + K²/2, so that I + F is unitary. The rotation K comes from C's Hermitian part, so it is
   * exactly skew, and rounding error over a small gap cannot spoil orthogonality.
   */
  private static Matrix unitaryMixing(Spectrum spectrum, Matrix coupling, double floor) {
    try (Scope scope = new Scope()) {
      Matrix hermitian = scope.own(coupling.hermitianPart());
      Matrix rotation =
          scope.own(
              hermitian.map(
                  (at, in) -> spectrum.overGaps(spectrum, at, in[0], floor, HERMITIAN_REACH)));
      return rotation.frobeniusNorm() < Math.sqrt(Matrix.EPSILON)
          ? rotation.retain()
          : rotation.multiply(Product.PLAIN.scaled(0.5), rotation, rotation);
    }
  }
}
