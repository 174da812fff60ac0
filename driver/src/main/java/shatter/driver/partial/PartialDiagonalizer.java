package shatter.driver.partial;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.driver.Diagonalization;
import shatter.driver.EigOptions;
import shatter.driver.JournalSection;
import shatter.driver.NoSplitException;
import shatter.driver.Run;
import shatter.driver.SplitRecord;
import shatter.driver.eig.Balancing;
import shatter.driver.eig.Input;

/** The eigenpairs that a selection takes, verified against the input. */
public final class PartialDiagonalizer {
  /** Without a tolerance: the residual that counts as the accuracy of LAPACK. */
  private static final double GOOD = 1e-12;

  /** The worst eigenvector's residual is up to this many times the mean of its subspace. */
  private static final double WORST_OVER_MEAN = 3;

  private PartialDiagonalizer() {}

  /**
   * The best result found, even if it misses the tolerance, which bounds the residual. The caller
   * frees it.
   *
   * @throws NoSplitException if no attempt gave any result
   */
  public static PartialDiagonalization solve(
      Run run, Matrix matrix, Selection selection, EigOptions options) {
    run.progress().stage("measure");
    try (Input input = Input.of(matrix, new Seed(run.seed()))) {
      Selection scaled = selection.scaled(1 / input.scale());
      Optional<double[]> balance =
          options.balance() && !input.hermitian() ? Balancing.of(input.matrix()) : Optional.empty();
      PartialDiagonalization first =
          attempt(JournalSection.of(run, "first"), input, balance, scaled, options);
      // Balancing can hurt, but it is not to blame for what shattering has cost.
      double excused = 10 * first.pairs().perturbation();
      if (balance.isEmpty()
          || first.pairs().residual() <= options.tolerance().orElse(Math.max(GOOD, excused))) {
        return first;
      }
      PartialDiagonalization second;
      try {
        second =
            attempt(JournalSection.of(run, "second"), input, Optional.empty(), scaled, options);
      } catch (NoSplitException unbalanced) {
        return first;
      }
      boolean better = second.pairs().residual() < first.pairs().residual();
      (better ? first : second).close();
      return better ? second : first;
    }
  }

  private static PartialDiagonalization attempt(
      Run run, Input input, Optional<double[]> balance, Selection selection, EigOptions options) {
    Seed seed = new Seed(run.seed()).child("partial");
    double goal = options.tolerance().orElse(GOOD) / WORST_OVER_MEAN;
    try (Balanced balanced = Balanced.of(input, balance, seed);
        Selector.Found found =
            new Selector(
                    run,
                    balanced.problem(),
                    balanced.matrix(),
                    selection,
                    goal,
                    options.leftVectors())
                .eigenpairs(options.tolerance())) {
      if (found.count() == 0) {
        return none(input, found, balance.isPresent(), options.leftVectors());
      }
      run.progress().stage("verify");
      Candidates candidates = found.candidates().orElseThrow();
      try (Pairs kept = candidates.pairs().select(candidates.membership().kept())) {
        if (balance.isEmpty()) {
          return verified(input, kept, candidates, false, options.leftVectors(), seed);
        }
        try (Pairs unbalanced = kept.unbalanced(balance.get())) {
          return verified(input, unbalanced, candidates, true, options.leftVectors(), seed);
        }
      }
    }
  }

  private static PartialDiagonalization verified(
      Input input, Pairs pairs, Candidates candidates, boolean balanced, boolean left, Seed seed) {
    double[] residuals = pairs.residuals(input.matrix());
    double worst = Arrays.stream(residuals).max().orElse(0);
    if (left) {
      worst = Math.max(worst, Arrays.stream(pairs.leftResiduals(input.matrix())).max().orElse(0));
    }
    // Balancing moves no eigenvalue, so each gets the tighter of its two bounds.
    double[] estimates = pairs.errorEstimates(residuals, input.norm(), candidates.moved());
    List<Integer> kept = candidates.membership().kept();
    double scale = input.scale();
    Arrays.setAll(estimates, j -> scale * Math.min(estimates[j], candidates.errors()[kept.get(j)]));
    double condition = input.hermitian() ? 1 : pairs.eigenvectorCondition(seed);
    return new PartialDiagonalization(
        new Diagonalization(
            Arrays.stream(pairs.values()).map(value -> value.times(scale)).toArray(Complex[]::new),
            pairs.conditions(),
            estimates,
            pairs.right().retain(),
            left ? Optional.of(pairs.left().retain()) : Optional.empty(),
            input.norm() * scale,
            Double.NaN,
            worst / (input.norm() > 0 ? input.norm() : 1),
            condition,
            candidates.perturbation(),
            balanced,
            input.hermitian(),
            candidates.attempts(),
            candidates.splits().stream().map(split -> split.scaled(scale)).toList()),
        candidates.undecided(scale));
  }

  private static PartialDiagonalization none(
      Input input, Selector.Found found, boolean balanced, boolean left) {
    double scale = input.scale();
    Matrix vectors =
        input
            .matrix()
            .space()
            .generate(
                input.matrix().rows(),
                0,
                false,
                window -> Dense.zeros(window.rows().length, 0, false));
    List<SplitRecord> splits =
        found.candidates().map(Candidates::splits).orElse(found.enclosure().splits());
    return new PartialDiagonalization(
        new Diagonalization(
            new Complex[0],
            new double[0],
            new double[0],
            vectors,
            left ? Optional.of(vectors.retain()) : Optional.empty(),
            input.norm() * scale,
            Double.NaN,
            0,
            1,
            found.candidates().map(Candidates::perturbation).orElse(0.0),
            balanced,
            input.hermitian(),
            found.candidates().map(Candidates::attempts).orElse(1),
            splits.stream().map(split -> split.scaled(scale)).toList()),
        found.candidates().map(candidates -> candidates.undecided(scale)).orElse(List.of()));
  }
}
