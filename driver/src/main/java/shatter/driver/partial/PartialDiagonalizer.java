package shatter.driver.partial;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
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

  /** Without a tolerance: above this residual, it is worth solving the whole matrix. */
  private static final double BEARABLE = 1e-8;

  /**
   * One way to the result.
   *
   * @param enough a block of at most this many rows is solved whole
   */
  private record Attempt(String name, Optional<double[]> balance, int enough) {}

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
      int size = matrix.rows();
      Attempt balanced = new Attempt("first", balance, run.leafSize());
      PartialDiagonalization best = attempt(run, input, balanced, scaled, options);
      if (balance.isPresent() && misses(best, options, good(size))) {
        Attempt plain = new Attempt("unbalanced", Optional.empty(), run.leafSize());
        best = better(best, () -> attempt(run, input, plain, scaled, options));
      }
      if (size > run.leafSize() && misses(best, options, BEARABLE)) {
        // A very oblique cut magnifies the noise that its block needs; the whole has no such cut.
        Attempt whole = new Attempt("whole", Optional.empty(), size);
        best = better(best, () -> attempt(run, input, whole, scaled, options));
      }
      return best;
    }
  }

  /** A sign leaves a residual of about nε, and refining it costs more than all the rest. */
  private static double good(int size) {
    return Math.max(GOOD, 4.0 * size * Matrix.EPSILON);
  }

  /** Without a tolerance, what shattering must cost is excused. */
  private static boolean misses(PartialDiagonalization part, EigOptions options, double usual) {
    double excused = Math.max(usual, 10 * part.pairs().perturbation());
    return !(part.pairs().residual() <= options.tolerance().orElse(excused));
  }

  /** Takes the first over, and frees the worse of the two. */
  private static PartialDiagonalization better(
      PartialDiagonalization first, Supplier<PartialDiagonalization> next) {
    PartialDiagonalization unwanted = first;
    try {
      PartialDiagonalization second = next.get();
      boolean better = !(first.pairs().residual() <= second.pairs().residual());
      unwanted = better ? first : second;
      return better ? second : first;
    } catch (NoSplitException none) {
      unwanted = null;
      return first;
    } finally {
      if (unwanted != null) {
        unwanted.close();
      }
    }
  }

  private static PartialDiagonalization attempt(
      Run whole, Input input, Attempt attempt, Selection selection, EigOptions options) {
    Run run = JournalSection.of(whole, attempt.name());
    Optional<double[]> balance = attempt.balance();
    Seed seed = new Seed(run.seed()).child("partial");
    double goal = options.tolerance().orElse(good(input.matrix().rows())) / WORST_OVER_MEAN;
    try (Balanced balanced = Balanced.of(input, balance, seed);
        Selector.Found found =
            new Selector(
                    run,
                    balanced.problem(),
                    balanced.matrix(),
                    selection,
                    goal,
                    options.leftVectors())
                .eigenpairs(options.tolerance(), attempt.enough())) {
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
