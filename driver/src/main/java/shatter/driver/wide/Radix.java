package shatter.driver.wide;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;

/**
 * The base 2^bits of a {@link Wide}'s digits, which are integers of at most half of it. They are so
 * short that a product of two matrices of them rounds nothing, in any order of summation (Ozaki,
 * Ogita, Oishi and Rump's error-free splitting).
 */
public record Radix(int bits) implements Serializable {
  /** So many products of digits may be added up before a carry. */
  static final int PRODUCTS = 8;

  /** Leaves room for the sums of a few hundred products of single digits. */
  private static final int MOST_BITS = 22;

  /**
   * For sums of up to n terms. A part of a complex product is at most n 4^bits / 2, and the sums
   * within its three real ones take three times that.
   */
  public static Radix forOrder(int n) {
    double room = 53 - Log2.of(n * (PRODUCTS + 4) / 2.0);
    return new Radix(Math.min(MOST_BITS, (int) (room / 2)));
  }

  /** A matrix of doubles, which stays the caller's, to within a tolerance. */
  public Wide of(Matrix matrix, double tolerance) {
    try (Expansion one = Expansion.of(matrix)) {
      return one.scaled(this, new int[matrix.rows()], new int[matrix.columns()], tolerance);
    }
  }

  /** Some scalars as a column in this JVM, to within a tolerance. */
  public Wide column(List<BigComplex> values, double tolerance) {
    int count = values.size();
    boolean complex = !values.stream().allMatch(BigComplex::isReal);
    int lowest = place(tolerance - Log2.of(Math.sqrt(count)));
    BigDecimal unit = BigComplex.ONE.scalb(-lowest * bits).re();
    BigInteger mask = BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE);
    List<Dense> digits = new ArrayList<>();
    LimbSum sum = new LimbSum(this, Dense.zeros(count, 1, false));
    for (int j = 0; j < count; j++) {
      BigComplex scaled = values.get(j).times(unit);
      BigComplex whole = scaled.rounded(0);
      sum.neglect(Log2.of(whole.distance(scaled)) + lowest * bits);
      BigInteger[] parts = {whole.re().toBigInteger(), whole.im().toBigInteger()};
      for (int plane = 0; plane < parts.length; plane++) {
        BigInteger rest = parts[plane].abs();
        for (int k = 0; rest.signum() > 0; k++, rest = rest.shiftRight(bits)) {
          if (k == digits.size()) {
            Dense limb = Dense.zeros(count, 1, complex);
            digits.add(limb);
            sum.add(lowest + k, () -> limb);
          }
          digits.get(k).planes().get(plane)[j] = parts[plane].signum() * rest.and(mask).intValue();
        }
      }
    }
    return sum.total(Log2.ZERO);
  }

  /** The place whose digit holds the bit of this size. */
  int place(double size) {
    return (int) Math.floor(size / bits);
  }

  double base() {
    return 1 << bits;
  }

  /** The digit at a place of x · 2^shift, from the roundings at that place and at the next. */
  double digit(double x, int shift, int place) {
    int exponent = Math.getExponent(x) + shift - place * bits;
    if (exponent < -1 || exponent > 53 + bits + (Math.abs(x) < Double.MIN_NORMAL ? 52 : 0)) {
      return 0;
    }
    double scaled = Math.scalb(x, shift - place * bits);
    return Math.rint(scaled) - base() * Math.rint(scaled / base());
  }

  /** A piece of zeros, which is complex if any of these is. */
  static Dense zerosLike(Dense[] pieces) {
    return Dense.zeros(
        pieces[0].rows(), pieces[0].columns(), Arrays.stream(pieces).anyMatch(Dense::isComplex));
  }
}
