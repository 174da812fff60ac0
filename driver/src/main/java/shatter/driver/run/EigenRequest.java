package shatter.driver.run;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import shatter.blockmatrix.Matrix;
import shatter.driver.digits.Answer;
import shatter.driver.digits.DigitSolver;
import shatter.driver.digits.Precision;
import shatter.driver.eigen.Aim;
import shatter.driver.eigen.EigOptions;
import shatter.driver.eigen.EigenSolver;
import shatter.driver.eigen.Eigenproblem;
import shatter.driver.eigen.Findings;
import shatter.driver.eigen.Solution;
import shatter.driver.region.Selection;
import shatter.driver.step.Run;
import shatter.driver.verdict.DigitsVerdict;
import shatter.driver.verdict.EigVerdict;
import shatter.driver.verdict.Figures;
import shatter.driver.verdict.Regions;

/**
 * What is asked about the spectrum of a matrix, or of a pencil if there are two inputs. Each method
 * gives one operation.
 *
 * @param precision the digits, if doubles will not do
 * @param unperturbedPlace where a warning sends the reader for A's own eigenvalues
 */
public record EigenRequest(
    EigOptions options,
    Optional<Regions> regions,
    OptionalDouble forwardError,
    Optional<Precision> precision,
    String unperturbedPlace) {
  /** The name of the result's matrix of right eigenvectors. */
  public static final String RIGHT = "eigenvectors";

  /** The name of that of the left ones. */
  public static final String LEFT = "left_eigenvectors";

  public Operation<EigVerdict> eigenvalues() {
    return operation("eigvals", work -> judged(work, Aim.VALUES));
  }

  /**
   * For an aim with vectors. A selection and a pencil have their own eigenpairs, whatever it is.
   */
  public Operation<EigVerdict> eigenpairs(Aim aim) {
    return operation(
        "eig",
        work -> {
          work.figures().put("method", aim == Aim.PAPER ? "paper" : "adaptive");
          return judged(work, regions.isPresent() || work.b().isPresent() ? Aim.PAIRS : aim);
        });
  }

  /** The number of finite eigenvalues in the regions, which must be given. */
  public Operation<Findings> count() {
    Regions counted = regions.orElseThrow();
    return operation(
        "count",
        work -> {
          Solved solved = solve(work, Aim.COUNT);
          Findings found = solved.solution.findings();
          Figures figures = counted.figures(found.certain(), found.undecided());
          solved.digits.ifPresent(it -> figures.putAll(it.figures()));
          return work.complete(found, counted.outcome(found), figures);
        });
  }

  /** The name of one of the matrices whose sum the vectors are, counted from zero. */
  public static String term(String vectors, int index) {
    return index == 0 ? vectors : vectors + "_" + (index + 1);
  }

  private Completed<EigVerdict> judged(Workspace work, Aim aim) {
    Solved solved = solve(work, aim);
    Solution found = solved.solution;
    Optional<Answer> answer = solved.digits.map(DigitsVerdict::answer);
    keep(work, RIGHT, answer.map(Answer::right).orElse(found.vectors().stream().toList()));
    keep(work, LEFT, answer.map(Answer::left).orElse(found.leftVectors().stream().toList()));
    EigVerdict verdict =
        new EigVerdict(
            work.shape(),
            found,
            options.tolerance(),
            forwardError,
            regions,
            unperturbedPlace,
            solved.digits);
    return work.complete(verdict, verdict.outcome(), verdict.figures());
  }

  private static void keep(Workspace work, String name, List<Matrix> terms) {
    for (int k = 0; k < terms.size(); k++) {
      work.keep(term(name, k), terms.get(k));
    }
  }

  private record Solved(Solution solution, Optional<DigitsVerdict> digits) {}

  private Solved solve(Workspace work, Aim aim) {
    Run run = work.run();
    Selection selection = regions.map(Regions::selection).orElse(Selection.ALL);
    Eigenproblem problem = new Eigenproblem(work.a(), work.b(), selection, aim, options);
    return work.namingFiles(
        () -> {
          if (precision.isEmpty()) {
            return new Solved(EigenSolver.solve(run, problem), Optional.empty());
          }
          Answer answer =
              new DigitSolver(precision.get(), work.taskBytes())
                  .solve(run, problem, work.entries());
          return new Solved(
              answer.rounded(problem), Optional.of(new DigitsVerdict(precision.get(), answer)));
        });
  }

  private <T> Operation<T> operation(String name, Function<Workspace, Completed<T>> work) {
    return new Operation<>(
        name, Demand.SQUARE, shapes -> Footprint.ofEigenproblem(shapes, precision), work);
  }
}
