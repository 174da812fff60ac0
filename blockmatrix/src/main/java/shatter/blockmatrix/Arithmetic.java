package shatter.blockmatrix;

import org.jspecify.annotations.Nullable;

/**
 * What {@link Dense} needs of a kernel. The kernels are built on {@code Dense}, so they provide
 * this as a service, and this package imports none of them. Internal.
 */
public interface Arithmetic {
  /** The product of conforming factors, plus an addend, as a new matrix. */
  Dense multiply(Product product, Dense left, Dense right, @Nullable Dense addend);

  /** A X, or Aᴴ X, for a few vectors X. */
  Dense apply(Dense matrix, boolean adjoint, Dense vectors);

  /** The inverse of a square matrix, or a {@link SingularMatrixException}. */
  Inversion invert(Dense matrix);

  /** The same for the pivot rows of a tall matrix. */
  PanelInversion invertPanel(Dense matrix);

  /** The Q of a thin QR factorization of a square or tall matrix. */
  Dense orthonormalBasis(Dense matrix);
}
