package shatter.formats.exchange;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.function.Supplier;

/**
 * What is read of each number in a text: the nearest double, or some of its exact bits. A slice of
 * bits is a whole number with the number's sign, so entries for one place add up without rounding.
 *
 * @param place the exponent of the lowest bit
 */
public record Slice(Kind kind, int place) implements Serializable {
  /** The bits of one slice. A double holds the sum of thousands. */
  public static final int BITS = 40;

  /** The ordinary reading. */
  public static final Slice NEAREST = new Slice(Kind.NEAREST, 0);

  /** About what the number has after the point, which is zero only if it is whole. */
  public static final Slice FRACTION = new Slice(Kind.FRACTION, 0);

  /** See the constants, and {@link #bitsFrom}. */
  public enum Kind {
    NEAREST,
    FRACTION,
    BITS
  }

  /** ⌊|x| / 2^place⌋ modulo 2^{@link #BITS}, with the sign of x. */
  public static Slice bitsFrom(int place) {
    return new Slice(Kind.BITS, place);
  }

  public boolean isNearest() {
    return kind == Kind.NEAREST;
  }

  /** Of the 1 that a format implies, as for an edge without a weight. */
  public double ofOne() {
    return of(1, () -> BigDecimal.ONE, () -> BigDecimal.ONE);
  }

  /**
   * Of a quotient, whose terms are only asked for if they are needed. A number that is too small
   * for a double counts as zero.
   */
  public double of(double nearest, Supplier<BigDecimal> dividend, Supplier<BigDecimal> divisor) {
    if (isNearest() || nearest == 0 || !Double.isFinite(nearest)) {
      return nearest;
    }
    BigDecimal above = dividend.get().abs();
    BigDecimal below = divisor.get().abs();
    int scale = Math.max(above.scale(), below.scale());
    BigInteger unit = below.setScale(scale).unscaledValue().shiftLeft(Math.max(0, place));
    BigInteger[] parts =
        above
            .setScale(scale)
            .unscaledValue()
            .shiftLeft(Math.max(0, -place))
            .divideAndRemainder(unit);
    double size =
        kind == Kind.BITS
            ? (double) (parts[0].longValue() & ((1L << BITS) - 1))
            : new BigDecimal(parts[1])
                .divide(new BigDecimal(unit), MathContext.DECIMAL64)
                .doubleValue();
    return size == 0 ? 0 : Math.copySign(size, nearest);
  }
}
