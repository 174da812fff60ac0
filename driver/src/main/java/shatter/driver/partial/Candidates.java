package shatter.driver.partial;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;
import shatter.driver.Diagonalization;
import shatter.driver.Diagonalizer;
import shatter.driver.EigOptions;
import shatter.driver.JournalSection;
import shatter.driver.Problem;
import shatter.driver.Run;
import shatter.driver.SplitRecord;

/**
 * The eigenpairs of an enclosure, lifted to the whole matrix and held against a selection. Closing
 * frees the vectors.
 *
 * @param errors the first-order bound on each eigenvalue's error in the whole matrix
 * @param perturbation the γ that the block was shattered with, in units of ‖A‖₂
 * @param moved how far that has moved the block; zero if it was not shattered
 */
@SuppressWarnings("ArrayRecordComponent")
record Candidates(
    Pairs pairs,
    double[] errors,
    Membership membership,
    double perturbation,
    double moved,
    int attempts,
    List<SplitRecord> splits)
    implements AutoCloseable {
  /** Beyond this, a diagonalization's eigenvalues say nothing. */
  private static final double LOOSEST = 1e-2;

  /**
   * Solves the block of an enclosure that is not empty.
   *
   * @param tolerance the backward error that is enough, in units of the whole matrix's norm
   */
  static Candidates of(
      Run run,
      Problem problem,
      Matrix matrix,
      Enclosure enclosure,
      Selection selection,
      OptionalDouble tolerance) {
    Matrix block = enclosure.block();
    OptionalDouble own = tolerance;
    if (tolerance.isPresent() && block.rows() < matrix.rows()) {
      // Half is left for the subspace.
      own = OptionalDouble.of(tolerance.getAsDouble() / 2);
    }
    double start = enclosure.seconds();
    try (Diagonalization solved =
        Diagonalizer.solve(
            JournalSection.of(run, "block"), block, new EigOptions(own, false, true))) {
      Pairs pairs =
          new Pairs(
                  solved.values(),
                  solved.conditions(),
                  solved.vectors(),
                  solved.leftVectors().orElseThrow())
              .mapped(enclosure::right, enclosure::left);
      boolean shattered = solved.perturbation() > 0;
      double moved = shattered ? solved.backwardError() * solved.norm() : 0;
      double[] errors = pairs.errorEstimates(pairs.residuals(matrix), problem.norm(), moved);
      Membership.Structure structure =
          problem.hermitian()
              ? Membership.Structure.HERMITIAN
              : block.isComplex() ? Membership.Structure.GENERAL : Membership.Structure.REAL;
      Membership membership =
          Membership.of(
              selection, pairs.values(), Membership.doubts(errors, problem.norm()), structure);
      if (shattered) {
        // The result is that of a nearby matrix, and so is the choice; the doubts are the input's.
        List<Integer> kept =
            Membership.of(selection, pairs.values(), new double[errors.length], structure).kept();
        membership = new Membership(kept, membership.undecided());
      }
      List<SplitRecord> splits = new ArrayList<>(enclosure.splits());
      solved.splits().forEach(split -> splits.add(split.delayed(start)));
      double perturbation = shattered ? solved.perturbation() * solved.norm() / problem.norm() : 0;
      return new Candidates(
          pairs, errors, membership, perturbation, moved, solved.attempts(), splits);
    }
  }

  /** The same, where only the eigenvalues matter: nothing is shattered for its vectors' sake. */
  static Candidates forValues(
      Run run, Problem problem, Matrix matrix, Enclosure enclosure, Selection selection) {
    return of(run, problem, matrix, enclosure, selection, OptionalDouble.of(LOOSEST));
  }

  /** The undecided eigenvalues of factor · A. */
  List<Complex> undecided(double factor) {
    return membership.undecided().stream().map(j -> pairs.values()[j].times(factor)).toList();
  }

  @Override
  public void close() {
    pairs.close();
  }
}
