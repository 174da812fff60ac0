package shatter.jobs.command;

import java.io.PrintWriter;
import shatter.jobs.console.Text;

/**
 * How a command that ran to its end came out.
 *
 * @param summary for standard output
 * @param complaint for standard error; empty if there is none
 */
record Outcome(boolean verified, String summary, String complaint) {
  static Outcome success(String summary) {
    return new Outcome(true, summary, "");
  }

  /** A success that the user should think twice about. */
  static Outcome warning(String summary, String warning) {
    return new Outcome(true, summary, "warning: " + warning);
  }

  /** The tolerance was not reached; {@code why} says what can be. */
  static Outcome miss(String summary, String why) {
    return new Outcome(false, summary, why);
  }

  /** The verdict on a command's defining identity. */
  static Outcome ofResidual(String what, double residual, double tolerance) {
    String summary = what + ", residual " + Text.error(residual);
    if (residual <= tolerance) {
      return success(summary);
    }
    return miss(
        summary,
        Text.format(
            "the residual %s is above the tolerance %s%s",
            Text.error(residual), Text.error(tolerance), reachable("--tolerance", residual)));
  }

  /** Advice on the value of an option that a measured error would meet, if there is one. */
  static String reachable(String option, double error) {
    double decade = Math.pow(10, Math.ceil(Math.log10(error)));
    return decade < 1 ? Text.format("; %s %.0e can be reached", option, decade) : "";
  }

  /** The same outcome, with one more line of summary. */
  Outcome and(String line) {
    return new Outcome(verified, summary + "\n" + line, complaint);
  }

  /** The same outcome, with one more warning, unless that is empty. */
  Outcome warnedOf(String warning) {
    if (warning.isEmpty()) {
      return this;
    }
    return new Outcome(
        verified, summary, (complaint.isEmpty() ? "warning: " : complaint + "; ") + warning);
  }

  /** Returns the exit code. */
  int print(PrintWriter out, PrintWriter err) {
    out.println(Text.printable(summary));
    if (!complaint.isEmpty()) {
      err.println("shatter: " + Text.printable(complaint));
    }
    return verified ? ExitCode.SUCCESS : ExitCode.TOLERANCE_NOT_MET;
  }
}
