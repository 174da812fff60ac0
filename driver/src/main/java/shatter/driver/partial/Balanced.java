package shatter.driver.partial;

import static shatter.blockmatrix.Scalings.reciprocals;

import java.util.Optional;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.factor.TwoNorm;
import shatter.driver.Problem;
import shatter.driver.eig.Input;

/** D⁻¹ A D, or A itself, with its norm. Closing frees the matrix. */
record Balanced(Matrix matrix, Problem problem) implements AutoCloseable {
  static Balanced of(Input input, Optional<double[]> factors, Seed seed) {
    if (factors.isEmpty()) {
      return new Balanced(
          input.matrix().retain(), new Problem(input.norm(), input.hermitian(), false));
    }
    try (Matrix matrix = input.matrix().scaled(reciprocals(factors.get()), factors.get())) {
      Problem problem = new Problem(TwoNorm.of(matrix, seed.child("norm")), false, false);
      return new Balanced(matrix.retain(), problem);
    }
  }

  @Override
  public void close() {
    matrix.close();
  }
}
