package shatter.driver.eigen;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.blockmatrix.Scalings.ones;

import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Inversion;
import shatter.driver.Constructed;
import shatter.driver.basis.Estimate;
import shatter.driver.region.Selection;
import shatter.driver.step.Run;

/** Pencils whose B is graded over many decades, and whose eigenvalues are too. */
class GradedPencilTest {
  private static final int SIZE = 200;

  private static double[] falling(double decades) {
    return IntStream.range(0, SIZE).mapToDouble(i -> Math.pow(10, -decades * i / SIZE)).toArray();
  }

  private static Solution solve(Dense a, Dense b, EigOptions options) {
    return EigenSolver.solve(
        Run.quiet(1, SIZE), new Eigenproblem(a, Optional.of(b), Selection.ALL, Aim.PAIRS, options));
  }

  /** By their estimates, and by their product, which is det A over det B. */
  private static void assertAllAreAccurate(Dense a, Dense b, Solution found) {
    assertEquals(SIZE, found.findings().estimates().size());
    for (Estimate one : found.findings().estimates()) {
      assertTrue(one.error() < 1e-9 * one.value().abs(), one::toString);
    }
    double logarithms =
        found.findings().values().stream().mapToDouble(z -> Math.log(z.abs())).sum();
    assertEquals(logDeterminant(a) - logDeterminant(b), logarithms, 1e-8);
  }

  private static double logDeterminant(Dense matrix) {
    try (Inversion inversion = matrix.inverse()) {
      return inversion.logDeterminant();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void gradedRowsMakeNoEigenvalueInfinite(boolean complex) {
    Dense a = Constructed.gaussian(SIZE, SIZE, complex, 1);
    Dense b =
        Constructed.gaussian(SIZE, SIZE, complex, 2).scaled(falling(13), ones(SIZE)).toDense();
    Solution found = solve(a, b, EigOptions.DEFAULTS);
    assertAllAreAccurate(a, b, found);
    assertEquals(1, found.findings().history().attempts().size());
  }

  @Test
  void aRowOfRoundingErrorsStillCountsAsZero() {
    double[] rows = falling(6);
    rows[0] = 1e-17;
    Dense b = Constructed.gaussian(SIZE, SIZE, false, 2).scaled(rows, ones(SIZE)).toDense();
    Solution found = solve(Constructed.gaussian(SIZE, SIZE, false, 1), b, EigOptions.DEFAULTS);
    assertEquals(1, found.infinite().orElseThrow());
  }

  @Test
  void theLargestEigenvaluesAreAccurateWithoutAScaling() {
    Dense a = Constructed.gaussian(SIZE, SIZE, false, 1);
    Dense full = Constructed.of(SIZE, (i, j) -> Math.pow(0.5, Math.abs(i - j)));
    Dense b = full.scaled(falling(5.7), falling(5.7)).toDense();
    assertAllAreAccurate(a, b, solve(a, b, EigOptions.DEFAULTS.unscaled()));
  }
}
