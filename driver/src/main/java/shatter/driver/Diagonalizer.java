package shatter.driver;

import java.util.Optional;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.driver.eig.Attempt;
import shatter.driver.eig.Balancing;
import shatter.driver.eig.Input;
import shatter.driver.eig.Strategy;
import shatter.driver.eig.Verified;

/** All eigenpairs of a matrix: attempts, each verified, until one is good enough or none helps. */
public final class Diagonalizer {
  private Diagonalizer() {}

  /**
   * The best result found, even if it misses the tolerance. The caller frees it.
   *
   * @throws NoSplitException if no attempt gave any result
   */
  public static Diagonalization solve(Run run, Matrix matrix, EigOptions options) {
    long start = System.nanoTime();
    Seed seed = new Seed(run.seed());
    run.progress().stage("measure");
    Verified best = null;
    try (Input input = Input.of(matrix, seed)) {
      Optional<double[]> balance =
          options.balance() && !input.hermitian() ? Balancing.of(input.matrix()) : Optional.empty();
      Strategy strategy =
          new Strategy(
              options.tolerance(),
              matrix.rows(),
              matrix.isComplex(),
              input.hermitian(),
              balance.isPresent());
      int attempts = 0;
      Optional<Strategy.Recipe> recipe = Optional.of(strategy.first());
      while (recipe.isPresent()) {
        Attempt attempt = new Attempt(run, input, balance, options.leftVectors(), ++attempts);
        Optional<Verified> result = attempt.make(recipe.get(), (System.nanoTime() - start) / 1e9);
        Strategy.Score score = result.map(Verified::score).orElse(Strategy.Score.FAILED);
        if (score.error() < (best == null ? Double.POSITIVE_INFINITY : best.score().error())) {
          Optional.ofNullable(best).ifPresent(Verified::close);
          best = result.orElseThrow();
        } else {
          result.ifPresent(Verified::close);
        }
        recipe = strategy.after(score);
      }
      if (best == null) {
        throw new NoSplitException("none of " + attempts + " attempts diagonalized the matrix");
      }
      return best.publish(options.leftVectors(), attempts, seed.child("publish"));
    } finally {
      if (best != null) {
        best.close();
      }
    }
  }
}
