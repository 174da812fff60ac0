package shatter.driver.eig;

import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.SingularMatrixException;
import shatter.blockmatrix.factor.TwoNorm;
import shatter.driver.Problem;

/**
 * Newton steps on all eigenpairs at once. With C = V⁻¹ (A V − V D), a step is D += diag C and V +=
 * V F, where F_ij = C_ij / (λ_j − λ_i). It costs three multiplications, and squares the error.
 *
 * @param exactInverse whether V⁻¹ is wanted to full precision, for left eigenvectors
 */
record Polisher(Matrix matrix, Problem problem, Seed seed, boolean exactInverse) {
  private static final int MOST_STEPS = 5;

  /** Eigenvalues within this many times their coupling are left as a cluster. */
  private static final double REACH = 10;

  /** After a correction this small, what remains is rounding error. */
  private static final double CONVERGED = 1e-6;

  /** A Hermitian result this good, in error and in orthogonality, is not worth a step. */
  private static final double HERMITIAN_ENOUGH = 2e-13;

  /** The best eigenpairs seen, their error in the Frobenius norm, and whether steps are spent. */
  record Polished(Measured measured, double roughError, boolean converged) {}

  /**
   * Takes the basis over. The caller frees the result.
   *
   * @throws SingularMatrixException if the vectors are exactly dependent
   */
  Polished polish(Eigenbasis start) {
    try (Scope scope = new Scope()) {
      scope.own(start.vectors());
      Measured best = owned(scope, Measured.of(matrix, start, scope.own(invert(start.vectors()))));
      start.close();
      double error = best.roughError(seed);
      boolean converged = false;
      for (int step = 0; step < MOST_STEPS && !converged && Double.isFinite(error); step++) {
        if (isGoodEnough(best, error)) {
          converged = true;
          break;
        }
        Correction correction = correction(best);
        double size = scope.own(correction.mixing).frobeniusNorm();
        Measured next = owned(scope, corrected(best, correction, size));
        double nextError = next.roughError(seed);
        converged = size < CONVERGED;
        // A Hermitian step also restores orthogonality, which the error does not show.
        boolean better = nextError < (problem.hermitian() ? 2 * error : error);
        boolean halved = nextError < error / 2;
        (better ? best : next).close();
        if (better) {
          best = next;
          error = nextError;
        }
        if (!halved) {
          break;
        }
      }
      return new Polished(best.retain(), error, converged);
    }
  }

  private boolean isGoodEnough(Measured measured, double roughError) {
    if (roughError <= 10 * Matrix.EPSILON * problem.norm() && !problem.hermitian()) {
      return true;
    }
    if (!problem.hermitian()) {
      return false;
    }
    Matrix v = measured.basis().vectors();
    UnaryOperator<Dense> loss =
        block -> v.applyAdjoint(v.apply(block)).combine(1, block, -1).toDense();
    return TwoNorm.of(measured.residual(), seed) < HERMITIAN_ENOUGH * problem.norm()
        && TwoNorm.of(v.columns(), loss, block -> block, seed) < HERMITIAN_ENOUGH;
  }

  private record Correction(Spectrum spectrum, Matrix mixing) {}

  private Correction correction(Measured measured) {
    Spectrum old = measured.basis().spectrum();
    double floor = 10 * Matrix.EPSILON * problem.norm();
    try (Matrix coupling =
        measured.inverse().multiply(Product.PLAIN.withoutStrassen(), measured.residual(), null)) {
      double[] moves =
          coupling.reduce((window, in) -> old.complexDiagonal(window, in[0]), Double::sum);
      Spectrum moved =
          new Spectrum(
              IntStream.range(0, old.size())
                  .mapToObj(
                      j ->
                          new Complex(moves[2 * j], problem.hermitian() ? 0 : moves[2 * j + 1])
                              .plus(old.value(j)))
                  .toList(),
              old.paired());
      if (problem.hermitian()) {
        return new Correction(moved, unitaryMixing(measured.basis(), coupling, floor));
      }
      return new Correction(
          moved,
          coupling.map(
              (window, in) ->
                  old.toReal(
                      window, old.overGaps(window, old.toComplex(window, in[0]), floor, REACH))));
    }
  }

  /**
   * F = K + (I − VᴴV) / 2. The rotation K comes from C's Hermitian part, so it is exactly skew and
   * rounding error over a small gap cannot spoil orthogonality; its square must be negligible.
   */
  private static Matrix unitaryMixing(Eigenbasis basis, Matrix coupling, double floor) {
    Spectrum spectrum = basis.spectrum();
    Matrix v = basis.vectors();
    try (Scope scope = new Scope()) {
      Matrix hermitian = scope.own(coupling.combine(0.5, scope.own(coupling.adjoint()), 0.5));
      Matrix rotation =
          scope.own(hermitian.map((window, in) -> spectrum.overGaps(window, in[0], floor, 1e3)));
      Matrix sum =
          scope.own(v.multiply(Product.ADJOINT_LEFT.scaled(-0.5).withoutStrassen(), v, rotation));
      Matrix first = scope.own(sum.shifted(Complex.real(0.5)));
      // exp K = I + K + K² / 2 + ..., and the second order counts once K is above 1e-8.
      return rotation.frobeniusNorm() < 1e-8
          ? first.retain()
          : rotation.multiply(Product.PLAIN.scaled(0.5), rotation, first);
    }
  }

  private Measured corrected(Measured measured, Correction correction, double size) {
    Matrix v = measured.basis().vectors();
    try (Scope scope = new Scope()) {
      Matrix moved = scope.own(v.multiply(Product.PLAIN, correction.mixing, v));
      correction.mixing.close();
      Eigenbasis basis = Eigenbasis.normalized(correction.spectrum, moved);
      scope.own(basis.vectors());
      moved.close();
      // V⁻¹ has changed by the factor (I + F)⁻¹: too little for a norm to show.
      boolean reuse = size < CONVERGED && !exactInverse;
      return Measured.of(
          matrix, basis, reuse ? measured.inverse() : scope.own(invert(basis.vectors())));
    }
  }

  private Matrix invert(Matrix vectors) {
    return problem.hermitian() ? vectors.adjoint() : vectors.inverse().inverse();
  }

  private static Measured owned(Scope scope, Measured measured) {
    scope.own(measured.basis().vectors());
    scope.own(measured.inverse());
    scope.own(measured.residual());
    return measured;
  }
}
