package shatter.driver.digits;

import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Resource;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.factor.TwoNorm;
import shatter.driver.basis.Inverses;
import shatter.driver.reduce.Shattering;
import shatter.driver.step.BreakdownException;
import shatter.driver.wide.Log2;
import shatter.driver.wide.Wide;

/**
 * G = WᴴM V in doubles, with its inverse. While G is well conditioned, (M V)⁻¹ = G⁻¹Wᴴ is known as
 * well as doubles can, however ill-conditioned V is. If it is not, G⁻¹Wᴴ is still a far better Wᴴ
 * (Rump's inversion of ill-conditioned matrices). Closing frees the matrices.
 *
 * @param mass M V
 * @param error a bound on G's error, with that of inverting it
 * @param inverseNorm a bound on ‖G⁻¹‖₂
 */
record Overlap(Wide mass, Matrix g, Matrix inverse, double error, double inverseNorm)
    implements Resource {
  /** log₂ of the distance of a new G from the identity. It is inverted, so it need not be nil. */
  private static final double NEAR = -24;

  /** If inverting G may leave more than this, W is mended first. */
  private static final double TRUSTED = 0x1p-36;

  /** The caller frees it. */
  static Overlap of(WidePencil pencil, Basis basis, Seed seed) {
    try (Wide mass = pencil.mass(basis.right(), basis.inputTolerance() + basis.right().size());
        Wide product = basis.left().adjointTimes(mass, Log2.ROUNDING);
        Matrix g = product.rounded()) {
      Matrix inverse = inverse(g, seed);
      double error =
          Log2.size(product.error()) + Math.sqrt(g.rows()) * Matrix.EPSILON * norm(g, seed);
      return new Overlap(mass.retain(), g.retain(), inverse, error, norm(inverse, seed));
    }
  }

  private static double norm(Matrix matrix, Seed seed) {
    try (Matrix rest = matrix.shifted(Complex.real(-1))) {
      double distance = rest.frobeniusNorm();
      return distance < 1 ? 1 + distance : TwoNorm.MARGIN * TwoNorm.of(matrix, seed);
    }
  }

  /** That of a matrix within rounding error, if this one is singular in doubles. */
  private static Matrix inverse(Matrix matrix, Seed seed) {
    double norm = Math.max(Matrix.EPSILON, matrix.frobeniusNorm());
    try (Matrix plain = Inverses.of(matrix).orElse(null)) {
      if (plain != null && plain.frobeniusNorm() * norm * Matrix.EPSILON < matrix.rows()) {
        return plain.retain();
      }
    }
    try (Matrix nearby = Shattering.real(64 * Matrix.EPSILON).applied(matrix, norm, seed)) {
      return Inverses.of(nearby).orElseThrow(BreakdownException::dependentVectors);
    }
  }

  boolean isTrusted() {
    return error * inverseNorm < TRUSTED;
  }

  /** (G T)⁻¹, which leads from W to the left vectors of V T. The caller frees it. */
  Matrix inverseAfter(Matrix step, Seed seed) {
    try (Matrix product = g.multiply(Product.PLAIN.withoutStrassen(), step, null)) {
      return inverse(product, seed);
    }
  }

  /**
   * W Yᴴ to as many digits as the next G needs. The caller frees it.
   *
   * @param mass log₂ of the size of the next M V
   */
  static Wide turned(Wide left, Matrix y, double mass) {
    try (Wide factor = left.radix().of(y, NEAR - Log2.of(y.rows()))) {
      return left.timesAdjoint(factor, NEAR - mass).asExact();
    }
  }

  /** The W for which G is nearer to the identity. The caller frees it. */
  Wide mended(Wide left) {
    return turned(left, inverse, mass.size());
  }

  @Override
  public void close() {
    mass.close();
    g.close();
    inverse.close();
  }
}
