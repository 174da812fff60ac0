package shatter.driver.digits;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.factor.TwoNorm;
import shatter.driver.Constructed;
import shatter.driver.HardMatrices;
import shatter.driver.basis.Estimate;
import shatter.driver.eigen.Accuracy;
import shatter.driver.eigen.Aim;
import shatter.driver.step.Run;
import shatter.driver.wide.BigComplex;
import shatter.driver.wide.Exact;

/** The paper's theorem, for a δ that doubles cannot reach. */
class TheoremTest {
  private static final int N = 8;

  @ParameterizedTest
  @EnumSource(HardMatrices.class)
  void keepsThePromisedErrorAndCondition(HardMatrices kind) {
    Dense a = kind.of(N);
    for (int digits : new int[] {14, 30}) {
      double delta = Math.pow(10, -digits);
      Answer found =
          DigitSolverTest.solve(
              Run.quiet(kind.ordinal(), N),
              digits,
              DigitSolverTest.problem(a, Aim.DIAGONALIZATION));
      Exact v = Exact.sum(found.right());
      Exact inverse = v.inverse();
      Exact residual = Exact.of(a).times(v).minus(v.times(Exact.diagonal(found.values())));
      double error = norm(residual.times(inverse));
      Accuracy reported = found.findings().accuracy();
      assertTrue(error <= reported.backwardError() * norm(Exact.of(a)), "error " + error);
      assertTrue(reported.backwardError() <= delta, reported::toString);
      assertEquals(1, norm(v) * norm(inverse) / reported.eigenvectorCondition(), 0.01);
      assertTrue(reported.eigenvectorCondition() <= 32 * Math.pow(N, 2.5) / delta);
      assertEquals(0, v.adjoint().times(v).entries()[0][0].distance(BigComplex.ONE), delta);
      assertTrue(kind.isDefective() || found.tally().noise() == 0, "needless noise");
    }
  }

  @Test
  void theEstimatesOfAShatteredMatrixReachTheInputsEigenvalues() {
    Dense jordan = Constructed.of(3, (i, j) -> j == i || j == i + 1 ? 1 : 0);
    Answer found =
        DigitSolverTest.solve(
            Run.quiet(1, N), 30, DigitSolverTest.problem(jordan, Aim.DIAGONALIZATION));
    assertEquals(1e-30 / 8, found.findings().history().perturbation());
    DigitSolverTest.assertHolds(jordan, found);
    assertTrue(Estimate.worstError(found.findings().estimates()) < 1e-8);
  }

  /** The estimate is exact for so few columns. */
  private static double norm(Exact matrix) {
    return TwoNorm.of(matrix.rounded(), new Seed(1));
  }
}
