package shatter.driver.eigen;

import java.util.List;
import shatter.driver.journal.Codec;

/** How an attempt has ended, in the scalars that the {@link Plan} decides by. */
sealed interface Score {
  /** The attempt has come to no result. */
  record Failed(Cause cause, String reason) implements Score {
    static Failed unsuited(String reason) {
      return new Failed(Cause.UNSUITED, reason);
    }
  }

  /** Why there is no result, which decides what can mend that. */
  enum Cause {
    /** More care on the same route may succeed. */
    BREAKDOWN,
    /** The cuts have kept too few of a ranking, so they must be made wider. */
    TOO_FEW,
    /** The method does not suit this input, which is no fault. */
    UNSUITED,
    /** No shift makes the pencil regular in this scaling. */
    SINGULAR
  }

  /**
   * The attempt has a result.
   *
   * @param error what the tolerance bounds
   * @param noise the largest γ that any block was shattered with
   * @param undetermined how many eigenvalues may be wrong in their first digit. A pencil's infinite
   *     ones count too, so that a scaling which loses a finite one does not gain by it
   * @param relativeError the mean of the error estimates, each over its eigenvalue's size
   */
  record Measures(
      double error,
      double noise,
      Doubt doubt,
      int undetermined,
      double relativeError,
      Convergence convergence)
      implements Score {}

  /** What the error estimates leave to be desired, from least to most. */
  enum Doubt {
    NONE,
    /** They are wide, and another scaling may find that the eigenvalues are better determined. */
    ILL_CONDITIONED,
    /** They are far above what rounding the entries would cause. */
    IMPROVABLE
  }

  /**
   * How the one matrix at the end of the route was solved.
   *
   * @param error against that matrix, over its norm
   * @param converged whether polishing came down to rounding error, so more care would gain nothing
   * @param repeated the eigenvalues that were deflated by rank
   * @param suspected clusters among the others that may be one eigenvalue
   */
  record Convergence(
      double error,
      boolean converged,
      List<Clusters.Guess> repeated,
      List<Clusters.Guess> suspected) {
    /** Where nothing had to be solved. */
    static final Convergence EXACT = new Convergence(0, true, List.of(), List.of());

    /** Once polishing has told the clusters' eigenvalues apart. */
    Convergence unsuspected() {
      return new Convergence(error, converged, repeated, List.of());
    }

    void write(Codec.Out out) {
      out.number(error)
          .flag(converged)
          .list(repeated, Clusters.Guess::write)
          .list(suspected, Clusters.Guess::write);
    }

    static Convergence read(Codec.In in) {
      return new Convergence(
          in.number(), in.flag(), in.list(Clusters.Guess::read), in.list(Clusters.Guess::read));
    }
  }
}
