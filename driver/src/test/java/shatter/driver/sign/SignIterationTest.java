package shatter.driver.sign;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.driver.Constructed;
import shatter.driver.HardMatrices;
import shatter.driver.Progress;
import shatter.driver.Run;

class SignIterationTest {
  private static SignIteration.Result sign(Matrix matrix, int finishAfter) {
    return new SignIteration(Run.quiet(1, 1), new Seed(1), "", finishAfter).of(matrix);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theLowRankFinishSavesStepsAndKeepsTheSign(boolean complex) {
    List<Complex> values = Constructed.values(360, complex);
    List<Complex> signs = values.stream().map(z -> Complex.real(Math.signum(z.re()))).toList();
    Dense a = Constructed.withValues(values, complex);
    Dense exact = Constructed.withValues(signs, complex);
    SignIteration.Result plain = sign(a, SignIteration.PLAIN);
    SignIteration.Result finished = sign(a, SignIteration.GENERAL);
    assertTrue(finished.steps() + 3 <= plain.steps());
    assertEquals(0, plain.sign().orElseThrow().distance(exact), 1e-9);
    assertEquals(0, finished.sign().orElseThrow().distance(exact), 1e-9);
  }

  @Test
  void anEigenvalueOnTheAxisGivesNoSign() {
    Dense rotation = Dense.of(2, 2, new double[] {0, 3, -0.7, 0});
    assertTrue(sign(rotation, SignIteration.PLAIN).sign().isEmpty());
  }

  @Test
  void aLineThroughThePseudospectrumIsGivenUpEarly() {
    SignIteration.Result result = sign(HardMatrices.JORDAN_ROTATED.of(80), SignIteration.PLAIN);
    assertTrue(result.sign().isEmpty() && result.steps() <= 4);
  }

  @Test
  void solvesASylvesterEquation() {
    Matrix m11 = Constructed.gaussian(9, 9, true, 1).shifted(Complex.real(-2));
    Matrix m22 = Constructed.gaussian(14, 14, true, 2).shifted(Complex.real(3));
    Dense e = Constructed.gaussian(14, 9, true, 3);
    Matrix y = Sylvester.solve(m11, m22, e, Progress.NONE).orElseThrow();
    assertEquals(0, y.times(m11).minusProduct(m22, y).distance(e), 1e-5);
  }
}
