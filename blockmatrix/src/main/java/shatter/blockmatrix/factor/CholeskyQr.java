package shatter.blockmatrix.factor;

import java.util.List;
import java.util.Optional;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Slot;
import shatter.blockmatrix.Space;
import shatter.blockmatrix.kernel.Kernels;

/**
 * The quick way to an orthonormal basis of well-conditioned columns: Q = A R⁻¹ with AᴴA = RᴴR. One
 * pass loses ε κ² of orthogonality, so it is repeated while κ is large; where it cannot succeed,
 * {@link Qr} takes over.
 *
 * @param taskLimit the most rows of a square matrix that one task may hold
 */
public record CholeskyQr(int taskLimit) {
  /** Columns whose mean condition is below this come out orthonormal to rounding. */
  private static final double WELL_CONDITIONED = 3;

  private static final double HOPELESS = 1e7;
  private static final int MOST_PASSES = 3;

  /** Orthonormal columns with the same span. */
  public Matrix basis(Matrix matrix) {
    return passes(matrix, WELL_CONDITIONED);
  }

  /** Columns with the same span and a condition near one, from a single pass if that can do. */
  public Matrix roughBasis(Matrix matrix) {
    return passes(matrix, HOPELESS);
  }

  private Matrix passes(Matrix matrix, double lastCondition) {
    try (Slot columns = new Slot(matrix.retain())) {
      for (int pass = 0; pass < MOST_PASSES; pass++) {
        Optional<Matrix> factor;
        try (Matrix gram = columns.get().adjointTimes(columns.get())) {
          factor = inverseFactor(gram);
        }
        if (factor.isEmpty()) {
          break;
        }
        try (Matrix inverse = factor.get()) {
          double condition =
              inverse.frobeniusNorm() * columns.get().frobeniusNorm() / matrix.columns();
          if (!(condition < HOPELESS)) {
            break;
          }
          columns.set(columns.get().times(inverse));
          if (condition < lastCondition) {
            return columns.get().retain();
          }
        }
      }
      return Qr.basis(columns.get());
    }
  }

  /** R⁻¹ by halves: X₁₁ of the corner, X₂₂ of its Schur complement, and X₁₂ = −X₁₁ R₁₂ X₂₂. */
  private Optional<Matrix> inverseFactor(Matrix gram) {
    int size = gram.rows();
    Space space = gram.space();
    if (size <= Math.max(taskLimit, space.blockSize())) {
      Space.Outcome<Boolean> outcome =
          space.inOneTask(
              in -> {
                Optional<Dense> inverse = Kernels.current().inverseCholesky(in[0]);
                return new Space.Outcome<>(inverse.orElse(in[0]), inverse.isPresent());
              },
              gram);
      try (Matrix made = outcome.matrix()) {
        return outcome.value() ? Optional.of(made.retain()) : Optional.empty();
      }
    }
    int half = size / 2;
    try (Scope scope = new Scope()) {
      Optional<Matrix> first = inverseFactor(scope.own(gram.slice(0, half, 0, half)));
      if (first.isEmpty()) {
        return first;
      }
      Matrix x11 = scope.own(first.get());
      Matrix r12 = scope.own(x11.adjointTimes(scope.own(gram.slice(0, half, half, size))));
      Matrix g22 = scope.own(gram.slice(half, size, half, size));
      Optional<Matrix> second =
          inverseFactor(scope.own(r12.multiply(Product.ADJOINT_LEFT.scaled(-1), r12, g22)));
      if (second.isEmpty()) {
        return second;
      }
      Matrix x22 = scope.own(second.get());
      Matrix x12 =
          scope.own(scope.own(x11.times(r12)).multiply(Product.PLAIN.scaled(-1), x22, null));
      return Optional.of(
          space.assemble(
              size,
              size,
              List.of(
                  new Space.Placement(x11, 0, 0),
                  new Space.Placement(x12, 0, half),
                  new Space.Placement(x22, half, half))));
    }
  }
}
