package shatter.blockmatrix.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.blockmatrix.Reference.assertClose;
import static shatter.blockmatrix.Reference.build;
import static shatter.blockmatrix.Reference.random;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Mosaic;
import shatter.blockmatrix.Product;

/** The products that do less arithmetic: with a sparse factor, and in single precision. */
class ShortcutsTest {
  @ParameterizedTest
  @CsvSource({"false, false, false", "false, true, true", "true, false, true", "true, true, false"})
  void aSparseFactorGivesTheKernelsProduct(boolean complexA, boolean complexB, boolean adjoint) {
    Dense full = random(300, 310, complexA, 1);
    Dense a =
        build(
            300,
            310,
            complexA,
            (i, j) -> j == 0 || (7 * i + j) % 150 == 0 ? full.get(i, j) : Complex.ZERO);
    assertTrue(SparseFactor.of(Mosaic.of(a), adjoint).isPresent());
    assertFalse(SparseFactor.of(Mosaic.of(full), adjoint).isPresent());
    Product product = (adjoint ? Product.ADJOINT_LEFT : Product.PLAIN).scaled(-2);
    Dense b = random(product.depth(a), 260, complexB, 2);
    Dense expected = random(product.rows(a), 260, complexA || complexB, 3);
    Dense found = TaskThreads.using(3, () -> a.multiply(product, b, expected));
    Multiplication.of(product, Mosaic.of(a), Mosaic.of(b))
        .addTo(Kernels.current(), Integer.MAX_VALUE, HeapBlock.of(expected));
    assertClose(expected, found, 1e-14);
  }

  @ParameterizedTest
  @CsvSource({"false, 1", "true, 1", "false, 1e-60", "true, 1e60"})
  void singlePrecisionIsUsedOnlyWithinWhatIsAllowed(boolean complex, double scale) {
    Dense a = random(700, 70, complex, 1).scaled(scale).toDense();
    Dense b = random(700, 50, complex, 2).scaled(scale).toDense();
    Dense exact = a.adjointTimes(b);
    double allowed = 1e-6 * exact.frobeniusNorm();
    Product plain = Product.ADJOINT_LEFT;
    double error = a.multiply(plain.within(allowed, a, b), b, null).distance(exact);
    assertTrue(allowed / 100 < error && error < allowed, error + " of " + allowed);
    assertEquals(plain, plain.within(allowed / 10, a, b));
  }
}
