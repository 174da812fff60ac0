package shatter.jobs;

import java.io.PrintWriter;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.SparkException;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.distributed.NoExecutorException;
import shatter.driver.checkpoint.Recovery;
import shatter.driver.step.NumericalException;
import shatter.driver.verdict.Text;
import shatter.formats.storage.StorageFailure;
import shatter.jobs.command.ExitCode;

/** Turns what a command threw into a message and an exit code. */
final class Failures {
  private static final String MAX_RESULT_SIZE = "spark.driver.maxResultSize";

  private Failures() {}

  /** Spark wraps what an executor throws, so the whole chain of causes is searched. */
  static int report(Throwable failure, PrintWriter err) {
    if (ShutdownHookManager.get().isShutdownInProgress()) {
      // A signal has stopped Spark under the command, and decides the exit code.
      err.println("shatter: interrupted");
      return ExitCode.FAILURE;
    }
    // A session that has cancelled its jobs for want of executors says so as it closes.
    for (Throwable reason :
        Stream.concat(Stream.of(failure), Stream.of(failure.getSuppressed())).toList()) {
      if (reason instanceof NoExecutorException) {
        err.println("shatter: failed: " + reason.getMessage());
        return ExitCode.FAILURE;
      }
    }
    if (failure instanceof Recovery.GaveUpException) {
      err.println("shatter: failed: " + failure.getMessage());
      return ExitCode.FAILURE;
    }
    List<Throwable> causes = ExceptionUtils.getThrowableList(failure);
    int code = ExitCode.of(failure);
    for (Throwable cause : causes) {
      Optional<String> message = foreseen(cause, code);
      if (message.isPresent()) {
        err.println("shatter: " + Text.printable(message.get()));
        return code;
      }
    }
    if (causes.stream().anyMatch(Exhaustion::isLackOfThreads)) {
      err.println(Exhaustion.message());
    } else if (causes.stream().anyMatch(OutOfMemoryError.class::isInstance)) {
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

  /** One line, for a failure that needs no stack trace. */
  private static Optional<String> foreseen(Throwable cause, int code) {
    String message = String.valueOf(cause.getMessage());
    if (code == ExitCode.BAD_INPUT) {
      return Optional.of(message).filter(unused -> cause instanceof BadInputException);
    }
    if (cause instanceof NumericalException) {
      return Optional.of(message);
    }
    if (cause instanceof StorageFailure) {
      return Optional.of("storage failed: " + message);
    }
    if (cause instanceof FSError) {
      return Optional.of("storage failed: " + message);
    }
    if (cause instanceof SparkException && message.contains(MAX_RESULT_SIZE)) {
      return Optional.of(
          "failed: a step sends the driver more than "
              + MAX_RESULT_SIZE
              + " allows; raise that and --driver-memory, as 'shatter plan' suggests");
    }
    if (cause instanceof UnknownHostException) {
      return Optional.of(
          "failed: a host's name is misspelt, or its name server is down: " + message);
    }
    if (cause instanceof ClassNotFoundException && message.contains("org.apache.hadoop.fs.")) {
      return Optional.of(
          "failed: this Spark has no connector for that kind of path ("
              + message
              + "); s3a:// needs hadoop-aws, in the version of Spark's Hadoop");
    }
    return Optional.empty();
  }
}
