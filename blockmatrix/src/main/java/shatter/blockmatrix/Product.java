package shatter.blockmatrix;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Which product to form: factor · op(A) · op(B), where op is nothing or the conjugate transpose.
 *
 * @param strassen whether Strassen's scheme may be used. Its error is small beside ‖A‖‖B‖, but not
 *     beside each entry of |A||B|, which a residual of a badly scaled matrix needs
 * @param single the factors' norms, if the product may be formed in single precision
 */
public record Product(
    double factor,
    boolean adjointLeft,
    boolean adjointRight,
    boolean strassen,
    Form form,
    @Nullable Norms single)
    implements Serializable {
  public static final Product PLAIN = new Product(1, false, false, true, Form.FULL, null);
  public static final Product ADJOINT_LEFT = new Product(1, true, false, true, Form.FULL, null);
  public static final Product ADJOINT_RIGHT = new Product(1, false, true, true, Form.FULL, null);

  /** Of a product in single precision, over its norm: sums of a few hundred terms give this. */
  private static final double SINGLE_ERROR = 4e-7;

  /** Shorter sums gain less than the conversions cost. */
  private static final int LEAST_SINGLE_DEPTH = 512;

  /** The scales of two such norms still have a product. */
  private static final double TINY = 1e-100;

  /** A triangle saves nearly half of the arithmetic, and none of the shuffle. */
  public enum Form {
    FULL,
    /** The product is formed on and above its diagonal, and counts as zero below. */
    UPPER_RESULT,
    /** The caller knows that op(B) is zero below its diagonal. */
    UPPER_RIGHT
  }

  /** Frobenius norms, by which the factors are brought into the range of floats. */
  public record Norms(double left, double right) implements Serializable {}

  /**
   * The same product of these factors, in single precision if that is expected to err by no more
   * than is allowed, in the Frobenius norm. The estimate takes the entries' signs for random.
   */
  public Product within(double allowed, Matrix left, Matrix right) {
    Norms norms = new Norms(left.frobeniusNorm(), right.frobeniusNorm());
    double size = norms.left * norms.right / Math.sqrt(depth(left));
    boolean suffices =
        depth(left) >= LEAST_SINGLE_DEPTH
            && Math.min(norms.left, norms.right) > TINY
            && Math.abs(factor) * SINGLE_ERROR * size <= allowed;
    return suffices ? new Product(factor, adjointLeft, adjointRight, strassen, form, norms) : this;
  }

  public Product scaled(double by) {
    return new Product(factor * by, adjointLeft, adjointRight, strassen, form, single);
  }

  public Product withoutStrassen() {
    return new Product(factor, adjointLeft, adjointRight, false, form, single);
  }

  public Product in(Form other) {
    return new Product(factor, adjointLeft, adjointRight, strassen, other, single);
  }

  public int rows(Matrix left) {
    return adjointLeft ? left.columns() : left.rows();
  }

  public int columns(Matrix right) {
    return adjointRight ? right.rows() : right.columns();
  }

  /** The length of the sums. */
  public int depth(Matrix left) {
    return adjointLeft ? left.rows() : left.columns();
  }

  /** Both factors must agree on the length of the sums. */
  public void requireConforming(Matrix left, Matrix right) {
    int other = adjointRight ? right.columns() : right.rows();
    if (depth(left) != other) {
      throw new IllegalArgumentException(
          "cannot multiply "
              + rows(left)
              + "×"
              + depth(left)
              + " by "
              + other
              + "×"
              + columns(right));
    }
  }
}
