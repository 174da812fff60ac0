package shatter.blockmatrix.kernel;

import java.nio.IntBuffer;
import java.util.Arrays;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Window;

/** P A = L U, stored as LAPACK stores it. */
public final class Lu {
  private final Dense factors;
  private final int[] swaps;

  /** Step i exchanged rows i and {@code swaps[i]}, counted from zero. */
  public Lu(Dense factors, int[] swaps) {
    this.factors = factors;
    this.swaps = swaps;
  }

  /** The factors of a matrix whose rows stand in the order of their pivots already. */
  public static Lu unswapped(Dense factors) {
    return new Lu(factors, Window.range(0, Math.min(factors.rows(), factors.columns())));
  }

  /** P B. */
  Dense swapped(Dense b) {
    int[] order = order();
    return Arrays.equals(order, Window.range(0, order.length))
        ? b
        : b.select(new Window(order, Window.range(0, b.columns())));
  }

  /** U on and above the diagonal; L, whose diagonal is one, below it. */
  public Dense factors() {
    return factors;
  }

  public int[] swaps() {
    return swaps;
  }

  /** For each row of P A, the row of A that it is. */
  public int[] order() {
    return order(swaps, factors.rows());
  }

  /** The same for these swaps on so many rows. */
  public static int[] order(int[] swaps, int rows) {
    int[] order = Window.range(0, rows);
    for (int i = 0; i < swaps.length; i++) {
      int row = order[i];
      order[i] = order[swaps[i]];
      order[swaps[i]] = row;
    }
    return order;
  }

  /** Swaps as LAPACK counts them. */
  static IntBuffer fromOne(int[] swaps) {
    return IntBuffer.wrap(Arrays.stream(swaps).map(row -> row + 1).toArray());
  }

  /** The first column whose pivot is zero, or -1. */
  public int firstZeroPivot() {
    for (int i = 0; i < swaps.length; i++) {
      if (factors.re(i, i) == 0 && factors.im(i, i) == 0) {
        return i;
      }
    }
    return -1;
  }

  /** The logarithm of |det U|. */
  public double logDeterminant() {
    double sum = 0;
    for (int i = 0; i < swaps.length; i++) {
      sum += Math.log(factors.get(i, i).abs());
    }
    return sum;
  }
}
