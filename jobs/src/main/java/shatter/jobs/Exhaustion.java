package shatter.jobs;

import java.util.Optional;
import java.util.function.Consumer;
import shatter.blockmatrix.kernel.MemoryLimit;
import shatter.jobs.command.ExitCode;

/**
 * Ends a driver that has run into a limit of its process. Spark drops the message for which it
 * could not start a thread, and waits for the answer for ever; OpenBLAS tries for ever to get a
 * buffer. Not even a signal's handler can start then.
 */
final class Exhaustion {
  private static final long POLL_MILLIS = 1000;

  /** A shortage that lasts so many polls will not pass. */
  private static final int POLLS = 5;

  private final Consumer<String> err;

  private Exhaustion(Consumer<String> err) {
    this.err = err;
  }

  /** Watches until the process ends. */
  static void watch(Consumer<String> err) {
    Exhaustion watch = new Exhaustion(err);
    Thread.UncaughtExceptionHandler earlier = Thread.getDefaultUncaughtExceptionHandler();
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          if (isLackOfThreads(failure)) {
            watch.end();
          } else if (earlier != null) {
            earlier.uncaughtException(thread, failure);
          } else {
            System.err.print("Exception in thread \"" + thread.getName() + "\" ");
            failure.printStackTrace(System.err);
          }
        });
    Thread poll = new Thread(watch::poll, "shatter-limits");
    poll.setDaemon(true);
    poll.start();
  }

  static boolean isLackOfThreads(Throwable failure) {
    return failure instanceof OutOfMemoryError
        && String.valueOf(failure.getMessage()).contains("native thread");
  }

  /** The cause, and the way out. */
  static String message() {
    return "shatter: failed: "
        + nearLimit()
            .map(
                limit ->
                    "no room for another thread or buffer: "
                        + limit.describe()
                        + "; raise that limit, or lower --driver-memory or the number of cores")
            .orElse(
                "no more threads can start; raise the limit on processes (ulimit -u, or a"
                    + " container's) or on memory");
  }

  /** Threads that have ended since may have left some room. */
  private static Optional<MemoryLimit> nearLimit() {
    return MemoryLimit.tightest().filter(limit -> limit.room() < limit.bytes() / 2);
  }

  private void poll() {
    try {
      int failed = 0;
      while (failed < POLLS) {
        Thread.sleep(POLL_MILLIS);
        failed = hasRoom() ? 0 : failed + 1;
      }
      end();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** A full heap is for the command to report. */
  private static boolean hasRoom() {
    try {
      new Thread(() -> {}, "shatter-trial").start();
      return MemoryLimit.tightest().stream()
          .allMatch(limit -> limit.room() >= MemoryLimit.OPENBLAS_BUFFER_BYTES);
    } catch (OutOfMemoryError e) {
      return !isLackOfThreads(e);
    }
  }

  /** Shutdown hooks would need threads. A checkpoint is made to outlive this. */
  private synchronized void end() {
    try {
      err.accept(message());
    } finally {
      Runtime.getRuntime().halt(ExitCode.FAILURE);
    }
  }
}
