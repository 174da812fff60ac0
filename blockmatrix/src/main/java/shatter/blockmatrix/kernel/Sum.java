package shatter.blockmatrix.kernel;

/** What a {@link Multiplication} adds its product to. */
@FunctionalInterface
interface Sum {
  /**
   * Adds a multiple of the start of two arrays to a stretch of one column.
   *
   * @param im empty if the product is real
   * @param scratch of at least twice the count
   */
  void add(
      double weight, double[] re, double[] im, int row, int column, int count, double[] scratch);
}
