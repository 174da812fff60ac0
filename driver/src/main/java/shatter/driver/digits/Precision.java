package shatter.driver.digits;

import java.io.Serializable;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.Dense;
import shatter.driver.wide.Log2;
import shatter.driver.wide.Radix;

/** How many decimal digits are asked for, and the limits within which they are sought. */
public record Precision(int digits) implements Serializable {
  /** A defective matrix's eigenvectors need twice as many, and sums of doubles hold 323. */
  public static final int MOST_DIGITS = 100;

  /** A round's work grows with the square of this. A Jordan block of k takes about 3.3 k N bits. */
  public static final int MOST_BITS = 1280;

  /** Enough to reach the most bits with the 20 a round that bisection gains. */
  public static final int MOST_ROUNDS = 80;

  /** What a well-conditioned matrix takes beyond its digits: a double's, and V's condition. */
  private static final int GUARD_BITS = 80;

  /** What a step of Newton's method in doubles gains. */
  private static final int NEWTON_BITS = 45;

  /** V, A V, V D and their difference, and W with its successor, which are shorter. */
  private static final int WIDE_MATRICES = 5;

  /** The input's limbs, and the doubles of a round. */
  private static final int OTHER_COPIES = 12;

  /** Throws {@link BadInputException} for a number of digits outside the range. */
  public Precision {
    if (digits < 1 || digits > MOST_DIGITS) {
      throw new BadInputException(
          "the number of digits must be from 1 to " + MOST_DIGITS + ", not " + digits);
    }
  }

  /** δ = 10⁻ᴺ. */
  public double delta() {
    return Double.parseDouble("1e-" + digits);
  }

  /**
   * The most matrices of doubles that the vectors are written as: two for each 15 digits, and
   * spares.
   */
  public int mostTerms() {
    return 2 * digits / 15 + 4;
  }

  double logDelta() {
    return Log2.ofDigits(digits);
  }

  /**
   * How many matrices of doubles make up a V of n rows, if the eigenvalues are well conditioned.
   */
  public int limbs(int n) {
    return limbs(n, GUARD_BITS - logDelta());
  }

  /** What the rounds then hold beside a solve in doubles. Even a real matrix's V is complex. */
  public double bytes(int n) {
    return bytes(n, GUARD_BITS - logDelta());
  }

  /** How many rounds it then takes: one to solve, one to measure, and Newton's steps between. */
  public int rounds() {
    return 2 + (int) Math.ceil(-logDelta() / NEWTON_BITS - 0.5);
  }

  /** About how many complex multiplications those take: A V and V's step grow with V's length. */
  public int multiplications(int n) {
    return (rounds() - 1) * (6 * limbs(n) + 30);
  }

  static double bytes(int n, double bits) {
    return (OTHER_COPIES + WIDE_MATRICES * limbs(n, bits)) * Dense.bytes(n, n, true);
  }

  private static int limbs(int n, double bits) {
    return (int) Math.ceil(bits / Radix.forOrder(n).bits());
  }
}
