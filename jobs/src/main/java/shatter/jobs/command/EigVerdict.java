package shatter.jobs.command;

import static shatter.jobs.result.Report.object;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import shatter.driver.Diagonalization;
import shatter.driver.SplitRecord;
import shatter.jobs.console.Text;
import shatter.jobs.page.ReportPage;
import shatter.jobs.page.ReportPage.Fact;
import shatter.jobs.result.Report;

/**
 * Holds a diagonalization against what was asked for, for the terminal, the report and the page.
 */
record EigVerdict(
    Input input,
    Diagonalization result,
    OptionalDouble tolerance,
    OptionalDouble forwardError,
    Optional<Part> part) {
  /** Without a tolerance, a backward error above the first warns, and above the second fails. */
  static final double WARN_ABOVE = 1e-8;

  static final double FAIL_ABOVE = 1e-4;

  /**
   * What {@code --select} asked for. A part has no backward error, so its residual is judged.
   *
   * @param warning empty if the selection is beyond doubt
   */
  record Part(String label, String warning) {}

  Outcome outcome() {
    return accuracy().warnedOf(part.map(Part::warning).orElse(""));
  }

  private Outcome accuracy() {
    double error = part.isPresent() ? result.residual() : result.backwardError();
    String measure = part.isPresent() ? "residual" : "backward error";
    String summary =
        Text.format(
            "%d eigenvalues of a %s matrix%s, %s %s, eigenvector condition %s",
            result.values().length,
            input.shape(),
            part.map(some -> " with " + some.label()).orElse(""),
            measure,
            Text.error(error),
            Text.error(result.eigenvectorCondition()));
    double limit = tolerance.orElse(FAIL_ABOVE);
    if (Double.isNaN(error) || error > limit) {
      return Outcome.miss(
          summary,
          Text.format(
              "the %s %s is above the tolerance %s%s",
              measure,
              Text.error(error),
              Text.error(limit),
              Outcome.reachable("--tolerance", error)));
    }
    if (beyondForwardError() > 0) {
      return Outcome.miss(
          summary,
          Text.format(
              "the error estimates of %d of the %d eigenvalues are above --forward-error %s%s",
              beyondForwardError(),
              result.values().length,
              Text.error(forwardError.orElseThrow()),
              Outcome.reachable("--forward-error", worstEstimate() / result.norm())));
    }
    if (tolerance.isEmpty() && error > WARN_ABOVE) {
      return Outcome.warning(
          summary,
          Text.format(
              "the %s is only %s: the matrix is defective or nearly so, and this"
                  + " diagonalizes one that near to it",
              measure, Text.error(error)));
    }
    return Outcome.success(summary);
  }

  private long beyondForwardError() {
    if (forwardError.isEmpty()) {
      return 0;
    }
    double limit = forwardError.getAsDouble() * result.norm();
    return Arrays.stream(result.errorEstimates()).filter(e -> Double.isNaN(e) || e > limit).count();
  }

  private double worstEstimate() {
    return Arrays.stream(result.errorEstimates()).max().orElse(0);
  }

  void addTo(Report report) {
    report
        .put("size", input.rows())
        .put("tolerance", tolerance.orElse(Double.NaN))
        .put("forwardError", forwardError.orElse(Double.NaN))
        .put("norm", result.norm())
        .put("backwardError", result.backwardError())
        .put("residual", result.residual())
        .put("eigenvectorCondition", result.eigenvectorCondition())
        .put("perturbation", result.perturbation())
        .put("balanced", result.balanced())
        .put("hermitian", result.hermitian())
        .put("attempts", result.attempts())
        .put("splits", describe(result.splits()));
  }

  /** The report's {@code splits}. */
  static List<Map<String, Object>> describe(List<SplitRecord> splits) {
    return splits.stream()
        .map(
            split ->
                object(
                    "size", split.size(),
                    "sides", List.of(split.left(), split.right()),
                    "signIterations", split.signIterations(),
                    "distributed", split.distributed(),
                    "startSeconds", split.startSeconds(),
                    "endSeconds", split.endSeconds()))
        .toList();
  }

  ReportPage page() {
    return new ReportPage(
        input.path(),
        outcome().verified(),
        sentences(),
        facts(),
        result.values(),
        result.conditions(),
        result.splits());
  }

  private List<String> sentences() {
    List<String> sentences = new ArrayList<>();
    Outcome outcome = accuracy();
    sentences.add(
        outcome.verified()
            ? "Verified: all "
                + result.values().length
                + " eigenvalues and eigenvectors"
                + part.map(some -> " with " + some.label()).orElse("")
                + " were found."
            : "Not accurate enough: " + outcome.complaint() + ".");
    sentences.add(
        Text.format(
            "%s exact for a matrix that differs from the input by %s of its norm.",
            part.isPresent() ? "Each is" : "They are",
            Text.error(part.isPresent() ? result.residual() : result.backwardError())));
    part.map(Part::warning)
        .filter(text -> !text.isEmpty())
        .ifPresent(text -> sentences.add("Warning: " + text + "."));
    if (result.perturbation() > 0) {
      sentences.add(
          "The input is defective or nearly so: it has no usable set of eigenvectors, so a little"
              + " random noise was added first. Its own eigenvalues may lie far from those shown.");
    } else {
      sentences.add(
          Text.format(
              "To first order, no eigenvalue is off by more than %s.",
              Text.error(worstEstimate())));
    }
    return sentences;
  }

  private List<Fact> facts() {
    String structure = result.hermitian() ? "Hermitian" : "";
    return List.of(
        new Fact("Matrix", input.shape(), result.balanced() ? "balanced first" : structure),
        new Fact("Norm", Text.format("%.4g", result.norm()), "‖A‖₂, estimated"),
        part.isPresent()
            ? new Fact("Selection", part.get().label(), "the other eigenvalues are not shown")
            : new Fact("Backward error", Text.error(result.backwardError()), "‖A − VDV⁻¹‖₂ / ‖A‖₂"),
        new Fact("Residual", Text.error(result.residual()), "the worst ‖Av − λv‖ / ‖A‖₂"),
        new Fact(
            "Eigenvector condition",
            Text.error(result.eigenvectorCondition()),
            "‖V‖₂ ‖V⁻¹‖₂; 1 for orthonormal eigenvectors"),
        new Fact("Perturbation", Text.error(result.perturbation()), "the noise added, over ‖A‖₂"),
        new Fact("Attempts", Integer.toString(result.attempts()), "each with fresh randomness"),
        new Fact("Splits", Integer.toString(result.splits().size()), "of the spectrum in two"));
  }
}
