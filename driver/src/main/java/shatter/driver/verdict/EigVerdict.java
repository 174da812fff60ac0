package shatter.driver.verdict;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import shatter.driver.basis.Estimate;
import shatter.driver.basis.History;
import shatter.driver.eigen.Accuracy;
import shatter.driver.eigen.Aim;
import shatter.driver.eigen.Findings;
import shatter.driver.eigen.Solution;
import shatter.driver.eigen.UnperturbedEigenvalues;
import shatter.driver.split.SplitRecord;
import shatter.driver.tolerance.Allowances;
import shatter.formats.exchange.Shape;

/**
 * Holds an answer against what was asked for, for the terminal and the report.
 *
 * @param ownPlace where the reader finds A's own eigenvalues
 * @param digits the long answer of which the solution is the rounding, if digits were asked for
 */
public record EigVerdict(
    Shape input,
    Solution solution,
    OptionalDouble tolerance,
    OptionalDouble forwardError,
    Optional<Regions> part,
    String ownPlace,
    Optional<DigitsVerdict> digits) {

  public Outcome outcome() {
    Outcome outcome = accuracy();
    outcome = digits.map(DigitsVerdict::effort).map(outcome::and).orElse(outcome).and(overview());
    for (String warning : warnings()) {
      outcome = outcome.warnedOf(warning);
    }
    return outcome;
  }

  /** What a reader must know, however small the backward error. */
  private List<String> warnings() {
    return Stream.of(
            part.map(some -> some.warning(solution.findings().undecided())).orElse(""),
            digits.map(DigitsVerdict::moved).orElseGet(this::moved),
            doubts())
        .filter(text -> !text.isEmpty())
        .toList();
  }

  /** The answer in one sentence, for the input's own spectrum. */
  public String overview() {
    Findings findings = solution.ofInput();
    if (findings.estimates().isEmpty()) {
      return part.isPresent() ? "No eigenvalue is selected" : "No eigenvalue is finite";
    }
    Estimate rightmost = findings.estimates().get(0);
    return Text.format(
        "Rightmost %s %s (error %s), %s %.6g; %d right of the imaginary axis, %d too near it to say",
        part.isPresent()
            ? "selected eigenvalue"
            : solution.unperturbed().isPresent() ? "eigenvalue of A itself" : "eigenvalue",
        Text.complex(rightmost.value()),
        Text.error(rightmost.error()),
        part.isPresent() ? "largest modulus" : "spectral radius",
        Estimate.spectralRadius(findings.estimates()),
        findings.unstable(),
        findings.marginal());
  }

  /** The verdict on the tolerances alone. */
  private Outcome accuracy() {
    Findings findings = solution.findings();
    double error = solution.error();
    String measure = solution.aim().diagonalizes() ? "backward error" : "residual";
    double limit =
        tolerance.orElse(
            solution.aim() == Aim.VALUES ? Allowances.BEARABLE_ERROR : Allowances.LOOSEST_ERROR);
    String summary = summary(measure);
    String shortfall = digits.map(it -> it.shortfall(solution.aim())).orElse("");
    if (!shortfall.isEmpty()) {
      return Outcome.miss(summary, shortfall);
    }
    // The digits take the place of the default limits.
    boolean byDefault = tolerance.isEmpty() && digits.isEmpty();
    if ((byDefault || tolerance.isPresent()) && !(error <= limit)) {
      return Outcome.miss(
          summary,
          Text.format(
              "the %s %s is above the tolerance %s%s",
              measure,
              Text.error(error),
              Text.error(limit),
              Outcome.reachable("--tolerance", error)));
    }
    double norm = findings.accuracy().norm();
    long beyond = forwardError.isEmpty() ? 0 : findings.beyond(forwardError.getAsDouble() * norm);
    if (beyond > 0) {
      return Outcome.miss(
          summary,
          Text.format(
              "the error estimates of %d of the %d eigenvalues are above --forward-error %s%s",
              beyond,
              findings.estimates().size(),
              Text.error(forwardError.orElseThrow()),
              Outcome.reachable(
                  "--forward-error", Estimate.worstError(findings.estimates()) / norm)));
    }
    if (byDefault && error > Allowances.BEARABLE_ERROR) {
      return Outcome.warning(
          summary,
          Text.format(
              "the %s is only %s: the %s is defective or nearly so, and this %s one that near to it",
              measure,
              Text.error(error),
              solution.infinite().isPresent() ? "pencil" : "matrix",
              solution.aim().diagonalizes() ? "diagonalizes" : "solves"));
    }
    return Outcome.success(summary);
  }

  private String summary(String measure) {
    Findings findings = solution.findings();
    boolean vectors = !Double.isNaN(findings.accuracy().eigenvectorCondition());
    return Text.format(
        "%d eigenvalues of a %s %s%s, %s %s, %s %s",
        findings.estimates().size(),
        Text.shape(input),
        solution.infinite().isPresent()
            ? "pencil (and " + solution.infinite().getAsInt() + " infinite)"
            : "matrix",
        part.map(some -> " with " + some.label()).orElse(""),
        measure,
        Text.error(solution.error()),
        vectors ? "eigenvector condition" : "largest error estimate",
        Text.error(
            vectors
                ? findings.accuracy().eigenvectorCondition()
                : Estimate.worstError(findings.estimates())));
  }

  private String moved() {
    return solution
        .unperturbed()
        .filter(UnperturbedEigenvalues::hasMoved)
        .map(
            own ->
                Text.format(
                    "these eigenvalues lie up to %s from A's own, which are in %s; --unperturbed gives those with their vectors, and eigvals alone",
                    Text.error(own.distance()), ownPlace))
        .orElse("");
  }

  private String doubts() {
    Findings findings = solution.ofInput();
    boolean pencil = solution.infinite().isPresent();
    long count = doubtful(findings, pencil);
    if (count == 0) {
      return "";
    }
    return Text.format(
        "%d of %s %d eigenvalues are poorly determined, with error estimates up to %s%s",
        count,
        solution.unperturbed().isPresent() ? "A's own" : "the",
        findings.estimates().size(),
        Text.error(Estimate.worstError(findings.estimates())),
        digits.isPresent()
            ? ""
            : solution.aim() == Aim.PAIRS && !pencil
                ? "; eigvals, which needs no vectors, may do better, and --digits 16 works beyond doubles"
                : solution.aim().diagonalizes()
                    ? "; eigvals --digits 16 works beyond doubles"
                    : "; --digits 16 works beyond doubles");
  }

  /**
   * How many may be wrong in their first digit, or are far off beside the spectrum. A pencil's
   * largest eigenvalues can be of any size, so there the median stands for the spectrum. Zero has
   * no first digit: it counts as found if it is far nearer than any eigenvalue that has one.
   */
  private static long doubtful(Findings findings, boolean pencil) {
    List<Estimate> all = findings.estimates();
    double radius = findings.accuracy().radius();
    double least =
        all.stream()
            .filter(one -> one.hasFirstDigit() && one.value().abs() > 0)
            .mapToDouble(one -> one.value().abs())
            .min()
            .orElse(radius);
    double typical = pencil ? Estimate.medianModulus(all) : radius;
    return all.stream()
        .filter(
            one ->
                !(one.value().abs() <= one.reach()
                    && one.error() <= Allowances.DOUBTFUL_EIGENVALUE * least))
        .filter(
            one ->
                !one.hasFirstDigit()
                    || one.error()
                        > Allowances.DOUBTFUL_EIGENVALUE * Math.max(typical, one.value().abs()))
        .count();
  }

  /** The keys of the report. */
  public Figures figures() {
    Accuracy accuracy = solution.findings().accuracy();
    History history = solution.findings().history();
    Findings own = solution.ofInput();
    Figures report = new Figures();
    part.ifPresent(
        some ->
            report.putAll(
                some.figures(
                    solution.findings().estimates().size(), solution.findings().undecided())));
    report
        .put("size", input.rows())
        .put("tolerance", tolerance.orElse(Double.NaN))
        .put("forwardError", forwardError.orElse(Double.NaN))
        .put("norm", accuracy.norm())
        .put(
            "rightmost",
            own.values().stream().findFirst().map(z -> List.of(z.re(), z.im())).orElse(null))
        .put(
            "spectralRadius",
            part.isPresent() ? Double.NaN : Estimate.spectralRadius(own.estimates()))
        .put("rightOfAxis", own.unstable())
        .put("nearAxis", own.marginal())
        .put("moved", solution.unperturbed().map(UnperturbedEigenvalues::distance).orElse(null))
        .put("backwardError", accuracy.backwardError())
        .put("residual", accuracy.residual())
        .put("eigenvectorCondition", accuracy.eigenvectorCondition())
        .put("perturbation", history.perturbation())
        .put("balanced", history.balanced())
        .put("hermitian", history.hermitian())
        .put("completeness", history.kept().completeness())
        .put("attempts", history.attempts().size())
        .put("attemptLog", history.attempts().stream().map(EigVerdict::describe).toList())
        .put("splits", history.splits().stream().map(EigVerdict::describe).toList());
    digits.ifPresent(it -> report.putAll(it.figures()));
    solution.infinite().ifPresent(count -> report.put("infinite", count));
    return report;
  }

  private static Map<String, @Nullable Object> describe(History.Entry attempt) {
    return new Figures()
        .put("method", attempt.method())
        .put("shortfall", attempt.shortfall().isEmpty() ? null : attempt.shortfall())
        .put("kept", attempt.kept())
        .toMap();
  }

  private static Map<String, @Nullable Object> describe(SplitRecord split) {
    return new Figures()
        .put("size", split.size())
        .put("sides", List.of(split.left(), split.right()))
        .put("signIterations", split.signIterations())
        .put("distributed", split.distributed())
        .put("startSeconds", split.startSeconds())
        .put("endSeconds", split.endSeconds())
        .toMap();
  }
}
