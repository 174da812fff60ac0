package shatter.blockmatrix;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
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

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import shatter.blockmatrix.Product.Form;
import shatter.blockmatrix.factor.BlockLu;
import shatter.blockmatrix.factor.CholeskyQr;
import shatter.blockmatrix.factor.Qr;
import shatter.blockmatrix.factor.Rurv;
import shatter.blockmatrix.factor.TwoNorm;

/** What every matrix must do, wherever it lives. The sizes leave tiles of 4 ragged. */
public abstract class MatrixContract {
  private final Scope scope = new Scope();

  protected abstract Space space();

  /** Called once a test's matrices are closed. */
  protected void checkNothingIsLeft() {}

  @AfterEach
  void freeEverything() {
    scope.close();
    checkNothingIsLeft();
  }

  private Matrix place(Dense a) {
    return scope.own(space().generate(a.rows(), a.columns(), a.isComplex(), a::select));
  }

  private Dense take(Matrix result) {
    return scope.own(result).toDense();
  }

  @Test
  void theRightInverseOfAnIllConditionedMatrixHasASmallResidual() {
    int size = 24;
    Dense vandermonde = Dense.zeros(size, size, false);
    for (int k = 0; k < size * size; k++) {
      vandermonde.re()[k] = Math.pow(Math.cos(k / size * Math.PI / (size - 1)), k % size);
    }
    try (Matrix a = place(vandermonde);
        Matrix inverse = a.rightInverse()) {
      Dense product = vandermonde.times(inverse.toDense());
      double scale = vandermonde.frobeniusNorm() * inverse.frobeniusNorm();
      assertEquals(0, product.distance(Space.LOCAL.identity(size)) / scale, 1e-15);
    }
  }

  @Test
  void multipliesRealComplexAndMixedFactors() {
    for (int fields = 0; fields < 4; fields++) {
      Dense a = random(13, 11, fields % 2 == 1, 1);
      Dense b = random(11, 7, fields > 1, 2);
      Dense product = take(place(a).times(place(b)));
      assertEquals(fields > 0, product.isComplex());
      assertClose(times(a, b), product, 1e-14);
    }
  }

  @Test
  void multipliesByAdjointsAndAddsOn() {
    Dense a = random(13, 11, true, 1);
    Dense b = random(11, 3, true, 2);
    Dense c = random(13, 3, false, 3);
    Matrix ah = place(adjoint(a));
    Matrix bh = place(adjoint(b));
    assertClose(times(a, b), take(ah.adjointTimes(place(b))), 1e-14);
    assertClose(times(a, b), take(place(a).timesAdjoint(bh)), 1e-14);
    Matrix fused = ah.multiply(new Product(-2, true, true, true, Form.FULL, null), bh, place(c));
    assertClose(plus(c, scaled(times(a, b), -2)), take(fused), 1e-14);
  }

  @Test
  void multipliesWithinTriangles() {
    Dense a = random(13, 11, true, 1);
    Dense b = random(11, 11, true, 2).upperTriangle().toDense();
    Dense c = random(13, 11, false, 3);
    Dense product = times(a, b);
    assertClose(
        product,
        take(place(a).multiply(Product.PLAIN.in(Form.UPPER_RIGHT), place(b), null)),
        1e-14);
    assertClose(
        plus(c, product.upperTriangle().toDense()),
        take(place(a).multiply(Product.PLAIN.in(Form.UPPER_RESULT), place(b), place(c))),
        1e-14);
  }

  @Test
  void refusesShapesThatDoNotConform() {
    Matrix a = place(random(5, 3, false, 1));
    Matrix b = place(random(3, 5, false, 1));
    assertThrows(IllegalArgumentException.class, () -> a.times(a));
    assertThrows(IllegalArgumentException.class, () -> a.combine(1, b, 1));
    assertThrows(IllegalArgumentException.class, a::inverse);
    assertThrows(IllegalArgumentException.class, () -> a.apply(random(5, 1, false, 1)));
  }

  @Test
  void appliesItselfToVectors() {
    Dense a = random(13, 9, true, 1);
    Dense x = random(9, 2, true, 2);
    Dense y = random(13, 3, false, 3);
    Matrix placed = place(a);
    assertClose(times(a, x), placed.apply(x), 1e-14);
    assertClose(times(adjoint(a), y), placed.applyAdjoint(y), 1e-14);
  }

  @Test
  void movesEntriesExactly() {
    Dense a = random(13, 9, true, 1);
    Dense b = random(13, 2, false, 2);
    Matrix placed = place(a);
    int[] rows = {12, 0, 7, 7, 3};
    int[] columns = {8, 1, 4, 0, 2, 5};
    assertClose(adjoint(a), take(placed.adjoint()), 0);
    assertClose(
        build(5, 6, true, (i, j) -> a.get(rows[i], columns[j])),
        take(placed.select(new Window(rows, columns))),
        0);
    assertClose(
        build(13, 11, true, (i, j) -> j < 9 ? a.get(i, j) : b.get(i, j - 9)),
        take(space().beside(placed, place(b))),
        0);
    assertClose(
        build(13, 9, true, (i, j) -> i <= j ? a.get(i, j) : Complex.ZERO),
        take(placed.upperTriangle()),
        0);
  }

  @Test
  void shiftsScalesAndTraces() {
    Dense a = random(11, 11, false, 1);
    Complex factor = new Complex(2, -1);
    Complex shift = new Complex(0.5, 3);
    Dense expected =
        build(
            11,
            11,
            true,
            (i, j) -> a.get(i, j).times(factor).plus(shift.times(i.equals(j) ? 1 : 0)));
    Matrix result = place(a).affine(factor, shift);
    assertClose(expected, take(result), 1e-15);
    Complex[] diagonal = result.diagonal();
    assertClose(
        build(11, 1, true, (i, j) -> expected.get(i, i)),
        build(11, 1, true, (i, j) -> diagonal[i]),
        1e-15);
    assertEquals(0, Stream.of(diagonal).reduce(result.trace(), Complex::minus).abs(), 1e-13);
  }

  @Test
  void invertsAsBreezeDoes() {
    for (boolean complex : new boolean[] {false, true}) {
      Dense a = random(13, 13, complex, 4);
      Inversion inversion = place(a).inverse();
      assertClose(Reference.inverse(a), take(inversion.inverse()), 1e-12);
      assertEquals(Reference.logDeterminant(a), inversion.logDeterminant(), 1e-11);
    }
  }

  /** Every diagonal tile is tiny, so each pivot must come from another tile. */
  @Test
  void pivotsAcrossTilesAtAnExtremeScale() {
    Dense noise = scaled(random(13, 13, true, 5), 1e-14);
    Dense a = plus(noise, build(13, 13, false, (i, j) -> Complex.real(i == (j + 6) % 13 ? 1 : 0)));
    Inversion inversion = place(scaled(a, 1e200)).inverse();
    assertClose(scaled(Reference.inverse(a), 1e-200), take(inversion.inverse()), 1e-14);
    assertEquals(13 * Math.log(1e200), inversion.logDeterminant(), 1e-9);
  }

  @Test
  void invertsThePivotRowsOfATallMatrix() {
    for (boolean complex : new boolean[] {false, true}) {
      Dense a = random(19, 10, complex, 4);
      try (PanelInversion panel = place(a).panelInverse()) {
        Dense k = build(10, 10, complex, (i, j) -> a.get(panel.order()[i], j));
        Dense c = build(9, 10, complex, (i, j) -> a.get(panel.order()[10 + i], j));
        assertClose(Reference.inverse(k), panel.inverse().toDense(), 1e-12);
        assertClose(scaled(c, -1), times(panel.multipliers().toDense(), k), 1e-13);
      }
    }
  }

  /** The leading blocks are tiny, so each pivot must come from a later one. */
  @Test
  void solvesFromBlockFactorsOnBothSides() {
    Dense g = random(49, 49, false, 5);
    Dense a = build(49, 49, false, (i, j) -> g.get(i, j).times(i + j < 34 ? 1e-13 : 1));
    Dense x = random(49, 3, true, 6);
    try (BlockLu factors = BlockLu.of(place(a))) {
      assertEquals(space().isDistributed() ? 2 : 0, factors.steps().size());
      Dense inverse = Reference.inverse(a);
      assertClose(times(inverse, x), factors.solve(x), 1e-9);
      assertClose(times(adjoint(inverse), x), factors.solveAdjoint(x), 1e-9);
    }
  }

  @Test
  void namesTheColumnThatMakesItSingular() {
    Dense g = random(13, 13, false, 6);
    Matrix a = place(build(13, 13, false, (i, j) -> j == 5 ? Complex.ZERO : g.get(i, j)));
    String message = assertThrows(SingularMatrixException.class, a::inverse).getMessage();
    assertTrue(message.contains("column 6"), message);
  }

  @Test
  void factorsAnIllConditionedMatrix() {
    double[] values = IntStream.range(0, 7).mapToDouble(i -> Math.pow(1e-3, i)).toArray();
    assertQr(Reference.withSingularValues(13, values, true, 7));
  }

  @Test
  void factorsRepeatedColumns() {
    Dense g = scaled(random(9, 2, false, 8), 1e-200);
    assertQr(build(9, 7, false, (i, j) -> g.get(i, j % 2)));
  }

  @Test
  void factorsZero() {
    assertQr(Dense.zeros(7, 7, false));
  }

  @Test
  void factorsTallPanel() {
    assertQr(random(41, 3, true, 9));
  }

  private void assertQr(Dense a) {
    try (Qr qr = Qr.of(place(a))) {
      Dense q = qr.q().toDense();
      Dense r = qr.r().toDense();
      assertOrthonormal(q);
      assertZeroBelow(r, 0);
      assertClose(a, times(q, r), 1e-14);
    }
  }

  @Test
  void orthonormalizesThroughTheGramMatrix() {
    Dense a = Reference.withSingularValues(13, new double[] {1, 1, 1, 0.1, 0.01, 1e-4}, true, 10);
    Dense q = take(new CholeskyQr(4).basis(place(a)));
    assertOrthonormal(q);
    assertClose(a, times(q, times(adjoint(q), a)), 1e-12);
  }

  @Test
  void straightensColumnsThatAreNearlyOrthogonal() {
    Dense a =
        scaled(plus(random(13, 6, true, 1).panelBasis(), scaled(random(13, 6, true, 2), 1e-10)), 3);
    Dense q = take(new CholeskyQr(4).basis(place(a)));
    assertOrthonormal(q);
    assertClose(a, times(q, times(adjoint(q), a).upperTriangle().toDense()), 1e-14);
  }

  @Test
  void spansSketchesOfAnyRank() {
    for (double[] values :
        new double[][] {{1, 1e-3, 1e-6, 1e-9, 1e-12, 1e-15}, {1, 1, 0, 0, 0, 0}, new double[6]}) {
      Dense a = Reference.withSingularValues(13, values, true, 10);
      Dense q = take(new CholeskyQr(4).basisOfSketch(place(a)));
      assertOrthonormal(q);
      assertEquals(0, a.distance(times(q, times(adjoint(q), a))), 1e-13);
    }
  }

  @Test
  void revealsRankWithTheSameHaarMatrixEverywhere() {
    Dense a = times(random(9, 3, true, 11), random(3, 7, true, 12));
    try (Rurv rurv = Rurv.of(place(a), new Seed(1))) {
      Dense u = rurv.u().toDense();
      Dense r = rurv.r().toDense();
      Dense v = rurv.v().toDense();
      assertOrthonormal(u);
      assertOrthonormal(v);
      assertZeroBelow(r, 0);
      assertClose(a, times(times(u, r), v), 1e-14);
      assertTrue(r.slice(3, 7, 3, 7).frobeniusNorm() < 1e-13 * a.frobeniusNorm());
      assertClose(Qr.haar(Space.LOCAL, 7, true, new Seed(1)).toDense(), v, 1e-12);
    }
  }

  @Test
  void drawsTheSameGaussianMatrixEverywhere() {
    assertClose(random(13, 9, true, 5), take(space().gaussian(13, 9, true, new Seed(5), 1)), 0);
    assertClose(identity(9), take(space().identity(9)), 0);
  }

  @Test
  void measuresNormsAtAnyScale() {
    // Entry (i, j) has the modulus 5 (i + 1)(j + 1), and 1² + … + 24² = 70².
    Dense a = build(24, 24, true, (i, j) -> new Complex(3, 4).times((i + 1) * (j + 1)));
    for (double scale : List.of(1e200, 1e-200)) {
      Matrix placed = place(scaled(a, scale));
      double norm = 5 * 70 * 70 * scale;
      double[] lengths = IntStream.rangeClosed(1, 24).mapToDouble(i -> 350 * i * scale).toArray();
      assertEquals(norm, placed.frobeniusNorm(), 1e-14 * norm);
      assertEquals(2 * norm, placed.distance(scope.own(placed.scaled(-1))), 1e-14 * norm);
      assertArrayEquals(lengths, placed.columnNorms(), 1e-14 * norm);
      assertArrayEquals(lengths, placed.rowNorms(), 1e-14 * norm);
      assertEquals(norm, TwoNorm.of(placed, new Seed(1)), 1e-12 * norm);
    }
  }

  @Test
  void estimatesTheTwoNormFromBelowWithinItsMargin() {
    Dense a = random(70, 50, true, 13);
    double exact = Reference.singularValues(a)[0];
    double estimate = TwoNorm.of(place(a), new Seed(1));
    assertTrue(estimate <= exact * (1 + 1e-12) && exact <= estimate * TwoNorm.MARGIN);
  }

  @Test
  void showsAnEntryThatIsNotFiniteInItsNorm() {
    Dense a = random(9, 9, false, 14);
    a.set(8, 5, Double.NaN, 0);
    assertFalse(Double.isFinite(place(a).frobeniusNorm()));
  }

  @Test
  void livesUntilEveryHandleIsClosed() {
    Dense a = random(5, 5, false, 15);
    Matrix first = place(a);
    Matrix second = first.retain();
    first.close();
    first.close();
    assertClose(a, take(second), 0);
  }
}
