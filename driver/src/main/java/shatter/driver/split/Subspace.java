package shatter.driver.split;

import java.util.function.UnaryOperator;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Resource;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.driver.tolerance.Allowances;

/**
 * A nearly invariant subspace of a matrix A. Closing frees both matrices.
 *
 * @param basis Q, with orthonormal columns
 * @param block QᴴA Q
 * @param residual the root mean square length of the columns of A Q − Q (QᴴA Q)
 */
public record Subspace(Matrix basis, Matrix block, double residual) implements Resource {

  /** Restricts a matrix to a basis, which stays the caller's, and measures how well that holds. */
  public static Subspace of(Matrix matrix, Matrix basis, Seed seed) {
    try (Matrix image = matrix.times(basis);
        Matrix block = basis.adjointTimes(image)) {
      return measured(basis, block, image::apply, seed);
    }
  }

  /** The same for A = U + Uᴴ with U upper triangular, which saves a third of the arithmetic. */
  static Subspace ofHermitian(Matrix matrix, Matrix basis, Seed seed) {
    try (Scope scope = new Scope()) {
      Matrix upper =
          scope.own(
              matrix.map(
                  (window, in) -> {
                    Dense piece = Entrywise.upperTriangle(in[0], window);
                    Entrywise.mapDiagonal(piece, window, entry -> entry.times(0.5));
                    return piece;
                  }));
      Product triangular = Product.ADJOINT_LEFT.in(Product.Form.UPPER_RIGHT).scaled(2);
      Matrix rows = scope.own(basis.multiply(triangular, upper, null));
      upper.close();
      Matrix block = scope.own(scope.own(rows.times(basis)).hermitianPart());
      return measured(basis, block, x -> matrix.apply(basis.apply(x)), seed);
    }
  }

  private static Subspace measured(
      Matrix basis, Matrix block, UnaryOperator<Dense> image, Seed seed) {
    Dense probes = seed.child("residual").probes(basis.columns(), Allowances.PROBES, false);
    double gap = image.apply(probes).distance(basis.apply(block.apply(probes)));
    return new Subspace(basis.retain(), block.retain(), gap / probes.frobeniusNorm());
  }

  @Override
  public void close() {
    basis.close();
    block.close();
  }
}
