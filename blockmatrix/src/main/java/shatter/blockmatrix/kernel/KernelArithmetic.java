package shatter.blockmatrix.kernel;

import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.Arithmetic;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Inversion;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Mosaic;
import shatter.blockmatrix.PanelInversion;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.SingularMatrixException;
import shatter.blockmatrix.Space;

/** The arithmetic of {@link Dense} on this JVM's kernel, which is chosen at the first call. */
public final class KernelArithmetic implements Arithmetic {
  @Override
  public Dense multiply(Product product, Dense left, Dense right, @Nullable Dense addend) {
    return Multiplication.of(product, Mosaic.of(left), Mosaic.of(right)).plus(addend);
  }

  @Override
  public Dense apply(Dense matrix, boolean adjoint, Dense vectors) {
    return ThinProduct.of(matrix, adjoint, vectors);
  }

  @Override
  public Inversion invert(Dense matrix) {
    Lu lu = regular(matrix);
    return new Inversion(Kernels.current().invert(lu), lu.logDeterminant());
  }

  /** With K = L₁U and C = L₂U, the multipliers are −L₂L₁⁻¹. */
  @Override
  public PanelInversion invertPanel(Dense matrix) {
    Kernel kernel = Kernels.current();
    int width = matrix.columns();
    Lu lu = regular(matrix);
    Lu top = Lu.unswapped(lu.factors().slice(0, width, 0, width).toDense());
    Matrix identity = Space.LOCAL.identity(width);
    Dense ofL =
        kernel.substitute(
            top,
            Substitution.FORWARD,
            (matrix.isComplex() ? identity.asComplex() : identity).toDense());
    return new PanelInversion(
        lu.order(),
        kernel.substitute(top, Substitution.BACKWARD, ofL),
        lu.factors()
            .slice(width, matrix.rows(), 0, width)
            .multiply(Product.PLAIN.withoutStrassen().scaled(-1), ofL, null));
  }

  private static Lu regular(Dense matrix) {
    Lu lu = Kernels.current().lu(matrix);
    if (lu.firstZeroPivot() >= 0) {
      throw new SingularMatrixException(lu.firstZeroPivot());
    }
    return lu;
  }

  @Override
  public Dense orthonormalBasis(Dense matrix) {
    return Kernels.current().orthonormalBasis(matrix);
  }
}
