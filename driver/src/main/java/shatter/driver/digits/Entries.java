package shatter.driver.digits;

import shatter.blockmatrix.Matrix;
import shatter.driver.wide.Expansion;

/** An input to all its digits. A decimal fraction has no last bit, so it is asked for more. */
@FunctionalInterface
public interface Entries {
  /** With each entry right to 2 to this exponent, at least. The caller frees it. */
  Expansion to(int exponent);

  /** A matrix whose doubles are exact. It stays the caller's. */
  static Entries of(Matrix matrix) {
    return exponent -> Expansion.of(matrix);
  }
}
