package shatter.driver.wide;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Scalings;
import shatter.blockmatrix.Seed;
import shatter.driver.journal.Codec;

class WideTest {
  private static final int N = 9;
  private static final Radix RADIX = Radix.forOrder(N);

  /** With entries over forty decades. */
  private static Dense graded(int seed, boolean complex) {
    double[] factors = IntStream.range(0, N).mapToDouble(i -> Math.pow(1e5, i - 4)).toArray();
    return new Seed(seed).probes(N, N, complex).scaled(factors, Scalings.ones(N)).toDense();
  }

  private static Wide wide(Dense matrix) {
    return RADIX.of(matrix, Log2.ZERO);
  }

  private static double distance(Exact expected, Wide found) {
    return expected.minus(Exact.sum(found.words())).norm();
  }

  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void productsAndSumsRoundNothing(boolean first, boolean second) {
    Dense a = graded(1, first);
    Dense b = graded(2, second);
    Wide product = wide(a).times(wide(b), Log2.ZERO);
    assertEquals(Log2.ZERO, product.error());
    assertEquals(0, distance(Exact.of(a).times(Exact.of(b)), product));
    assertEquals(
        0,
        distance(
            Exact.of(a).adjoint().times(Exact.of(b)), wide(a).adjointTimes(wide(b), Log2.ZERO)));
    assertEquals(
        0,
        distance(
            Exact.of(a).times(Exact.of(b).adjoint()), wide(a).timesAdjoint(wide(b), Log2.ZERO)));
    assertEquals(0, distance(Exact.of(a).minus(Exact.of(b)), wide(a).plus(-1, wide(b), Log2.ZERO)));
  }

  /** Every digit is near the largest, so all the sums are as long as they can be. */
  @ParameterizedTest
  @ValueSource(ints = {85, 341, 1365, 87_381})
  void theLongestSumsOfTheLargestDigitsAreExact(int length) {
    Radix radix = Radix.forOrder(length);
    double[] digits = new double[length];
    Arrays.fill(digits, radix.base() / 2 - 1);
    Dense limb = Dense.of(length, 1, digits, digits);
    int count = 2 * Radix.PRODUCTS + 1;
    Wide column =
        new Wide(
            radix,
            IntStream.range(0, count)
                .mapToObj(k -> Wide.Limb.of(radix, limb, -k))
                .sorted(Comparator.comparingInt(Wide.Limb::place))
                .toList(),
            Log2.ZERO);
    BigComplex entry = column.diagonal().get(0);
    BigComplex square =
        column.mapped(it -> it.adjoint().conjugate()).times(column, Log2.ZERO).diagonal().get(0);
    assertEquals(0, square.re().signum());
    assertEquals(
        0, entry.squaredModulus().multiply(BigDecimal.valueOf(length)).compareTo(square.im()));
  }

  @ParameterizedTest
  @ValueSource(ints = {10, -30, -100})
  void theErrorBoundHoldsAndIsNearTheTolerance(int tolerance) {
    Dense a = graded(3, true);
    Dense b = graded(4, false);
    List<BigComplex> sevenths =
        IntStream.range(0, N)
            .mapToObj(j -> BigComplex.of(new Complex(7, j)).reciprocal(new MathContext(90)))
            .toList();
    Wide found = wide(a).times(wide(b), tolerance).timesDiagonal(sevenths, tolerance);
    double error = distance(Exact.of(a).times(Exact.of(b)).times(Exact.diagonal(sevenths)), found);
    assertTrue(0 < error && Log2.of(error) <= found.error(), error + " " + found.error());
    assertTrue(found.error() < tolerance + 6, "error " + found.error());
  }

  @Test
  void scalingGoesBeyondTheRangeOfDoublesAndBack() {
    Dense a = graded(5, true);
    a.set(0, 0, Double.MIN_VALUE, -Double.MAX_VALUE);
    int[] up = IntStream.range(0, N).map(i -> 400 * i).toArray();
    int[] down = Arrays.stream(up).map(e -> -e).toArray();
    Wide scaled = wide(a).scaled(up, down, Log2.ZERO);
    assertEquals(
        0,
        scaled.scaled(down, up, Log2.ZERO).plus(-1, wide(a), Log2.ZERO).rounded().frobeniusNorm());
    assertEquals(Log2.of(a.columnNorms()[8]) - 3200, scaled.columnSizes(down)[8], 1e-9);
  }

  @Test
  void gapsKeepTheirDigitsHoweverCloseTheScalarsAre() {
    BigComplex half = BigComplex.of(new Complex(0.5, -0.5));
    BigComplex step = new BigComplex(new BigDecimal("3e-70"), new BigDecimal("-1e-71"));
    Gaps gaps = new Gaps(RADIX, List.of(half.plus(step), half.minus(step), BigComplex.ONE), -400);
    assertEquals(0, gaps.between(0, 1).minus(new Complex(6e-70, -2e-71)).abs(), 1e-84);
    assertEquals(new Complex(0.5, 0.5), gaps.between(2, 1));
  }

  @Test
  void aLongScalarSurvivesTheJournal() {
    Codec<BigComplex> codec = new Codec<>(BigComplex::write, BigComplex::read);
    BigComplex value = BigComplex.of(new Complex(-0.1, 3e200));
    assertEquals(value, codec.decode(codec.encode(value)));
  }
}
