package shatter.driver.eigen;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.kernel.Eigensystem;
import shatter.blockmatrix.kernel.Kernel;
import shatter.blockmatrix.kernel.Kernels;
import shatter.driver.basis.BySplits;
import shatter.driver.basis.Solved;
import shatter.driver.divide.Block;
import shatter.driver.divide.Part;
import shatter.driver.reduce.NoiseSchedule;
import shatter.driver.split.Split;
import shatter.driver.split.Splitter;
import shatter.driver.tolerance.Allowances;

/** EIG (the paper's section 5): split the spectrum, solve each side, and join the vectors. */
public enum Bisection implements BySplits {
  /**
   * A block that no curve splits ends the attempt. A diagonalization shatters the whole or nothing.
   */
  STRICT,
  /** Such a block stands for its mean eigenvalue, repeated. Its residuals then show it up. */
  ACCEPT_UNSPLIT,
  /** It first gets the least noise that lets a curve through. */
  RETRY_WITH_NOISE;

  @Override
  public Optional<Solved> leaf(Block block) {
    if (block.isScalar()) {
      return Optional.of(Solved.asItStands(block));
    }
    if (!block.suitsLapack()) {
      return Optional.empty();
    }
    Kernel kernel = Kernels.current();
    Eigensystem pairs =
        block.byLapack(
            block.tolerances().hermitian() ? kernel::hermitianEigenpairs : kernel::eigenpairs);
    return Optional.of(new Solved(pairs.values(), pairs.vectors(), List.of(), 0));
  }

  @Override
  public Optional<Split> divide(Block block) {
    NoiseSchedule.Step<Split> byCurve =
        (noisy, gamma) -> noisy.splitter(Splitter.Sides.BOTH).split(gamma);
    return this == RETRY_WITH_NOISE
            && Block.spread(block.matrix()) > Allowances.UNSPLIT_NOISE * block.tolerances().norm()
        ? NoiseSchedule.LEAST.climb(block, byCurve)
        : byCurve.on(block, 0);
  }

  @Override
  public Optional<Solved> undivided(Block block) {
    Matrix matrix = block.matrix();
    List<Complex> means = Collections.nCopies(matrix.rows(), matrix.meanEigenvalue());
    return BySplits.super
        .undivided(block)
        .or(() -> this == STRICT ? Optional.empty() : Optional.of(Solved.onTheAxes(means, matrix)));
  }

  @Override
  public List<Part<Solved>> parts(Split split) {
    return Part.sides(split, side -> this);
  }
}
