package shatter.driver.eig;

import static shatter.blockmatrix.Scalings.ones;
import static shatter.blockmatrix.Scalings.reciprocals;

import java.util.List;
import java.util.Optional;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.SingularMatrixException;
import shatter.blockmatrix.factor.TwoNorm;
import shatter.driver.Journal;
import shatter.driver.NoSplitException;
import shatter.driver.Problem;
import shatter.driver.Run;
import shatter.driver.bisect.Bisection;
import shatter.driver.bisect.Solved;
import shatter.driver.eig.Strategy.Recipe;

/**
 * One pass through the method: balance or shatter, bisect, polish, and verify against the input.
 *
 * @param balance the diagonal of the balancing matrix; empty if there is none
 * @param number which attempt this is; it names the attempt's randomness and journal entries
 */
public record Attempt(
    Run run, Input input, Optional<double[]> balance, boolean leftVectors, int number) {

  /** The verified result, which the caller frees; nothing if no diagonalization came of it. */
  public Optional<Verified> make(Recipe recipe, double seconds) {
    run.progress().attempt(number, recipe.perturbation());
    String failed = number + "/failed";
    if (run.journal().load(failed).isPresent()) {
      return Optional.empty();
    }
    try {
      return Optional.of(solve(recipe, seconds));
    } catch (NoSplitException | SingularMatrixException defective) {
      run.journal().save(failed, new Journal.Entry(List.of(), new double[0]));
      return Optional.empty();
    }
  }

  private Verified solve(Recipe recipe, double seconds) {
    Seed seed = new Seed(run.seed()).child(number);
    try (Matrix matrix = prepare(recipe, seed)) {
      double norm = recipe.balanced() ? TwoNorm.of(matrix, seed.child("norm")) : input.norm();
      Problem problem = new Problem(norm, input.hermitian(), recipe.careful());
      Solved solved =
          Bisection.solve(run, problem, matrix, seed.child("tree"), number + "/T", 0, seconds);
      run.progress().stage("polish");
      Eigenbasis rough;
      try (Matrix vectors = solved.vectors()) {
        rough = Eigenbasis.of(new Solved(solved.values(), vectors, List.of()));
      }
      Polisher.Polished polished =
          new Polisher(run, matrix, problem, seed.child("polish"), leftVectors).polish(rough);
      run.progress().stage("verify");
      try (Measured own = polished.measured();
          Measured measured = againstInput(own, recipe)) {
        double unit = input.norm() > 0 ? input.norm() : 1;
        double error = measured.error(seed.child("verify")) / unit;
        Strategy.Score score =
            new Strategy.Score(error, polished.roughError() / unit, polished.converged());
        // Balancing moves no eigenvalue, and its bounds are the tighter ones.
        double[] estimates = recipe.balanced() ? Verified.errorEstimates(own, norm) : new double[0];
        return new Verified(measured, input, recipe, score, estimates, solved.splits());
      }
    }
  }

  private Matrix prepare(Recipe recipe, Seed seed) {
    Matrix matrix = input.matrix();
    if (recipe.balanced()) {
      return matrix.scaled(reciprocals(balance.orElseThrow()), balance.orElseThrow());
    }
    if (recipe.perturbation() == 0) {
      return matrix.retain();
    }
    double gamma = recipe.perturbation() * input.norm();
    return Shattering.perturb(
        matrix, gamma, recipe.complexNoise(), input.hermitian(), seed.child("shatter"));
  }

  /** The same eigenpairs in the input's coordinates, with their residual for the input. */
  private Measured againstInput(Measured own, Recipe recipe) {
    if (!recipe.balanced()) {
      return recipe.perturbation() == 0
          ? own.retain()
          : Measured.of(input.matrix(), own.basis(), own.inverse());
    }
    double[] factors = balance.orElseThrow();
    double[] ones = ones(factors.length);
    Spectrum spectrum = own.basis().spectrum();
    try (Scope scope = new Scope()) {
      Matrix stretched = scope.own(own.basis().vectors().scaled(factors, ones));
      double[] lengths = spectrum.joined(stretched.columnNorms());
      Matrix vectors = scope.own(stretched.scaled(ones, reciprocals(lengths)));
      stretched.close();
      Matrix inverse = scope.own(own.inverse().scaled(lengths, reciprocals(factors)));
      return Measured.of(input.matrix(), new Eigenbasis(spectrum, vectors), inverse);
    }
  }
}
