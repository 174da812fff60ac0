package shatter.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Seed;
import shatter.driver.Constructed;

/** Each call beyond the full diagonalization, held to its defining identity. */
class CallsTest {
  private static final Dense A = new Seed(1).probes(9, 9, false);
  private static final Dense TALL = new Seed(2).probes(9, 4, true);
  private static final EigenOptions OPTIONS = EigenOptions.defaults();
  private static SparkSession spark;

  private final Eigensolver solver = Eigensolver.on(spark);

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    spark = SparkSession.builder().master("local[2]").getOrCreate();
  }

  @AfterAll
  static void stop() {
    spark.close();
  }

  @AfterEach
  void nothingIsLeft() {
    assertTrue(spark.sparkContext().getPersistentRDDs().isEmpty());
  }

  private static InputMatrix input(Dense matrix) {
    InputMatrix real = plane(matrix, matrix.re());
    return matrix.isComplex() ? InputMatrix.complex(real, plane(matrix, matrix.im())) : real;
  }

  private static InputMatrix plane(Dense matrix, double[] entries) {
    return InputMatrix.ofAnyShape(
        new breeze.linalg.DenseMatrix$mcD$sp(matrix.rows(), matrix.columns(), entries));
  }

  private static Dense dense(ResultMatrix matrix) {
    return Scatter.copy(matrix.toComplexBreeze());
  }

  private static Dense diagonal(double... entries) {
    Dense matrix = Dense.zeros(entries.length, entries.length, false);
    IntStream.range(0, entries.length).forEach(k -> matrix.set(k, k, entries[k], 0));
    return matrix;
  }

  private static double[] reals(ValuesResult result) {
    return result.values().stream().mapToDouble(Eigenvalue::real).toArray();
  }

  private static void assertNear(Dense expected, Dense actual) {
    assertEquals(0, expected.withImaginaryPlane().distance(actual), 1e-11);
  }

  @Test
  void digitsComeBesideTheDoubles() {
    InputMatrix a = input(Dense.of(2, 2, new double[] {0, 1, 2, 0}));
    BigDecimal root = BigDecimal.valueOf(2).sqrt(new MathContext(60));
    try (EigenResult result = solver.solve(a, OPTIONS.withDigits(25))) {
      PreciseEigenvalue precise = result.preciseValues().get(0);
      assertEquals(0, precise.real().subtract(root).doubleValue(), precise.errorEstimate());
      assertTrue(precise.errorEstimate() < 1e-25 && result.backwardError() <= 1e-25);
      Eigenvalue rounded = result.values().get(0);
      assertEquals(
          0,
          new BigDecimal(rounded.real()).subtract(root).doubleValue(),
          2 * rounded.errorEstimate());
      BigDecimal entry =
          result.vectorTerms().stream()
              .map(term -> new BigDecimal(dense(term).re(1, 0)))
              .reduce(BigDecimal.ZERO, BigDecimal::add);
      assertEquals(
          0,
          entry.pow(2).multiply(BigDecimal.valueOf(3)).subtract(BigDecimal.ONE).doubleValue(),
          1e-25);
      assertEquals(25, result.report().get("digits"));
    }
    assertThrows(IllegalArgumentException.class, () -> OPTIONS.withDigits(101));
  }

  @Test
  void valuesCountsPairsAndTheSchurFormAgreeOnASelection() {
    double[] right =
        Arrays.stream(reals(solver.eigenvalues(input(A), OPTIONS))).filter(x -> x > 0).toArray();
    EigenOptions unstable = OPTIONS.withSelection("re>0");
    assertEquals(right.length, solver.count(input(A), unstable).count());
    try (EigenResult pairs = solver.solve(input(A), unstable);
        SchurResult form = solver.schur(input(A), unstable)) {
      assertArrayEquals(right, reals(pairs), 1e-12);
      assertEquals(right.length, pairs.vectors().columns());
      assertEquals(List.of("re>0"), pairs.report().get("select"));
      assertEquals(pairs.warnings(), pairs.report().get("warnings"));
      assertEquals(right.length, form.selected());
      assertNear(A, dense(form.q()).times(dense(form.t())).timesAdjoint(dense(form.q())).toDense());
    }
  }

  @Test
  void unperturbedPairsAreThoseOfADefectiveMatrixItself() {
    Dense jordan = Constructed.of(6, (i, j) -> i.equals(j) ? 2 : j == i + 1 ? 1 : 0);
    try (EigenResult own = solver.solve(input(jordan), OPTIONS.withUnperturbed(true))) {
      assertArrayEquals(new double[] {2, 2, 2, 2, 2, 2}, reals(own));
      assertEquals(own.values(), own.unperturbedValues());
      assertTrue(Double.isNaN(own.backwardError()));
      Dense v = dense(own.vectors());
      assertEquals(Math.sqrt(6), v.frobeniusNorm(), 1e-12);
      assertNear(v.scaled(2).toDense(), jordan.times(v));
    }
  }

  @Test
  void aPencilListsItsFiniteEigenvalues() {
    InputMatrix a = input(diagonal(6, 2, 5));
    InputMatrix b = input(diagonal(2, 1, 0));
    assertArrayEquals(new double[] {3, 2}, reals(solver.eigenvalues(a, b, OPTIONS)), 1e-13);
    assertEquals(1, solver.count(a, b, OPTIONS.withSelection("re>2.5")).count());
    try (EigenResult modes = solver.solve(a, b, OPTIONS.withLeftVectors(true))) {
      assertEquals(1, modes.infinite());
      assertEquals(2, modes.leftVectors().orElseThrow().columns());
    }
    try (EigenResult none = solver.solve(a, input(diagonal(0, 0, 0)), OPTIONS)) {
      assertEquals(3, none.infinite());
      assertEquals(0, none.vectors().columns());
    }
  }

  @Test
  void factorsOfAnyShapeGiveTheMatrixBack() {
    try (SvdResult svd = solver.svd(input(TALL), OPTIONS);
        RurvResult qr = solver.rurv(input(TALL), OPTIONS)) {
      assertNear(
          TALL,
          dense(svd.u()).times(diagonal(svd.values())).timesAdjoint(dense(svd.v())).toDense());
      assertNear(TALL, dense(qr.u()).times(dense(qr.r())).times(dense(qr.v())));
    }
  }

  @Test
  void aResultFeedsTheNextCall() {
    try (MatrixResult inverse = solver.inverse(input(A), OPTIONS);
        MatrixResult solved = solver.multiply(inverse.matrix().toInput(), input(TALL), OPTIONS)) {
      assertNear(TALL, A.times(dense(solved.matrix())));
    }
  }

  @Test
  void theValuesOfANormalMatrixAreDistancesToItsSpectrum() {
    PseudospectrumResult sampled =
        solver.pseudospectrum(input(diagonal(0, 10)), OPTIONS.withWindow(1, 3, 0, 4).withGrid(3));
    assertArrayEquals(new double[] {0, 2, 4}, sampled.y());
    assertEquals(Math.hypot(sampled.x()[0], 4), sampled.sigmaMin(2, 0), 1e-3);
  }

  @Test
  void everyFormatIsWrittenAndReadBack() {
    try (MatrixResult loaded = solver.load(input(TALL), OPTIONS)) {
      for (String name : List.of("a.npy", "a.mtx", "a.csv", "a.parquet")) {
        loaded.matrix().write(folder.resolve(name).toString());
        assertNear(TALL, read(name));
      }
      loaded.matrix().imaginaryPart().write(folder.resolve("a.npy").toString());
      assertNear(Dense.of(9, 4, TALL.im()), read("a.npy"));
      assertRefused(".npy", () -> loaded.matrix().write("a.xls"));
    }
  }

  private Dense read(String name) {
    try (MatrixResult file =
        solver.load(InputMatrix.read(folder.resolve(name).toString()), OPTIONS)) {
      return dense(file.matrix());
    }
  }

  @Test
  void aListOfEdgesNamesItsRows() throws IOException {
    Path edges = Files.writeString(folder.resolve("edges.txt"), "oak elm 4\nelm oak 1\n");
    ValuesResult found =
        solver.eigenvalues(
            InputMatrix.read(edges.toString(), Map.of("input-format", "edges")), OPTIONS);
    assertEquals(List.of("oak", "elm"), found.labels());
    assertArrayEquals(new double[] {2, -2}, reals(found), 1e-13);
  }

  @Test
  void theListenerHearsEveryEigenvalueAndMayEndTheSolve() {
    List<String> heard = new CopyOnWriteArrayList<>();
    solver
        .solve(
            input(A), OPTIONS.withProgress((stage, found, size) -> heard.add(found + "/" + size)))
        .close();
    assertEquals("9/9", heard.get(heard.size() - 1));
    ProgressListener impatient =
        (stage, found, size) -> {
          if (found > 0) {
            throw new ArithmeticException();
          }
        };
    assertThrows(
        ArithmeticException.class, () -> solver.solve(input(A), OPTIONS.withProgress(impatient)));
  }

  @Test
  void anUndecidedCountIsAMiss() {
    ToleranceNotMetException miss =
        assertThrows(
            ToleranceNotMetException.class,
            () ->
                solver.count(
                    input(Dense.of(2, 2, new double[] {1, -3, 2, -1})),
                    OPTIONS.withSelection("re>0")));
    CountResult best = assertInstanceOf(CountResult.class, miss.best().orElseThrow());
    assertEquals(List.of(0, 2), List.of(best.count(), best.undecided()));
    assertTrue(miss.bestResult().isEmpty());
  }

  @Test
  void badInputIsRefusedWithItsCause() {
    assertRefused("square", () -> solver.schur(input(TALL), OPTIONS));
    assertRefused(
        "too large for this cluster",
        () ->
            solver.inverse(
                InputMatrix.of(
                    spark.range(1).selectExpr("id row", "id column", "1.0 value"), 1_000_000),
                OPTIONS));
    assertRefused("conform", () -> solver.multiply(input(TALL), input(A), OPTIONS));
    assertRefused("one size", () -> solver.solve(input(A), input(diagonal(1)), OPTIONS));
    assertRefused("singular", () -> solver.inverse(input(diagonal(1, 0)), OPTIONS));
    assertRefused("selection", () -> solver.count(input(A), OPTIONS));
    assertRefused("region", () -> OPTIONS.withSelection("re=0"));
    assertRefused("window", () -> OPTIONS.withWindow(1, 1, 0, 1));
    assertRefused("no option", () -> InputMatrix.read("a.csv", Map.of("colour", "red")));
    assertRefused(
        "no such file", () -> solver.svd(InputMatrix.read(folder + "/none.npy"), OPTIONS));
  }

  private static void assertRefused(String word, Executable action) {
    String message = assertThrows(IllegalArgumentException.class, action).getMessage();
    assertTrue(message.contains(word), message);
  }
}
