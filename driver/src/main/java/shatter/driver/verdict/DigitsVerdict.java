package shatter.driver.verdict;

import shatter.driver.basis.Estimate;
import shatter.driver.digits.Answer;
import shatter.driver.digits.Precision;
import shatter.driver.digits.Tally;
import shatter.driver.eigen.Accuracy;
import shatter.driver.eigen.Aim;
import shatter.driver.eigen.Findings;

/** Holds an answer against the digits that were asked for. Its matrices are not used. */
public record DigitsVerdict(Precision precision, Answer answer) {
  /** Why the promise is not kept, and what can be had; empty if it is. */
  String shortfall(Aim aim) {
    Findings findings = answer.findings();
    Accuracy accuracy = findings.accuracy();
    double error = aim.diagonalizes() ? accuracy.backwardError() : accuracy.residual();
    if (aim.diagonalizes() || (aim == Aim.PAIRS && answer.unresolved() == 0)) {
      return error <= precision.delta()
          ? ""
          : missed(aim.diagonalizes() ? "the backward error" : "the residual", error);
    }
    if (answer.unresolved() == 0) {
      return "";
    }
    double worst = Estimate.worstError(findings.estimates());
    String causes =
        !(worst < accuracy.radius())
            ? ". All eigenvalues may be zero, or too sensitive"
            : ". A Jordan block of k rows takes k times the digits";
    return missed("the largest error estimate over the spectral radius", worst / accuracy.radius())
        + causes
        + (aim == Aim.PAIRS ? "; eigvals, which needs no vectors, may do better" : "");
  }

  private String missed(String measure, double error) {
    double reached = Math.floor(-Math.log10(error)) - 1;
    return Text.format(
        "%d digits were not reached within the limits of %d rounds and %d bits: %s is %s%s",
        precision.digits(),
        Precision.MOST_ROUNDS,
        Precision.MOST_BITS,
        measure,
        Text.error(error),
        reached >= 1 && reached < precision.digits()
            ? Text.format("; --digits %.0f can be reached", reached)
            : "");
  }

  /** What the rounds have cost, as a line of the summary. */
  String effort() {
    Tally tally = answer.tally();
    return Text.format(
        "%d round%s of up to %d bits, for %d digits",
        tally.rounds(), tally.rounds() == 1 ? "" : "s", tally.bits(), precision.digits());
  }

  /** The warning of a diagonalization that needed noise; else empty. */
  String moved() {
    double noise = answer.tally().noise();
    return noise == 0
        ? ""
        : Text.format(
            "the matrix is defective or nearly so, and these eigenvalues are those of one with"
                + " noise of %s; --unperturbed gives A's own with their vectors, and eigvals alone",
            Text.error(noise));
  }

  /** The keys of the report. */
  public Figures figures() {
    return new Figures()
        .put("digits", precision.digits())
        .put("bits", answer.tally().bits())
        .put("rounds", answer.tally().rounds());
  }
}
