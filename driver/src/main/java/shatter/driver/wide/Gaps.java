package shatter.driver.wide;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;

/** The differences of long scalars, each to the precision of a double however close the two are. */
public final class Gaps implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The places after a difference of this many units change it by less than rounding does. */
  private static final double SETTLED = 0x1p55;

  /** The digits of all the scalars, from the highest place down, and each place's unit. */
  private final Dense[] digits;

  private final double[] units;
  private final double error;

  /** The scalars count to within the tolerance. */
  public Gaps(Radix radix, List<BigComplex> values, double tolerance) {
    Wide column = radix.column(values, tolerance);
    List<Wide.Limb> limbs = new ArrayList<>(column.limbs());
    Collections.reverse(limbs);
    digits = limbs.stream().map(limb -> limb.digits().toDense()).toArray(Dense[]::new);
    units = limbs.stream().mapToDouble(it -> Math.scalb(1.0, it.place() * radix.bits())).toArray();
    error = Log2.size(column.error());
  }

  /** The scalar at the first index, minus that at the second. */
  public Complex between(int one, int other) {
    double re = 0;
    double im = 0;
    for (int k = 0; k < digits.length; k++) {
      re += units[k] * (digits[k].re(one, 0) - digits[k].re(other, 0));
      im += units[k] * (digits[k].im(one, 0) - digits[k].im(other, 0));
      if (Math.abs(re) + Math.abs(im) > SETTLED * units[k]) {
        break;
      }
    }
    return new Complex(re, im);
  }

  /** The modulus of that, or up to a factor of √2 less. */
  public double distance(int one, int other) {
    Complex gap = between(one, other);
    return Math.max(Math.abs(gap.re()), Math.abs(gap.im()));
  }

  /** A bound on how far each scalar was moved. */
  public double error() {
    return error;
  }
}
