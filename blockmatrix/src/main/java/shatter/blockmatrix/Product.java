package shatter.blockmatrix;

import java.io.Serializable;

/**
 * Which product to form: factor · op(A) · op(B), where op is nothing or the conjugate transpose.
 *
 * @param strassen whether Strassen's scheme may be used. Its error is small beside ‖A‖‖B‖, but not
 *     beside each entry of |A||B|, which a residual of a badly scaled matrix needs
 */
public record Product(double factor, boolean adjointLeft, boolean adjointRight, boolean strassen)
    implements Serializable {
  public static final Product PLAIN = new Product(1, false, false, true);
  public static final Product ADJOINT_LEFT = new Product(1, true, false, true);
  public static final Product ADJOINT_RIGHT = new Product(1, false, true, true);

  public Product scaled(double by) {
    return new Product(factor * by, adjointLeft, adjointRight, strassen);
  }

  public Product withoutStrassen() {
    return new Product(factor, adjointLeft, adjointRight, false);
  }

  public int rows(Matrix left) {
    return adjointLeft ? left.columns() : left.rows();
  }

  public int columns(Matrix right) {
    return adjointRight ? right.rows() : right.columns();
  }

  /** The length of the sums, which both factors must agree on. */
  public int depth(Matrix left, Matrix right) {
    int depth = adjointLeft ? left.rows() : left.columns();
    int other = adjointRight ? right.columns() : right.rows();
    if (depth != other) {
      throw new IllegalArgumentException(
          "cannot multiply " + rows(left) + "×" + depth + " by " + other + "×" + columns(right));
    }
    return depth;
  }
}
