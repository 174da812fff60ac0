package shatter.blockmatrix.kernel;

import java.util.Optional;
import shatter.blockmatrix.Dense;

/**
 * The arithmetic that everything else is built on. Every method takes real and complex matrices,
 * leaves its arguments unchanged, and may be called from many threads at once. In OpenBLAS, {@link
 * #lu} and {@link #substitute} use the caller's {@link TaskThreads}.
 */
public interface Kernel {
  /** The library and the processor core that it chose. */
  String description();

  /** Borrows buffers for real multiplications; closing gives them back. */
  Workspace workspace();

  /** The same in single precision, if that is faster here. */
  default Workspace singleWorkspace() {
    return workspace();
  }

  /** A copy to change in place, which the caller frees. */
  WorkingCopy workingCopy(Dense matrix);

  /** Factors a matrix of any shape with row pivoting. A zero pivot is no error here. */
  Lu lu(Dense matrix);

  /** One triangular solve, for a B of the factors' field. */
  Dense substitute(Lu lu, Substitution substitution, Dense b);

  /** A⁻¹, for a square, regular A. */
  Dense invert(Lu lu);

  /** The Q of a thin Householder QR factorization of a square or tall matrix. */
  Dense orthonormalBasis(Dense matrix);

  /** R⁻¹, where G = RᴴR with R upper triangular; empty if G is not positive definite. */
  Optional<Dense> inverseCholesky(Dense gram);

  /** All eigenpairs of a general matrix; empty if the QR algorithm does not converge. */
  Optional<Eigensystem> eigenpairs(Dense matrix);

  /** Ascending real eigenvalues and orthonormal eigenvectors, from the upper triangle. */
  Optional<Eigensystem> hermitianEigenpairs(Dense matrix);

  /** A = Q T Qᴴ; a real T has a standard 2×2 block for each conjugate pair. */
  Optional<SchurForm> schur(Dense matrix);
}
