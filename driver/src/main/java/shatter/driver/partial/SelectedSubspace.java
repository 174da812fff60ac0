package shatter.driver.partial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;
import shatter.driver.NoSplitException;
import shatter.driver.Problem;
import shatter.driver.Run;

/**
 * The invariant subspace of exactly the selected eigenvalues. Closing frees the basis.
 *
 * @param basis orthonormal columns; nothing if none of the eigenvalues is selected, or all
 * @param undecided the eigenvalues that lie within their error of the selection's boundary
 */
public record SelectedSubspace(int size, Optional<Matrix> basis, List<Complex> undecided)
    implements AutoCloseable {
  /** Rounding error, in units of ‖A‖₂: a Schur form cannot be polished afterwards. */
  private static final double GOAL = 50 * Matrix.EPSILON;

  /**
   * The subspace, which the caller frees.
   *
   * @throws NoSplitException if no cut parts the selected eigenvalues from the others
   */
  public static SelectedSubspace of(Run run, Problem problem, Matrix matrix, Selection selection) {
    try (Selector.Found found =
        new Selector(run, problem, matrix, selection, GOAL, false).members()) {
      Enclosure enclosure = found.enclosure();
      int count = found.count();
      if (found
          .candidates()
          .filter(c -> c.perturbation() > 0 && !c.undecided(1).isEmpty())
          .isPresent()) {
        throw new NoSplitException("the selection's boundary runs through the pseudospectrum");
      }
      if (count > 0 && count < enclosure.size()) {
        trim(enclosure, found.candidates().orElseThrow(), selection);
      }
      return new SelectedSubspace(
          count,
          count > 0 && count < matrix.rows() ? Optional.of(enclosure.basis()) : Optional.empty(),
          found.candidates().map(candidates -> candidates.undecided(1)).orElse(List.of()));
    }
  }

  /** The eigenvalues are known now, so each cut can run through the middle of a gap. */
  private static void trim(Enclosure enclosure, Candidates candidates, Selection selection) {
    Complex[] values = candidates.pairs().values();
    List<Integer> kept = candidates.membership().kept();
    List<Bound> bounds = new ArrayList<>(selection.bounds());
    selection.rank().ifPresent(rank -> bounds.add(rank.above(0)));
    for (Bound bound : bounds) {
      double inner = kept.stream().mapToDouble(j -> bound.depth(values[j])).min().orElseThrow();
      OptionalDouble outer =
          Arrays.stream(values).mapToDouble(bound::depth).filter(depth -> depth < inner).max();
      if (outer.isPresent() && enclosure.size() > kept.size()) {
        enclosure.narrow(
            bound.widened(-(inner + outer.getAsDouble()) / 2), kept.size(), enclosure.size());
      }
    }
    if (enclosure.size() != kept.size()) {
      throw new NoSplitException(
          "no cut parts the " + kept.size() + " selected eigenvalues from the others");
    }
  }

  @Override
  public void close() {
    basis.ifPresent(Matrix::close);
  }
}
