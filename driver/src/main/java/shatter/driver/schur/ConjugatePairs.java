package shatter.driver.schur;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Window;
import shatter.blockmatrix.factor.Qr;

/**
 * The real Schur form of a block that only the real axis splits. If x₁, x₂, … are Schur vectors of
 * the upper half-plane, then Re x₁, Im x₁, …, Re xⱼ, Im xⱼ span a real invariant subspace for each
 * j.
 */
final class ConjugatePairs {
  private ConjugatePairs() {}

  /**
   * The form of a real block, which the caller frees.
   *
   * @param basis of the subspace above the real axis
   * @param upper the form of the block on that subspace
   */
  static Triangular form(Matrix block, Matrix basis, Triangular upper) {
    int count = basis.columns();
    int[] interleaved = IntStream.range(0, 2 * count).map(j -> j / 2 + j % 2 * count).toArray();
    try (Scope scope = new Scope()) {
      Matrix x = scope.own(basis.times(upper.q()));
      Matrix re = scope.own(x.map((at, in) -> Dense.of(in[0].rows(), in[0].columns(), in[0].re())));
      Matrix im = scope.own(x.map((at, in) -> Dense.of(in[0].rows(), in[0].columns(), in[0].im())));
      Matrix q =
          scope.own(
              Qr.basis(scope.own(scope.own(x.space().beside(re, im)).selectColumns(interleaved))));
      Matrix full = scope.own(q.adjointTimes(scope.own(block.times(q))));
      double[] angles = full.reduce((window, in) -> angles(window, in[0], count), Double::sum);
      Matrix t = scope.own(full.map((window, in) -> standardized(window, in[0], angles)));
      Matrix turned = q.map((window, in) -> turnedColumns(window, in[0], angles));
      List<Complex> values =
          upper.values().stream().flatMap(value -> Stream.of(value, value.conjugate())).toList();
      return new Triangular(turned, t.retain(), values, upper.perturbation());
    }
  }

  /** The rotations that make each 2×2 block's diagonal entries equal, as LAPACK has them. */
  private static double[] angles(Window window, Dense t, int count) {
    double[] angles = new double[count];
    for (int j = 0; j < t.columns(); j += 2) {
      int i = Arrays.binarySearch(window.rows(), window.columns()[j]);
      if (i >= 0) {
        angles[window.columns()[j] / 2] =
            Math.atan2(t.re(i + 1, j + 1) - t.re(i, j), t.re(i, j + 1) + t.re(i + 1, j)) / 2;
      }
    }
    return angles;
  }

  private static Dense turnedColumns(Window window, Dense piece, double[] angles) {
    Dense turned = Dense.zeros(piece.rows(), piece.columns(), false);
    for (int j = 0; j < piece.columns(); j += 2) {
      double c = Math.cos(angles[window.columns()[j] / 2]);
      double s = Math.sin(angles[window.columns()[j] / 2]);
      for (int i = 0; i < piece.rows(); i++) {
        turned.set(i, j, c * piece.re(i, j) + s * piece.re(i, j + 1), 0);
        turned.set(i, j + 1, c * piece.re(i, j + 1) - s * piece.re(i, j), 0);
      }
    }
    return turned;
  }

  /** A piece of GᵀT G, with zeros below the blocks. */
  private static Dense standardized(Window window, Dense piece, double[] angles) {
    Dense half = turnedColumns(window, piece, angles).adjoint();
    Dense t = turnedColumns(window.transposed(), half, angles).adjoint();
    for (int j = 0; j < t.columns(); j++) {
      for (int i = 0; i < t.rows(); i++) {
        if (window.rows()[i] / 2 > window.columns()[j] / 2) {
          t.set(i, j, 0, 0);
        } else if (window.rows()[i] == window.columns()[j] && i % 2 == 1) {
          t.set(i, j, t.re(i - 1, j - 1), 0);
        }
      }
    }
    return t;
  }
}
