package shatter.driver.partial;

import static shatter.blockmatrix.Scalings.ones;
import static shatter.blockmatrix.Scalings.reciprocals;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Window;
import shatter.blockmatrix.factor.TwoNorm;

/**
 * Some eigenvalues of a matrix, with right and left eigenvectors of length one. Closing frees both.
 *
 * @param conditions 1 / |wᴴv|
 */
@SuppressWarnings("ArrayRecordComponent")
record Pairs(Complex[] values, double[] conditions, Matrix right, Matrix left)
    implements AutoCloseable {
  /** The same eigenvalues after a change of basis that keeps each wᴴv, as (Q v, W w) does. */
  Pairs mapped(UnaryOperator<Matrix> toRight, UnaryOperator<Matrix> toLeft) {
    try (Matrix v = toRight.apply(right);
        Matrix w = toLeft.apply(left)) {
      double[] rightLengths = v.columnNorms();
      double[] leftLengths = w.columnNorms();
      double[] stretched = new double[values.length];
      Arrays.setAll(stretched, j -> Math.max(1, conditions[j] * rightLengths[j] * leftLengths[j]));
      try (Matrix unit = v.scaled(ones(v.rows()), reciprocals(rightLengths))) {
        Matrix unitLeft = w.scaled(ones(w.rows()), reciprocals(leftLengths));
        return new Pairs(values, stretched, unit.retain(), unitLeft);
      }
    }
  }

  /** Those of D A D⁻¹, for the diagonal of D. */
  Pairs unbalanced(double[] factors) {
    double[] ones = ones(values.length);
    return mapped(v -> v.scaled(factors, ones), w -> w.scaled(reciprocals(factors), ones));
  }

  /** At least one of them. */
  Pairs select(List<Integer> indices) {
    int[] columns = indices.stream().mapToInt(Integer::intValue).toArray();
    try (Matrix v = right.selectColumns(columns)) {
      Matrix w = left.selectColumns(columns);
      return new Pairs(
          indices.stream().map(j -> values[j]).toArray(Complex[]::new),
          indices.stream().mapToDouble(j -> conditions[j]).toArray(),
          v.retain(),
          w);
    }
  }

  /** Each ‖A v − λ v‖. */
  double[] residuals(Matrix matrix) {
    return residuals(matrix, Product.PLAIN, right, values);
  }

  /** Each ‖wᴴA − λ wᴴ‖. */
  double[] leftResiduals(Matrix matrix) {
    Complex[] conjugates = Arrays.stream(values).map(Complex::conjugate).toArray(Complex[]::new);
    return residuals(matrix, Product.ADJOINT_LEFT, left, conjugates);
  }

  /** |δλ| ≲ κ ‖A v − λ v‖, where no residual counts as less than a perturbation has caused. */
  double[] errorEstimates(double[] residuals, double norm, double leastResidual) {
    return IntStream.range(0, values.length)
        .mapToDouble(
            j -> conditions[j] * (Math.max(residuals[j], leastResidual) + Matrix.EPSILON * norm))
        .toArray();
  }

  /** ‖V‖₂ times the norm of these eigenvalues' rows of the whole V⁻¹. */
  double eigenvectorCondition(Seed seed) {
    try (Matrix rows = left.scaled(ones(left.rows()), conditions)) {
      return TwoNorm.of(right, seed) * TwoNorm.of(rows, seed);
    }
  }

  private static double[] residuals(
      Matrix matrix, Product product, Matrix vectors, Complex[] values) {
    try (Matrix negated = vectors.map((window, in) -> negatedProduct(window, in[0], values));
        Matrix residual = matrix.multiply(product.withoutStrassen(), vectors, negated)) {
      return residual.columnNorms();
    }
  }

  /** A piece of −V D. Real vectors have real eigenvalues. */
  private static Dense negatedProduct(Window window, Dense v, Complex[] values) {
    Dense result = Dense.zeros(v.rows(), v.columns(), v.isComplex());
    for (int j = 0; j < v.columns(); j++) {
      double a = -values[window.columns()[j]].re();
      double b = -values[window.columns()[j]].im();
      for (int i = 0; i < v.rows(); i++) {
        result.set(i, j, a * v.re(i, j) - b * v.im(i, j), a * v.im(i, j) + b * v.re(i, j));
      }
    }
    return result;
  }

  @Override
  public void close() {
    right.close();
    left.close();
  }
}
