package shatter.jobs;

import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;
import shatter.blockmatrix.BadInputException;
import shatter.driver.verdict.Text;
import shatter.jobs.command.ExitCode;
import shatter.jobs.command.Shatter;

/** The main class of the jar. */
public final class Main {
  private Main() {}

  /**
   * Runs one command. Returns on success, since YARN takes any {@code System.exit} for a failure.
   */
  public static void main(String[] arguments) {
    PrintStream original = System.err;
    LastLine err = new LastLine();
    Exhaustion.watch(err::printUnlessFailed);
    int code = execute(new PrintWriter(System.out, true, Charset.defaultCharset()), err, arguments);
    if (code == ExitCode.SUCCESS) {
      return;
    }
    if ("cluster".equals(System.getProperty("spark.submit.deployMode"))) {
      System.setErr(original);
      throw failureOnCluster(code, err.line + " (exit code " + code + ")");
    }
    System.exit(code);
  }

  /** The cluster manager turns an exception into the final status, and shows its message. */
  private static IllegalStateException failureOnCluster(int code, String message) {
    IllegalStateException failure = new IllegalStateException(message);
    if (code != ExitCode.FAILURE && "yarn".equals(System.getProperty("spark.master"))) {
      try {
        new YarnApplication().failForGood(message);
      } catch (IOException | RuntimeException e) {
        failure.addSuppressed(e);
      }
    }
    return failure;
  }

  /** Standard error, which remembers its last line: a failed command's message. */
  private static final class LastLine extends PrintWriter {
    private volatile String line = "";

    LastLine() {
      super(System.err, true, Charset.defaultCharset());
    }

    @Override
    public void println(String text) {
      line = text;
      super.println(text);
    }

    void printUnlessFailed(String text) {
      if (!line.startsWith("shatter: failed: ")) {
        println(text);
      }
    }
  }

  /** Runs one command in this JVM and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    PrintStream original = System.err;
    try {
      return execute(out, err, arguments);
    } finally {
      System.setErr(original);
    }
  }

  /** May leave {@link System#err} off, since Spark's threads can outlive the command. */
  private static int execute(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine line =
        Shatter.commandLine(arguments)
            .setOut(out)
            .setErr(err)
            .setParameterExceptionHandler((mistake, unused) -> reportUsage(mistake, err))
            .setExecutionExceptionHandler(
                (failure, unused, parsed) -> Failures.report(failure, err));
    try {
      return line.execute(arguments);
    } catch (Error failure) {
      return Failures.report(failure, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static int reportUsage(ParameterException mistake, PrintWriter err) {
    Throwable cause = mistake.getCause() instanceof BadInputException bad ? bad : mistake;
    String advice =
        "see '" + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help'";
    if (mistake instanceof UnmatchedArgumentException unknown
        && !unknown.getSuggestions().isEmpty()) {
      advice = "did you mean " + unknown.getSuggestions().get(0) + "? Or " + advice;
    }
    err.println("shatter: " + Text.printable(String.valueOf(cause.getMessage())) + "; " + advice);
    return ExitCode.BAD_INPUT;
  }
}
