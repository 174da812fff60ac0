package shatter.driver.scaling;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Inversion;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.PieceFunction;

/**
 * Solves L x = b for the Laplacian of a weighted graph: by conjugate gradients where a few steps
 * do, and by one real inversion where the graph is long and thin.
 */
final class Laplacian {
  /** A node this much lighter than the mean is held still, or rounding error would move it. */
  private static final double WEIGHTLESS = 1e-12;

  /** Each is one job, so this many cost less than any inversion across executors. */
  private static final int MOST_STEPS = 20;

  private static final double SOLVED = 1e-8;

  private boolean quick = true;

  /** The sums of a real matrix's rows, and then of its columns. One job with no shuffle. */
  static double[] sums(Matrix matrix) {
    int size = matrix.rows();
    return matrix.reduce(
        (window, in) -> {
          double[] sums = new double[2 * size];
          int at = 0;
          for (int column : window.columns()) {
            for (int row : window.rows()) {
              sums[row] += in[0].re()[at];
              sums[size + column] += in[0].re()[at++];
            }
          }
          return sums;
        },
        Double::sum);
  }

  /** An x for the weights W + Wᵀ, given W's {@link #sums}. The entries of b add up to zero. */
  double[] solve(Matrix weights, double[] sums, double[] b) {
    int size = b.length;
    double total = Arrays.stream(sums).sum();
    double[] roots = new double[size];
    Arrays.setAll(
        roots,
        i -> Math.sqrt((sums[i] + sums[size + i]) * (1 + WEIGHTLESS) + WEIGHTLESS * total / size));
    // Scaled by the degrees, with the constants moved from the null space to an eigenvalue of one.
    PieceFunction<Dense> normalized =
        (window, in) -> {
          Dense piece = in[0].copy();
          int at = 0;
          for (int j : window.columns()) {
            for (int i : window.rows()) {
              double both = roots[i] * roots[j];
              piece.re()[at] = (i == j ? 1 : 0) - 2 * piece.re()[at] / both + both / total;
              at++;
            }
          }
          return piece;
        };
    try (Matrix symmetric = weights.hermitianPart();
        Matrix operator = symmetric.map(normalized)) {
      symmetric.close();
      Dense right =
          Dense.of(size, 1, IntStream.range(0, size).mapToDouble(i -> b[i] / roots[i]).toArray());
      Optional<Dense> found = quick ? conjugateGradients(operator, right) : Optional.empty();
      quick = found.isPresent();
      double[] y = found.orElseGet(() -> byInversion(operator, right)).re();
      return IntStream.range(0, size).mapToDouble(i -> y[i] / roots[i]).toArray();
    }
  }

  /**
   * A graph in several parts leaves each part's level nearly free, and the inverse's rounding error
   * would lift them apart by hundreds. One step of iterative refinement takes that back.
   */
  private static Dense byInversion(Matrix operator, Dense right) {
    try (Inversion inversion = operator.inverse()) {
      Dense x = inversion.inverse().apply(right);
      Dense residual = Entrywise.combine(1, right, -1, operator.apply(x));
      return Entrywise.combine(1, x, 1, inversion.inverse().apply(residual));
    }
  }

  private static Optional<Dense> conjugateGradients(Matrix operator, Dense right) {
    Dense x = Dense.zeros(right.rows(), 1, false);
    Dense residual = right;
    Dense direction = right;
    for (int step = 0; residual.frobeniusNorm() > SOLVED * right.frobeniusNorm(); step++) {
      if (step == MOST_STEPS) {
        return Optional.empty();
      }
      Dense image = operator.apply(direction);
      double before = Math.pow(residual.frobeniusNorm(), 2);
      double length = before / direction.applyAdjoint(image).re(0, 0);
      x = Entrywise.combine(1, x, length, direction);
      residual = Entrywise.combine(1, residual, -length, image);
      direction =
          Entrywise.combine(1, residual, Math.pow(residual.frobeniusNorm(), 2) / before, direction);
    }
    return Optional.of(x);
  }
}
