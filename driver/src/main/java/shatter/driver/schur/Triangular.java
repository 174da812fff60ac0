package shatter.driver.schur;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Space;
import shatter.blockmatrix.kernel.Kernels;
import shatter.driver.NoSplitException;

/**
 * A block as Q T Qᴴ. Closing frees both factors.
 *
 * @param values in the order of T's diagonal
 * @param perturbation the largest γ that any part of it was shattered with
 */
record Triangular(Matrix q, Matrix t, List<Complex> values, double perturbation)
    implements AutoCloseable {
  /** A block whose lower triangle is only noise. */
  static Triangular asItStands(Matrix block, boolean hermitian) {
    List<Complex> values =
        Arrays.stream(block.diagonal())
            .map(value -> hermitian ? Complex.real(value.re()) : value)
            .toList();
    Space space = block.space();
    try (Matrix identity = space.identity(block.rows())) {
      Matrix t = hermitian ? diagonal(space, values) : block.upperTriangle();
      return new Triangular(identity.retain(), t, values, 0);
    }
  }

  static Triangular byLapack(Dense block, boolean hermitian) {
    Optional<Triangular> found =
        hermitian
            ? Kernels.current()
                .hermitianEigenpairs(block)
                .map(
                    pairs ->
                        new Triangular(
                            pairs.vectors(),
                            diagonal(Space.LOCAL, pairs.values()),
                            pairs.values(),
                            0))
            : Kernels.current()
                .schur(block)
                .map(form -> new Triangular(form.q(), form.t(), form.values(), 0));
    return found.orElseThrow(
        () -> new NoSplitException("LAPACK fails on a block of size " + block.rows()));
  }

  private static Matrix diagonal(Space space, List<Complex> values) {
    double[] entries = values.stream().mapToDouble(Complex::re).toArray();
    double[] ones = new double[entries.length];
    Arrays.fill(ones, 1);
    try (Matrix identity = space.identity(entries.length)) {
      return identity.scaled(ones, entries);
    }
  }

  /** The same factors, of a block that was first shattered with this γ. */
  Triangular after(double noise) {
    return new Triangular(q, t, values, Math.max(noise, perturbation));
  }

  @Override
  public void close() {
    q.close();
    t.close();
  }
}
