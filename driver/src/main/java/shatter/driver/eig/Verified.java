package shatter.driver.eig;

import static shatter.blockmatrix.Scalings.ones;
import static shatter.blockmatrix.Scalings.reciprocals;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Window;
import shatter.blockmatrix.factor.TwoNorm;
import shatter.driver.Diagonalization;
import shatter.driver.SplitRecord;

/** An attempt's eigenpairs with their measured errors, and their way to the published form. */
public final class Verified implements AutoCloseable {
  private final Eigenbasis basis;
  private final Matrix inverse;
  private final Input input;
  private final Strategy.Recipe recipe;
  private final Strategy.Score score;
  private final List<SplitRecord> splits;
  private final double[] conditions;
  private final double[] estimates;
  private final double residual;

  /** Where other valid estimates are given, each eigenvalue gets the smaller. */
  Verified(
      Measured measured,
      Input input,
      Strategy.Recipe recipe,
      Strategy.Score score,
      double[] otherEstimates,
      List<SplitRecord> splits) {
    this.input = input;
    this.recipe = recipe;
    this.score = score;
    this.splits = splits;
    conditions = conditions(measured);
    double[] residuals = residuals(measured);
    residual = Arrays.stream(residuals).max().orElse(0) / (input.norm() > 0 ? input.norm() : 1);
    double moved = recipe.perturbation() > 0 ? score.error() * input.norm() : 0;
    estimates = estimates(conditions, residuals, input.norm(), moved);
    for (int j = 0; j < otherEstimates.length; j++) {
      estimates[j] = Math.min(estimates[j], otherEstimates[j]);
    }
    basis = measured.basis().retain();
    inverse = measured.inverse().retain();
  }

  static double[] errorEstimates(Measured measured, double norm) {
    return estimates(conditions(measured), residuals(measured), norm, 0);
  }

  /** |δλ| ≲ κ ‖A v − λ v‖, where the residual is itself uncertain by a rounding error. */
  private static double[] estimates(
      double[] conditions, double[] residuals, double norm, double leastResidual) {
    return IntStream.range(0, conditions.length)
        .mapToDouble(
            j -> conditions[j] * (Math.max(residuals[j], leastResidual) + Matrix.EPSILON * norm))
        .toArray();
  }

  /** The rows of V⁻¹ are left eigenvectors with wᴴv = 1, so their lengths are the conditions. */
  private static double[] conditions(Measured measured) {
    Spectrum spectrum = measured.basis().spectrum();
    double[] lengths = spectrum.joined(measured.inverse().rowNorms());
    Arrays.setAll(lengths, j -> Math.max(1, j < spectrum.paired() ? lengths[j] / 2 : lengths[j]));
    return lengths;
  }

  private static double[] residuals(Measured measured) {
    return measured.basis().spectrum().joined(measured.residual().columnNorms());
  }

  public Strategy.Score score() {
    return score;
  }

  /** The result in the documented order, with complex vectors. The caller frees it. */
  public Diagonalization publish(boolean leftVectors, int attempts, Seed seed) {
    Spectrum spectrum = basis.spectrum();
    // Adding zero makes -0.0 sort as 0.0.
    int[] order =
        IntStream.range(0, spectrum.size())
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(j -> spectrum.value(j).re() + 0.0)
                    .thenComparingDouble(j -> spectrum.value(j).im() + 0.0)
                    .reversed())
            .mapToInt(Integer::intValue)
            .toArray();
    double scale = input.scale();
    double condition = input.hermitian() ? 1 : eigenvectorCondition(seed);
    try (Scope scope = new Scope()) {
      Matrix vectors = scope.own(arranged(basis.vectors(), spectrum, order));
      Optional<Matrix> left = leftVectors ? Optional.of(left(order)) : Optional.empty();
      return new Diagonalization(
          Arrays.stream(order)
              .mapToObj(j -> spectrum.value(j).times(scale))
              .toArray(Complex[]::new),
          Arrays.stream(order).mapToDouble(j -> conditions[j]).toArray(),
          Arrays.stream(order).mapToDouble(j -> estimates[j] * scale).toArray(),
          vectors.retain(),
          left,
          input.norm() * scale,
          score.error(),
          residual,
          condition,
          recipe.perturbation(),
          recipe.balanced(),
          input.hermitian(),
          attempts,
          splits.stream().map(split -> split.scaled(scale)).toList());
    }
  }

  private Matrix left(int[] order) {
    try (Matrix adjoint = inverse.adjoint();
        Eigenbasis unit = Eigenbasis.normalized(basis.spectrum(), adjoint)) {
      return arranged(unit.vectors(), unit.spectrum(), order);
    }
  }

  private static Matrix arranged(Matrix vectors, Spectrum spectrum, int[] order) {
    try (Matrix complex = vectors.map((window, in) -> spectrum.complexColumns(window, in[0]))) {
      return complex.selectColumns(order);
    }
  }

  /**
   * A pair's block of T is √2 times a unitary one, so V T has the norm of V with those stretched.
   */
  private double eigenvectorCondition(Seed seed) {
    int size = inverse.rows();
    double[] stretch = ones(size);
    Arrays.fill(stretch, 0, basis.spectrum().paired(), Math.sqrt(2));
    double[] shrink = reciprocals(stretch);
    Matrix v = basis.vectors();
    return TwoNorm.of(
            size, x -> v.apply(rows(stretch, x)), x -> rows(stretch, v.applyAdjoint(x)), seed)
        * TwoNorm.of(
            size,
            x -> rows(shrink, inverse.apply(x)),
            x -> inverse.applyAdjoint(rows(shrink, x)),
            seed);
  }

  private static Dense rows(double[] factors, Dense block) {
    Window whole = Window.whole(block.rows(), block.columns());
    return Entrywise.scale(block, whole, factors, ones(block.columns()));
  }

  @Override
  public void close() {
    basis.close();
    inverse.close();
  }
}
