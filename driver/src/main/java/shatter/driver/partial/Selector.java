package shatter.driver.partial;

import java.util.Optional;
import java.util.OptionalDouble;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.driver.JournalSection;
import shatter.driver.Problem;
import shatter.driver.Run;

/**
 * Finds what a selection takes from one matrix: cuts first, and eigenpairs only of what is left.
 *
 * @param goal the residual to which each subspace is refined, in units of ‖A‖₂
 * @param refineLeft whether left eigenvectors must be as accurate as right ones
 */
record Selector(
    Run run, Problem problem, Matrix matrix, Selection selection, double goal, boolean refineLeft) {
  /** Makes the candidates of an enclosure. */
  @FunctionalInterface
  interface Solver {
    Candidates solve(Run run, Enclosure enclosure);
  }

  /** What a search has found. Closing frees both parts. */
  record Found(Enclosure enclosure, Optional<Candidates> candidates) implements AutoCloseable {
    /** How many eigenvalues are selected or may be. */
    int count() {
      return candidates.map(found -> found.membership().kept().size()).orElse(enclosure.size());
    }

    @Override
    public void close() {
      enclosure.close();
      candidates.ifPresent(Candidates::close);
    }
  }

  /** Cuts down to enough rows. There are no candidates only if the selection is empty. */
  Found eigenpairs(OptionalDouble tolerance, int enough) {
    return search(
        false,
        enough,
        (own, enclosure) -> Candidates.of(own, problem, matrix, enclosure, selection, tolerance));
  }

  /** There are no candidates if the cuts alone show that the enclosure is the selection. */
  Found members() {
    return search(
        selection.rank().isEmpty(),
        selection.rank().isEmpty() ? 0 : run.leafSize(),
        (own, enclosure) -> Candidates.forValues(own, problem, matrix, enclosure, selection));
  }

  private Found search(boolean byCutsAlone, int enough, Solver solver) {
    int count = selection.rank().map(Rank::count).orElse(0);
    // An enclosure may hold eigenvalues outside the bounds, and those do not count towards a rank.
    long wanted = selection.isSymmetric() || matrix.isComplex() ? count : 2L * count;
    for (int round = 0; ; round++, wanted *= 4) {
      Run own = JournalSection.of(run, "round" + round);
      Seed seed = new Seed(run.seed()).child("select").child(round);
      Enclosure enclosure = new Enclosure(own, problem, matrix, goal, refineLeft, seed);
      boolean handedOver = false;
      try {
        enclosure.enclose(selection.bounds(), enough);
        int bounded = enclosure.size();
        if (selection.rank().isPresent() && wanted < bounded) {
          new RankSearch(selection.rank().get(), problem.norm(), seed.child("rank"))
              .narrow(enclosure, (int) wanted, enough);
        }
        if (bounded == 0 || (byCutsAlone && enclosure.isWellInside(selection.bounds()))) {
          handedOver = true;
          return new Found(enclosure, Optional.empty());
        }
        Candidates candidates = solver.solve(own, enclosure);
        if (enclosure.size() == bounded || candidates.membership().kept().size() >= count) {
          handedOver = true;
          return new Found(enclosure, Optional.of(candidates));
        }
        candidates.close();
      } finally {
        if (!handedOver) {
          enclosure.close();
        }
      }
    }
  }
}
