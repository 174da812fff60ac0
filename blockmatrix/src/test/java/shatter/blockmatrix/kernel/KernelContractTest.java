package shatter.blockmatrix.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.blockmatrix.Reference.adjoint;
import static shatter.blockmatrix.Reference.assertClose;
import static shatter.blockmatrix.Reference.assertOrthonormal;
import static shatter.blockmatrix.Reference.assertZeroBelow;
import static shatter.blockmatrix.Reference.build;
import static shatter.blockmatrix.Reference.identity;
import static shatter.blockmatrix.Reference.plus;
import static shatter.blockmatrix.Reference.random;
import static shatter.blockmatrix.Reference.scaled;
import static shatter.blockmatrix.Reference.times;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Mosaic;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Product.Form;
import shatter.blockmatrix.Reference;

/** What every kernel must do, for real and for complex matrices. */
@ParameterizedClass(name = "{0}, complex: {1}")
@MethodSource("kernels")
class KernelContractTest {
  @Parameter(0)
  Kernel kernel;

  @Parameter(1)
  boolean complex;

  static Stream<Arguments> kernels() {
    return Stream.of(
            Named.of("OpenBLAS", OpenBlasKernel.load()), Named.of("portable", Kernels.portable()))
        .flatMap(kernel -> Stream.of(Arguments.of(kernel, false), Arguments.of(kernel, true)));
  }

  @ParameterizedTest(name = "{0} threads")
  @ValueSource(ints = {1, 3})
  void aWorkingCopyIsFactoredInPlaceBlockByBlock(int threads) {
    Dense a = random(300, 290, complex, 1);
    Lu whole = kernel.lu(a);
    try (WorkingCopy copy = kernel.workingCopy(a)) {
      MutableBlock left = copy.all().columns(0, 140);
      MutableBlock right = copy.all().columns(140, 290);
      Dense factors =
          TaskThreads.using(
              threads,
              () -> {
                right.swap(left.factor());
                right
                    .rows(0, 140)
                    .solve(Substitution.FORWARD, Lu.unswapped(left.rows(0, 140).take()));
                right
                    .rows(140, 300)
                    .subtract(Mosaic.of(left.rows(140, 300).take()), right.rows(0, 140));
                left.rows(140, 300).swap(right.rows(140, 300).factor());
                return copy.all().take();
              });
      assertClose(whole.factors(), factors, 1e-11);
      assertClose(random(300, 290, complex, 1), a, 0);
    }
  }

  @ParameterizedTest(name = "crossover {0}")
  @ValueSource(ints = {1, Integer.MAX_VALUE})
  void multipliesEveryShapeFieldAndAdjoint(int crossover) {
    for (int[] size : new int[][] {{1, 1, 1}, {13, 7, 10}, {2, 31, 1}, {33, 35, 37}}) {
      for (int flags = 0; flags < 8; flags++) {
        Product product =
            new Product(-1.5, (flags & 1) != 0, (flags & 2) != 0, true, Form.FULL, null);
        Dense a = random(size[0], size[2], complex, 1);
        Dense b = random(size[2], size[1], (flags & 4) != 0, 2);
        Dense sum = random(size[0], size[1], a.isComplex() || b.isComplex(), 3);
        Dense expected = plus(sum, scaled(times(a, b), -1.5));
        Multiplication.of(
                product,
                Mosaic.of(product.adjointLeft() ? adjoint(a) : a),
                Mosaic.of(product.adjointRight() ? adjoint(b) : b))
            .addTo(kernel, crossover, HeapBlock.of(sum));
        assertClose(expected, sum, 1e-14);
      }
    }
  }

  @Test
  void multipliesWhatIsLongerThanItsBuffers() {
    for (int[] size : new int[][] {{4500, 3, 2}, {3, 4500, 2}, {3, 2, 4500}}) {
      Dense a = random(size[0], size[2], complex, 1);
      Dense b = random(size[2], size[1], complex, 2);
      assertClose(times(a, b), multiply(Product.PLAIN, a, b), 1e-13);
    }
  }

  /** The shapes cross the edges of steps and blocks, with short sums and with long ones. */
  @Test
  void skipsOnlyWhatLiesOutsideTheTriangle() {
    for (int[] size :
        new int[][] {{600, 530, 3}, {3, 1100, 1100}, {2100, 2100, 1}, {300, 290, 1030}}) {
      Dense a = random(size[0], size[2], complex, 1);
      Dense b = random(size[2], size[1], complex, 2);
      Dense upper = b.upperTriangle().toDense();
      assertClose(
          a.times(b).upperTriangle().toDense(),
          multiply(Product.ADJOINT_LEFT.in(Form.UPPER_RESULT), a.adjoint(), b),
          1e-13);
      assertClose(
          a.times(upper),
          multiply(Product.ADJOINT_RIGHT.in(Form.UPPER_RIGHT), a, upper.adjoint()),
          1e-13);
    }
  }

  private Dense multiply(Product product, Dense a, Dense b) {
    Dense sum = Dense.zeros(product.rows(a), product.columns(b), complex);
    Multiplication.of(product, Mosaic.of(a), Mosaic.of(b))
        .addTo(kernel, Integer.MAX_VALUE, HeapBlock.of(sum));
    return sum;
  }

  @ParameterizedTest
  @ValueSource(ints = {90, 50})
  void factorsTallAndWideMatricesWithBoundedMultipliers(int rows) {
    int k = Math.min(rows, 70);
    Dense a = random(rows, 70, complex, 4);
    Lu lu = kernel.lu(a);
    Dense f = lu.factors();
    Dense l = build(rows, k, complex, (i, j) -> i > j ? f.get(i, j) : Complex.real(i < j ? 0 : 1));
    Dense u = build(k, 70, complex, (i, j) -> i <= j ? f.get(i, j) : Complex.ZERO);
    int[] order = lu.order();
    assertClose(build(rows, 70, complex, (i, j) -> a.get(order[i], j)), times(l, u), 1e-13);
    assertTrue(Reference.largest(l) <= (complex ? Math.sqrt(2) : 1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e200, 1e-200})
  void solvesAndInvertsAsBreezeDoes(double scale) {
    Dense a = random(40, 40, complex, 5);
    Dense b = random(40, 3, complex, 6);
    Dense inverse = scaled(Reference.inverse(a), 1 / scale);
    Lu lu = kernel.lu(scaled(a, scale));
    assertClose(inverse, kernel.invert(lu), 1e-11);
    assertClose(times(inverse, b), solve(kernel, lu, b), 1e-11);
    assertEquals(Reference.logDeterminant(a) + 40 * Math.log(scale), lu.logDeterminant(), 1e-9);
  }

  @Test
  void substitutesFromTheRight() {
    Lu lu = kernel.lu(random(40, 40, complex, 5));
    Dense u = lu.factors().upperTriangle().toDense();
    Dense b = random(150, 40, complex, 6);
    Dense x = TaskThreads.using(2, () -> kernel.substitute(lu, Substitution.FROM_THE_RIGHT, b));
    assertClose(b, times(x, u), 1e-12);
    assertEquals(
        0, kernel.substitute(lu, Substitution.FROM_THE_RIGHT, Dense.zeros(0, 40, complex)).rows());
  }

  @Test
  void namesTheFirstZeroPivot() {
    Dense a = random(9, 9, complex, 7);
    assertEquals(-1, kernel.lu(a).firstZeroPivot());
    Dense singular = build(9, 9, complex, (i, j) -> j == 4 ? Complex.ZERO : a.get(i, j));
    assertEquals(4, kernel.lu(singular).firstZeroPivot());
  }

  @Test
  void findsAnOrthonormalBasisOfAnything() {
    for (Dense a : Stream.concat(hard().stream(), Stream.of(random(50, 7, complex, 8))).toList()) {
      Dense q = kernel.orthonormalBasis(a);
      assertOrthonormal(q);
      Dense r = times(adjoint(q), a);
      // Haar matrices rely on a real diagonal.
      Dense triangle =
          build(
              r.rows(),
              r.rows(),
              complex,
              (i, j) -> i < j ? r.get(i, j) : Complex.real(i > j ? 0 : r.re(i, j)));
      assertClose(a, times(q, triangle), 1e-13);
    }
  }

  @Test
  void invertsTheCholeskyFactorOrSaysThereIsNone() {
    Dense a = random(60, 20, complex, 9);
    Dense gram = times(adjoint(a), a);
    Dense inverse = kernel.inverseCholesky(gram).orElseThrow();
    assertZeroBelow(inverse, 0);
    assertOrthonormal(times(a, inverse));
    assertTrue(kernel.inverseCholesky(plus(gram, scaled(identity(20), -40))).isEmpty());
    assertTrue(kernel.inverseCholesky(Dense.zeros(3, 3, complex)).isEmpty());
  }

  @Test
  void findsTheSchurFormOfHardMatrices() {
    for (Dense a : hard()) {
      SchurForm form = kernel.schur(a).orElseThrow();
      assertEquals(complex, form.t().isComplex());
      assertOrthonormal(form.q());
      assertZeroBelow(form.t(), complex ? 0 : 1);
      assertClose(a, times(times(form.q(), form.t()), adjoint(form.q())), 1e-13);
      for (int i = 0; i < a.rows(); i++) {
        assertEquals(form.t().re(i, i), form.values().get(i).re(), 1e-15 * Reference.largest(a));
      }
    }
  }

  @Test
  void findsEigenpairsOfHardMatrices() {
    for (Dense a : hard()) {
      assertEigenpairs(a, kernel.eigenpairs(a).orElseThrow());
    }
  }

  @Test
  void findsHermitianEigenpairsFromTheUpperTriangle() {
    for (Dense half : hard()) {
      Dense a = plus(half, adjoint(half));
      Eigensystem pairs = kernel.hermitianEigenpairs(a.upperTriangle().toDense()).orElseThrow();
      assertOrthonormal(pairs.vectors());
      assertEigenpairs(a, pairs);
      assertTrue(pairs.values().stream().allMatch(Complex::isReal));
      List<Double> values = pairs.values().stream().map(z -> z.re() + 0.0).toList();
      assertEquals(values.stream().sorted().toList(), values);
    }
  }

  @Test
  void leavesItsArgumentAloneAndGivesTheSameBitsInEveryThread() {
    Dense a = random(30, 30, complex, 10);
    Dense before = a.copy();
    double[] alone = everything(a);
    // Scratch memory that threads share spoils about one call in twenty.
    IntStream.range(0, 200).parallel().forEach(i -> assertArrayEquals(alone, everything(a)));
    assertClose(before, a, 0);
  }

  private double[] everything(Dense a) {
    return Stream.of(
            kernel.invert(kernel.lu(a)),
            kernel.orthonormalBasis(a),
            kernel.inverseCholesky(a).orElse(a),
            kernel.schur(a).orElseThrow().t(),
            kernel.eigenpairs(a).orElseThrow().vectors(),
            kernel.hermitianEigenpairs(a).orElseThrow().vectors())
        .flatMapToDouble(result -> Arrays.stream(result.re()))
        .toArray();
  }

  private static void assertEigenpairs(Dense a, Eigensystem pairs) {
    int n = a.rows();
    Dense packed = pairs.vectors();
    Dense v =
        build(
            n,
            n,
            true,
            (i, j) -> {
              double im = pairs.values().get(j).im();
              if (a.isComplex() || im == 0) {
                return packed.get(i, j);
              }
              return im > 0
                  ? new Complex(packed.re(i, j), packed.re(i, j + 1))
                  : new Complex(packed.re(i, j - 1), -packed.re(i, j));
            });
    Dense vd = build(n, n, true, (i, j) -> v.get(i, j).times(pairs.values().get(j)));
    double residual = Reference.largest(plus(times(a, v), scaled(vd, -1)));
    assertTrue(residual <= 1e-13 * Reference.largest(a), () -> "residual " + residual);
    for (double length : v.columnNorms()) {
      assertEquals(1, length, 1e-13);
    }
  }

  /** Among them a Jordan block, and the cyclic shift, on which the usual shift stalls. */
  private List<Dense> hard() {
    int n = 24;
    Dense g = random(n, n, complex, 11);
    return List.of(
        random(1, 1, complex, 12),
        random(2, 2, complex, 13),
        random(80, 80, complex, 14),
        scaled(g, 1e200),
        scaled(g, 1e-200),
        Dense.zeros(n, n, complex),
        build(n, n, complex, (i, j) -> Complex.real(i.equals(j) ? 1 : 0)),
        build(n, n, complex, (i, j) -> Complex.ONE),
        build(n, n, complex, (i, j) -> Complex.real(j == i + 1 ? 1 : 0)),
        build(n, n, complex, (i, j) -> Complex.real(j == i - 1 ? 1 : 0)),
        build(n, n, complex, (i, j) -> Complex.real(i == (j + 1) % n ? 1 : 0)),
        build(n, n, complex, (i, j) -> Complex.real(j == i - 1 ? -1 : j >= i && j < i + 4 ? 1 : 0)),
        build(n, n, complex, (i, j) -> g.get(i, j).times(Math.pow(0.1, i + j))));
  }

  /** A⁻¹B, by both triangular solves. */
  static Dense solve(Kernel kernel, Lu lu, Dense b) {
    Dense forward = kernel.substitute(lu, Substitution.FORWARD, b);
    return kernel.substitute(lu, Substitution.BACKWARD, forward);
  }
}
