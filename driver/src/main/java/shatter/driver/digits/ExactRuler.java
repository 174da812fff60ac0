package shatter.driver.digits;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.IntStream;
import shatter.blockmatrix.Complex;
import shatter.driver.eigen.Membership;
import shatter.driver.region.Bound;
import shatter.driver.region.Curve;
import shatter.driver.wide.BigComplex;

/** Measures long eigenvalues against a selection's boundaries, and rounds only the answer. */
record ExactRuler(List<BigComplex> values) implements Membership.Ruler {
  /** A decimal number of up to this many digits survives being read as a double. */
  private static final int TYPED_DIGITS = 15;

  @Override
  public double depth(Bound bound, int index) {
    BigComplex value = values.get(index);
    if (bound.curve() instanceof Curve.Circle circle) {
      return bound.side()
          * farther(value.minus(typed(circle.centre())), typed(Complex.real(circle.radius())));
    }
    Curve.Line line = (Curve.Line) bound.curve();
    return bound.side() * along(line, value.minus(typed(line.point())));
  }

  @Override
  public double lead(Bound bound, int one, int other) {
    if (bound.curve() instanceof Curve.Circle circle) {
      BigComplex centre = typed(circle.centre());
      return bound.side() * farther(values.get(one).minus(centre), values.get(other).minus(centre));
    }
    return bound.side()
        * along((Curve.Line) bound.curve(), values.get(one).minus(values.get(other)));
  }

  /** A selection's lines are parallel to the axes, so nothing cancels. */
  private static double along(Curve.Line line, BigComplex offset) {
    return line.normal().conjugate().times(offset.rounded()).re();
  }

  /** |x| − |y| = (|x|² − |y|²) / (|x| + |y|). */
  private static double farther(BigComplex x, BigComplex y) {
    double sum = x.rounded().abs() + y.rounded().abs();
    return sum == 0
        ? 0
        : x.squaredModulus()
            .subtract(y.squaredModulus())
            .divide(new BigDecimal(sum), MathContext.DECIMAL64)
            .doubleValue();
  }

  private static BigComplex typed(Complex number) {
    return new BigComplex(typed(number.re()), typed(number.im()));
  }

  /** The decimal that the user wrote, of which the double is only a neighbour: 0.1 is a tenth. */
  private static BigDecimal typed(double number) {
    return IntStream.iterate(TYPED_DIGITS, digits -> digits + 1)
        .mapToObj(digits -> new BigDecimal(number, new MathContext(digits)))
        .filter(decimal -> decimal.doubleValue() == number)
        .findFirst()
        .orElseThrow();
  }
}
