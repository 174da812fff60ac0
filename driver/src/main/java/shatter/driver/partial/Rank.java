package shatter.driver.partial;

import shatter.blockmatrix.Complex;
import shatter.driver.Curve;

/**
 * The first few eigenvalues in an order.
 *
 * @param byModulus true for the largest, false for the rightmost
 */
public record Rank(boolean byModulus, int count) {
  /** What the eigenvalues are ranked by, descending. */
  double key(Complex value) {
    return byModulus ? value.abs() : value.re();
  }

  /** The points whose key is above a threshold. */
  Bound above(double threshold) {
    return new Bound(
        byModulus
            ? new Curve.Circle(Complex.ZERO, threshold)
            : new Curve.Line(Complex.real(threshold), Complex.ONE),
        1);
  }
}
