package shatter.driver.partial;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.driver.Run;
import shatter.driver.eig.Balancing;
import shatter.driver.eig.Input;

/**
 * How many eigenvalues a selection takes.
 *
 * @param certain those that are sure to be in it
 * @param undecided the others that lie within their error of its boundary
 */
public record Count(int certain, List<Complex> undecided) {
  /** A count needs the subspace only to look at its eigenvalues from the other side. */
  private static final double GOAL = 1e-11;

  /**
   * Counts by the trace of the sign, just outside each boundary and just inside it. Eigenvalues are
   * computed only where those counts differ.
   *
   * @throws NoSplitException if they were needed and could not be computed
   */
  public static Count of(Run run, Matrix matrix, Selection selection) {
    Seed seed = new Seed(run.seed());
    run.progress().stage("measure");
    try (Input input = Input.of(matrix, seed);
        Balanced balanced =
            Balanced.of(
                input, input.hermitian() ? Optional.empty() : Balancing.of(input.matrix()), seed);
        Selector.Found found =
            new Selector(
                    run,
                    balanced.problem(),
                    balanced.matrix(),
                    selection.scaled(1 / input.scale()),
                    GOAL,
                    false)
                .members()) {
      if (found.candidates().isEmpty()) {
        return new Count(found.count(), List.of());
      }
      Candidates candidates = found.candidates().get();
      Set<Integer> certain = new HashSet<>(candidates.membership().kept());
      candidates.membership().undecided().forEach(certain::remove);
      return new Count(certain.size(), candidates.undecided(input.scale()));
    }
  }
}
