package shatter.driver.wide;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import shatter.blockmatrix.Complex;
import shatter.driver.journal.Codec;

/** A complex scalar of any length. Sums and products are exact. */
public record BigComplex(BigDecimal re, BigDecimal im) implements Serializable {
  public static final BigComplex ZERO = real(BigDecimal.ZERO);
  public static final BigComplex ONE = real(BigDecimal.ONE);

  /** A double holds so many bits of a long integer in a checkpoint. */
  private static final int CHUNK = 48;

  public static BigComplex real(BigDecimal value) {
    return new BigComplex(value, BigDecimal.ZERO);
  }

  public static BigComplex of(Complex value) {
    return new BigComplex(new BigDecimal(value.re()), new BigDecimal(value.im()));
  }

  public Complex rounded() {
    return new Complex(re.doubleValue(), im.doubleValue());
  }

  /** With so many decimal places at most. */
  public BigComplex rounded(int places) {
    return new BigComplex(
        re.setScale(Math.min(places, re.scale()), RoundingMode.HALF_EVEN),
        im.setScale(Math.min(places, im.scale()), RoundingMode.HALF_EVEN));
  }

  public BigComplex plus(BigComplex other) {
    return new BigComplex(re.add(other.re), im.add(other.im));
  }

  public BigComplex minus(BigComplex other) {
    return new BigComplex(re.subtract(other.re), im.subtract(other.im));
  }

  public BigComplex times(BigDecimal factor) {
    return new BigComplex(re.multiply(factor), im.multiply(factor));
  }

  /** This number times a power of two. */
  public BigComplex scalb(int exponent) {
    return times(
        exponent >= 0
            ? new BigDecimal(BigInteger.ONE.shiftLeft(exponent))
            : new BigDecimal(BigInteger.valueOf(5).pow(-exponent), -exponent));
  }

  public BigComplex conjugate() {
    return new BigComplex(re, im.negate());
  }

  public BigDecimal squaredModulus() {
    return re.pow(2).add(im.pow(2));
  }

  /** For a number that is not zero. */
  public BigComplex reciprocal(MathContext precision) {
    BigDecimal square = squaredModulus();
    return new BigComplex(re.divide(square, precision), im.negate().divide(square, precision));
  }

  /** |this − other|, which is zero only if they are equal. */
  public double distance(BigComplex other) {
    BigComplex gap = minus(other);
    return gap.isZero() ? 0 : Math.max(Double.MIN_VALUE, gap.rounded().abs());
  }

  public boolean isZero() {
    return re.signum() == 0 && isReal();
  }

  public boolean isReal() {
    return im.signum() == 0;
  }

  public void write(Codec.Out out) {
    for (BigDecimal part : List.of(re, im)) {
      BigInteger digits = part.unscaledValue();
      int chunks = digits.bitLength() / CHUNK;
      out.number(part.scale(), chunks, (double) digits.shiftRight(chunks * CHUNK).longValue());
      for (int k = chunks - 1; k >= 0; k--) {
        out.number((double) (digits.shiftRight(k * CHUNK).longValue() & ((1L << CHUNK) - 1)));
      }
    }
  }

  public static BigComplex read(Codec.In in) {
    return new BigComplex(readPart(in), readPart(in));
  }

  private static BigDecimal readPart(Codec.In in) {
    int scale = in.integer();
    BigInteger digits = BigInteger.ZERO;
    for (int chunks = in.integer(); chunks >= 0; chunks--) {
      digits = digits.shiftLeft(CHUNK).add(BigInteger.valueOf((long) in.number()));
    }
    return new BigDecimal(digits, scale);
  }
}
