package shatter.jobs;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.util.ShutdownHookManager;
import shatter.blockmatrix.BadInputException;
import shatter.driver.NoSplitException;
import shatter.driver.checkpoint.Recovery;
import shatter.jobs.command.ExitCode;
import shatter.jobs.console.Text;

/** Turns what a command threw into a message and an exit code. */
final class Failures {
  private Failures() {}

  /** Spark wraps what an executor throws, so the whole chain of causes is searched. */
  static int report(Throwable failure, PrintWriter err) {
    if (ShutdownHookManager.get().isShutdownInProgress()) {
      // A signal has stopped Spark under the command, and decides the exit code.
      err.println("shatter: interrupted");
      return ExitCode.FAILURE;
    }
    if (failure instanceof Recovery.GaveUpException) {
      err.println("shatter: failed: " + failure.getMessage());
      return ExitCode.FAILURE;
    }
    List<Throwable> causes = new ArrayList<>();
    for (Throwable t = failure; t != null && !causes.contains(t); t = t.getCause()) {
      causes.add(t);
    }
    for (Throwable cause : causes) {
      if (cause instanceof BadInputException) {
        err.println("shatter: " + Text.printable(String.valueOf(cause.getMessage())));
        return ExitCode.BAD_INPUT;
      }
      if (cause instanceof NoSplitException) {
        err.println("shatter: " + cause.getMessage());
        return ExitCode.FAILURE;
      }
    }
    if (causes.stream().anyMatch(OutOfMemoryError.class::isInstance)) {
      err.println(
          "shatter: out of memory; raise --executor-memory (--driver-memory on a local master), or"
              + " lower --leaf-size. 'shatter plan' says what a size needs");
    } else {
      // Nobody foresaw this one, and it may have taken hours to meet: the trace is all there is.
      failure.printStackTrace(err);
      String root = causes.get(causes.size() - 1).toString().lines().findFirst().orElse("");
      err.println("shatter: failed: " + Text.printable(root));
    }
    return ExitCode.FAILURE;
  }
}
