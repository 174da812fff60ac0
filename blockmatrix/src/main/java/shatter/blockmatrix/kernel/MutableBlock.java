package shatter.blockmatrix.kernel;

import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Mosaic;

/**
 * A rectangle of a matrix that a kernel changes in place. Its parts share its entries. All operands
 * are of its field, and the arithmetic uses the caller's {@link TaskThreads}.
 */
public interface MutableBlock {
  int rows();

  /** The rows from the first up to, but without, the second. */
  MutableBlock rows(int from, int to);

  int columns();

  /** The columns from the first up to, but without, the second. */
  MutableBlock columns(int from, int to);

  /** A copy of its entries. */
  Dense take();

  /** A copy of some rows, in this order. */
  Dense take(int[] rows);

  /** Becomes a matrix of its shape. */
  void put(Dense source);

  /** Becomes this number on its diagonal, and zero elsewhere. */
  void setDiagonal(double value);

  /** Becomes its LU factors, and returns the swaps as {@link Lu} counts them. */
  int[] factor();

  /** Exchanges each row i with row {@code swaps[i]}, in turn. */
  void swap(int[] swaps);

  /** Becomes the solution of one triangular system. */
  void solve(Substitution substitution, Lu lu);

  /** Loses the product A B, for a B of the same kernel that it does not overlap. */
  void subtract(Mosaic a, MutableBlock b);
}
