package shatter.blockmatrix.factor;

import java.util.function.UnaryOperator;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Space;
import shatter.blockmatrix.kernel.Kernels;

/**
 * Estimates ‖A‖₂ from below by a few steps of block Lanczos. The estimate is exact for at most 20
 * columns, and within a few percent of the norm otherwise. Only thin blocks reach the driver.
 */
public final class TwoNorm {
  /** The estimate times this is taken as a bound from above. */
  public static final double MARGIN = 1.1;

  private static final int BLOCK = 4;
  private static final int STEPS = 5;

  private TwoNorm() {}

  public static double of(Matrix matrix, Seed seed) {
    double frobenius = matrix.frobeniusNorm();
    if (frobenius == 0 || !Double.isFinite(frobenius)) {
      return frobenius;
    }
    return of(matrix.columns(), matrix::apply, matrix::applyAdjoint, seed);
  }

  /** The norm of an operator with this many columns; infinite if it overflows. */
  public static double of(
      int columns, UnaryOperator<Dense> operator, UnaryOperator<Dense> adjoint, Seed seed) {
    boolean small = columns <= BLOCK * STEPS;
    Dense block = seed.probes(columns, small ? columns : BLOCK, false).panelBasis();
    Dense basis = block;
    Dense image = operator.apply(block);
    Dense images = image;
    for (int step = 1; !small && step < STEPS && Double.isFinite(image.frobeniusNorm()); step++) {
      Dense next = adjoint.apply(unit(image));
      if (!Double.isFinite(next.frobeniusNorm())) {
        return Double.POSITIVE_INFINITY;
      }
      // Householder reflections find new directions even where the Krylov space has ended.
      Dense grown = Space.LOCAL.beside(basis, unit(next)).toDense().panelBasis();
      block = grown.slice(0, columns, basis.columns(), grown.columns()).toDense();
      basis = Space.LOCAL.beside(basis, block).toDense();
      image = operator.apply(block);
      images = Space.LOCAL.beside(images, image).toDense();
    }
    double scale = images.frobeniusNorm();
    if (scale == 0 || !Double.isFinite(scale)) {
      return scale == 0 ? 0 : Double.POSITIVE_INFINITY;
    }
    Dense scaled = unit(images);
    return Kernels.current()
        .hermitianEigenpairs(scaled.adjointTimes(scaled))
        .map(pairs -> scale * Math.sqrt(pairs.values().get(pairs.values().size() - 1).re()))
        .orElse(scale);
  }

  /** In two halves, since the reciprocal of a subnormal norm overflows. */
  private static Dense unit(Dense block) {
    double norm = block.frobeniusNorm();
    double root = norm == 0 ? 1 : 1 / Math.sqrt(norm);
    return block.scaled(root).scaled(root).toDense();
  }
}
