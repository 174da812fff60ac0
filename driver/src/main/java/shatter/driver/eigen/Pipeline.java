package shatter.driver.eigen;

import java.util.List;
import java.util.Optional;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.driver.basis.Eigenpairs;
import shatter.driver.basis.History;
import shatter.driver.basis.Pencil;
import shatter.driver.basis.Solved;
import shatter.driver.divide.Block;
import shatter.driver.paper.PaperMethod;
import shatter.driver.reduce.Components;
import shatter.driver.step.Run;
import shatter.driver.tolerance.Allowances;
import shatter.driver.tolerance.Tolerances;

/**
 * One attempt on a problem that is reduced already: solve, undo, polish, bound the errors and
 * verify.
 */
record Pipeline(Verifier verifier, Attempt attempt, Reduced reduced) {
  /**
   * The outcome, which the caller frees.
   *
   * @param components the input's block triangular form, if it has one
   */
  Outcome outcome(Optional<Components> components) {
    if (reduced.obstacle().isPresent()) {
      return Outcome.of(reduced.obstacle().get());
    }
    if (reduced.settled().isPresent()) {
      return verifier.settled(reduced);
    }
    try (Scope scope = new Scope()) {
      Bisector.Result found = solved(components).orElse(null);
      if (found == null) {
        return Outcome.of(Score.Failed.unsuited("no cluster is a repeated eigenvalue"));
      }
      Measured rough = scope.own(reduced.undo(found.measured()));
      Bounded polished =
          scope.own(
              attempt.care().shatters()
                  ? unshattered(rough)
                  : sharpened(rough, found.convergence()));
      verifier.run().progress().stage("verify");
      Score.Convergence convergence = found.convergence();
      // First-order errors say nothing unless the residual is small.
      boolean cleared =
          !convergence.suspected().isEmpty()
              && polished.measured().worstError(reduced.scaled()) <= Allowances.ROUNDING
              && Clusters.areResolved(polished.bounds().firstOrder());
      return verifier.of(reduced, polished, cleared ? convergence.unsuspected() : convergence);
    }
  }

  /**
   * Takes eigenpairs over, and makes the small eigenvalues accurate. Within an ill-conditioned
   * cluster that can spoil errors that cancelled, so a diagonalization keeps it only if it loses
   * nothing.
   */
  private Bounded sharpened(Measured rough, Score.Convergence convergence) {
    Pencil scaled = reduced.scaled();
    SmallEigenvalues polish = new SmallEigenvalues(verifier.run(), scaled, verifier.seed());
    if (!verifier.problem().aim().diagonalizes()) {
      return polish.polished(rough, isSpoiltByUnscaling(rough));
    }
    try (Scope scope = new Scope()) {
      Measured before = scope.own(new Measured(rough.pairs().retain(), rough.residual().retain()));
      Bounded after = scope.own(polish.polished(rough, false));
      double error =
          scaled
              .tolerances()
              .relative(after.measured().roughBackwardError(verifier.seed().child("polish")));
      return error <= Math.max(2 * convergence.error(), Allowances.goodError(scaled.size()) / 10)
          ? scope.release(after)
          : Bounded.of(scaled, scope.release(before));
    }
  }

  /**
   * Undoing a scaling magnifies the errors of a vector's small entries, which norms do not show.
   * With all the eigenvectors at hand, a Newton step removes them for the price of two inversions.
   */
  private boolean isSpoiltByUnscaling(Measured found) {
    Pencil input = verifier.input();
    // A tenth, since the estimate is rough and inverse iteration costs far more.
    double good =
        Allowances.goodError(input.size())
            / 10
            * input.normA()
            * (input.scale() / reduced.scaled().scale());
    return verifier.problem().aim() == Aim.PAIRS
        && input.b().isEmpty()
        && found.pairs().spectrum().size() == input.size()
        && reduced
            .scaling()
            .filter(it -> it.undoneResidual(found.pairs(), found.residual()) > good)
            .isPresent();
  }

  /**
   * Takes a shattered matrix's eigenpairs over, and measures them against the matrix without noise.
   */
  private Bounded unshattered(Measured shattered) {
    shattered.residual().close();
    History noise =
        new History(attempt.care().shattering().gamma(), false, false, List.of(), List.of());
    try (Scope scope = new Scope()) {
      Measured measured = scope.own(Measured.of(reduced.scaled(), shattered.pairs().after(noise)));
      ErrorBounds bounds =
          ErrorBounds.of(
              reduced.scaled(), measured, measured.backwardError(verifier.seed().child("verify")));
      return new Bounded(scope.release(measured), bounds);
    }
  }

  private Optional<Bisector.Result> solved(Optional<Components> components) {
    Run run = verifier.run();
    Eigenproblem problem = verifier.problem();
    Pencil standard = reduced.standard();
    Attempt.Care care = attempt.care();
    if (problem.aim() == Aim.PAPER) {
      try (Solved solved =
          PaperMethod.solve(run, standard, care.shattering().gamma(), problem.seed(run))) {
        Eigenpairs pairs =
            new Polisher(run, standard, verifier.seed(), Polisher.Goal.BACKWARD_ERROR)
                .inverted(solved);
        return Optional.of(
            new Bisector.Result(Measured.of(standard, pairs), Score.Convergence.EXACT));
      }
    }
    Tolerances tolerances =
        care.refineSubspaces() ? standard.tolerances().refining() : standard.tolerances();
    Polisher.Goal goal =
        problem.aim().diagonalizes() ? Polisher.Goal.BACKWARD_ERROR : Polisher.Goal.RESIDUALS;
    // Noise fills the zeros in, and so does a change of basis. Back substitution fails on a
    // defective matrix, which only a diagonalization must not get past.
    boolean keepsPattern =
        attempt.route().form() == Route.Form.MATRIX
            && attempt.route().method() == Route.Method.WHOLE
            && (problem.aim().diagonalizes() ? !care.shatters() : care.equals(Attempt.Care.NONE));
    try (Matrix matrix =
        care.shattering().applied(standard.a(), tolerances, verifier.seed().child("shatter"))) {
      return new Bisector(care, goal, problem.options().leftVectors())
          .solve(
              new Block(run, tolerances, matrix, verifier.seed(), reduced.noise()),
              components.filter(unused -> keepsPattern));
    }
  }
}
