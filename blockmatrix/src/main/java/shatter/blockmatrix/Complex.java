package shatter.blockmatrix;

import java.io.Serializable;

/** A complex scalar. */
public record Complex(double re, double im) implements Serializable {
  public static final Complex ZERO = new Complex(0, 0);
  public static final Complex ONE = new Complex(1, 0);
  public static final Complex I = new Complex(0, 1);

  public static Complex real(double value) {
    return new Complex(value, 0);
  }

  /** The point of the unit circle at this angle. */
  public static Complex direction(double angle) {
    return new Complex(Math.cos(angle), Math.sin(angle));
  }

  public Complex plus(Complex other) {
    return new Complex(re + other.re, im + other.im);
  }

  public Complex minus(Complex other) {
    return new Complex(re - other.re, im - other.im);
  }

  public Complex times(Complex other) {
    return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
  }

  public Complex times(double factor) {
    return new Complex(re * factor, im * factor);
  }

  /** The quotient, scaled so that nothing overflows on the way. */
  public Complex over(Complex other) {
    double scale = Math.max(Math.abs(other.re), Math.abs(other.im));
    double c = other.re / scale;
    double d = other.im / scale;
    double divisor = (c * c + d * d) * scale;
    return new Complex((re * c + im * d) / divisor, (im * c - re * d) / divisor);
  }

  public Complex conjugate() {
    return new Complex(re, -im);
  }

  public double abs() {
    return Math.hypot(re, im);
  }

  public double angle() {
    return Math.atan2(im, re);
  }

  /** The square root in the right half-plane. */
  public Complex sqrt() {
    return direction(angle() / 2).times(Math.sqrt(abs()));
  }

  public boolean isReal() {
    return im == 0;
  }
}
