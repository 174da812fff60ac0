package shatter.driver.wide;

/** Sizes as binary logarithms, since norms and errors here leave the range of a double. */
public final class Log2 {
  /** The logarithm of zero. */
  public static final double ZERO = Double.NEGATIVE_INFINITY;

  /** That of the rounding error of a double. */
  public static final double ROUNDING = -53;

  private static final double LN_2 = StrictMath.log(2);

  private Log2() {}

  public static double of(double size) {
    return StrictMath.log(size) / LN_2;
  }

  /** That of 10⁻ⁿ. */
  public static double ofDigits(int digits) {
    return -digits * of(10);
  }

  /** The size itself, which is zero only if it is exactly so. */
  public static double size(double log) {
    return log == ZERO ? 0 : Math.max(Double.MIN_VALUE, StrictMath.pow(2, log));
  }

  /** That of the sum of two sizes. */
  public static double sum(double one, double other) {
    double larger = Math.max(one, other);
    return Double.isInfinite(larger)
        ? larger
        : larger + of(1 + StrictMath.pow(2, Math.min(one, other) - larger));
  }
}
