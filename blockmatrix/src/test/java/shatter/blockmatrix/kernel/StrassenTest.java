package shatter.blockmatrix.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.blockmatrix.Reference.assertClose;
import static shatter.blockmatrix.Reference.build;
import static shatter.blockmatrix.Reference.random;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Mosaic;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Reference;

class StrassenTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void losesUnderOneDigitBesideTheNorms(boolean complex) {
    Dense a = random(201, 203, complex, 1);
    Dense b = random(203, 199, complex, 2);
    Dense reference = Reference.times(a, b);
    double fast = multiply(Product.PLAIN, a, b).distance(reference);
    double plain = multiply(Product.PLAIN.withoutStrassen(), a, b).distance(reference);
    assertTrue(fast <= Matrix.EPSILON * a.frobeniusNorm() * b.frobeniusNorm(), "error " + fast);
    assertTrue(
        plain < fast && fast < 10 * Math.max(plain, Matrix.EPSILON * reference.frobeniusNorm()),
        fast + " beside " + plain);
  }

  @Test
  void canBeRefusedWhereSmallEntriesMatter() {
    Dense identity = Reference.identity(2);
    Dense graded = Dense.of(2, 2, new double[] {1, 1e-10, 1e-10, 1e-20});
    assertEquals(1e-20, multiply(Product.PLAIN.withoutStrassen(), identity, graded).re(1, 1));
    assertTrue(Math.abs(multiply(Product.PLAIN, identity, graded).re(1, 1) - 1e-20) > 1e-21);
  }

  @Test
  void addsToChosenRowsAlone() {
    Dense a = random(7, 9, true, 1);
    Dense b = random(9, 5, true, 2);
    Dense product = Reference.times(a, b);
    Dense sum = Dense.zeros(14, 5, true);

    Multiplication.of(Product.PLAIN, Mosaic.of(a), Mosaic.of(b))
        .addTo(Kernels.current(), 2, HeapBlock.of(sum).rows(3, 10));
    assertClose(
        build(14, 5, true, (i, j) -> i >= 3 && i < 10 ? product.get(i - 3, j) : Complex.ZERO),
        sum,
        1e-14);
  }

  private static Dense multiply(Product product, Dense a, Dense b) {
    Dense sum = Dense.zeros(a.rows(), b.columns(), a.isComplex());
    Multiplication.of(product, Mosaic.of(a), Mosaic.of(b))
        .addTo(Kernels.current(), 2, HeapBlock.of(sum));
    return sum;
  }
}
