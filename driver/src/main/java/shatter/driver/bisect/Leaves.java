package shatter.driver.bisect;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Space;
import shatter.blockmatrix.kernel.Eigenpairs;
import shatter.blockmatrix.kernel.Kernels;
import shatter.driver.NoSplitException;
import shatter.driver.Problem;
import shatter.driver.Run;
import shatter.driver.SplitRecord;

/** The ways in which the recursion ends. */
final class Leaves {
  /** What a task tells the driver; no values if the block could not be solved. */
  private record Found(List<Complex> values, List<SplitRecord> splits) implements Serializable {}

  private Leaves() {}

  /** The root mean square length of the columns of A − mean · I. */
  static double deviationFromScalar(Matrix block) {
    double root = Math.sqrt(block.rows());
    Complex mean = block.trace().times(1.0 / block.rows());
    double whole = block.frobeniusNorm() / root;
    if (mean.abs() < 0.999 * whole) {
      return whole * Math.sqrt(1 - Math.pow(mean.abs() / whole, 2));
    }
    try (Matrix centred = block.shifted(mean.times(-1))) {
      return centred.frobeniusNorm() / root;
    }
  }

  /** A block that is a multiple of the identity but for noise: how repeated eigenvalues end. */
  static Solved asItStands(Matrix block, Problem problem) {
    List<Complex> values =
        Arrays.stream(block.diagonal())
            .map(value -> problem.hermitian() ? Complex.real(value.re()) : value)
            .toList();
    Matrix identity = block.space().identity(block.rows());
    if (!block.isComplex()) {
      return new Solved(values, identity, List.of());
    }
    try (identity) {
      return new Solved(values, identity.asComplex(), List.of());
    }
  }

  static Solved byLapack(Dense block, Problem problem) {
    Optional<Eigenpairs> pairs =
        problem.hermitian()
            ? Kernels.current().hermitianEigenpairs(block)
            : Kernels.current().eigenpairs(block);
    return pairs
        .map(found -> new Solved(found.values(), found.vectors(), List.of()))
        .orElseThrow(() -> new NoSplitException("LAPACK fails on a block of size " + block.rows()));
  }

  /** Moves a small distributed block to one task, which runs the rest of the recursion. */
  static Solved inOneTask(Matrix block, int leafSize, Problem problem, Seed seed, double noise) {
    Space.Outcome<Found> outcome =
        block
            .space()
            .inOneTask(
                in -> {
                  try {
                    Run run = Run.quiet(0, leafSize);
                    Solved solved = Bisection.solve(run, problem, in[0], seed, "", noise, 0);
                    return new Space.Outcome<>(
                        solved.vectors(), new Found(solved.values(), solved.splits()));
                  } catch (NoSplitException unsplit) {
                    return new Space.Outcome<>(in[0], new Found(List.of(), List.of()));
                  }
                },
                block);
    if (outcome.value().values.isEmpty()) {
      outcome.matrix().close();
      throw new NoSplitException("no curve splits a block of size " + block.rows());
    }
    return new Solved(outcome.value().values, outcome.matrix(), outcome.value().splits);
  }
}
