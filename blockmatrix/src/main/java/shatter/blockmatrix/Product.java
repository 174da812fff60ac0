package shatter.blockmatrix;

import java.io.Serializable;

/**
 * Which product to form: factor · op(A) · op(B), where op is nothing or the conjugate transpose.
 *
 * @param strassen whether Strassen's scheme may be used. Its error is small beside ‖A‖‖B‖, but not
 *     beside each entry of |A||B|, which a residual of a badly scaled matrix needs
 */
public record Product(
    double factor, boolean adjointLeft, boolean adjointRight, boolean strassen, Form form)
    implements Serializable {
  public static final Product PLAIN = new Product(1, false, false, true, Form.FULL);
  public static final Product ADJOINT_LEFT = new Product(1, true, false, true, Form.FULL);
  public static final Product ADJOINT_RIGHT = new Product(1, false, true, true, Form.FULL);

  /** A triangle saves nearly half of the arithmetic, and none of the shuffle. */
  public enum Form {
    FULL,
    /** The product is formed on and above its diagonal, and counts as zero below. */
    UPPER_RESULT,
    /** The caller knows that op(B) is zero below its diagonal. */
    UPPER_RIGHT
  }

  public Product scaled(double by) {
    return new Product(factor * by, adjointLeft, adjointRight, strassen, form);
  }

  public Product withoutStrassen() {
    return new Product(factor, adjointLeft, adjointRight, false, form);
  }

  public Product in(Form other) {
    return new Product(factor, adjointLeft, adjointRight, strassen, other);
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
