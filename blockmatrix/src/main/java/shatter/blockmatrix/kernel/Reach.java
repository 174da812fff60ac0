package shatter.blockmatrix.kernel;

import java.util.Arrays;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Window;

/**
 * For each column of a piece of a product: how many rows are wanted, and how long their sums are.
 */
public final class Reach {
  private final boolean full;
  private final int[] rows;
  private final int[] depths;

  /**
   * The reach that a form leaves a piece.
   *
   * @param window the piece's rows and columns in the whole product, ascending
   * @param from where the piece's share of each sum starts
   * @param to where that share ends
   */
  public Reach(Product.Form form, Window window, int from, int to) {
    full = form == Product.Form.FULL;
    rows =
        Arrays.stream(window.columns())
            .map(
                column ->
                    form == Product.Form.UPPER_RESULT
                        ? window.rowsUpTo(column)
                        : window.rows().length)
            .toArray();
    depths =
        Arrays.stream(window.columns())
            .map(column -> form == Product.Form.UPPER_RIGHT ? Math.min(to, column + 1) : to)
            .map(end -> Math.max(0, end - from))
            .toArray();
  }

  int columns() {
    return rows.length;
  }

  boolean isFull() {
    return full;
  }

  /** Never less for a later column. */
  int rows(int column) {
    return rows[Math.min(column, rows.length - 1)];
  }

  /** Never less for a later column. */
  int depth(int column) {
    return depths[Math.min(column, depths.length - 1)];
  }
}
