package shatter.driver.checkpoint;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.distributed.StaleCopyException;
import shatter.driver.hosts.HostWatch;
import shatter.driver.hosts.ScratchFailure;
import shatter.driver.hosts.Stall;

/**
 * Runs a computation again when it loses an executor. Cached matrices have no lineage, so Spark
 * cannot do that; with a journal, the next attempt skips the steps that were finished.
 *
 * @param progress grows when an attempt has saved something for the next
 * @param notes takes single lines for the user
 * @param stalls hears whether the work stands still, and what it waits for
 */
public record Recovery(
    JavaSparkContext context,
    LongSupplier progress,
    Consumer<String> notes,
    Consumer<Optional<Stall>> stalls) {
  /** A step that kills its executor, by exhausting its memory, would do so for ever. */
  static final int MOST_FRUITLESS_LOSSES = 5;

  private static final Duration PATIENCE_FOR_ANY = Duration.ofHours(1);
  private static final Duration PATIENCE_FOR_ALL = Duration.ofSeconds(30);
  private static final long POLL_MILLIS = 100;

  private static final String STALE = StaleCopyException.class.getSimpleName();

  /** How Spark 3.5 and 4 speak of a cached piece, a shuffle file or an executor that is gone. */
  private static final Pattern LOSS =
      Pattern.compile(
          "Checkpoint block rdd_\\w+ not found|CHECKPOINT_RDD_BLOCK_ID_NOT_FOUND"
              + "|FetchFailed|ExecutorLostFailure|TaskResultLost|"
              + STALE
              + "|"
              + HostWatch.REASON);

  private static final Pattern CANCELLATION =
      Pattern.compile("Job \\d+ cancelled(?! " + HostWatch.REASON + ")");

  /** One try, from reading the input on. */
  @FunctionalInterface
  public interface Attempt<T, E extends Exception> {
    T run() throws E;
  }

  /** Executors keep dying, none comes back, or their scratch disks fail. */
  public static final class GaveUpException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private GaveUpException(String message, Throwable cause) {
      super(message, cause);
    }
  }

  /**
   * The result of the first attempt that loses nothing. Any other failure is thrown as it is.
   *
   * @param free frees all that a failed attempt has cached
   */
  public <T, E extends Exception> T run(Attempt<T, E> attempt, Runnable free) throws E {
    try (HostWatch watch = HostWatch.start(context.sc(), notes, stalls).orElse(null)) {
      return run(attempt, free, Optional.ofNullable(watch));
    }
  }

  private <T, E extends Exception> T run(
      Attempt<T, E> attempt, Runnable free, Optional<HostWatch> watch) throws E {
    int fruitless = 0;
    while (true) {
      watch.ifPresent(HostWatch::beginAttempt);
      long before = progress.getAsLong();
      Set<String> executors = executors();
      try {
        return attempt.run();
      } catch (Exception failure) { // Spark throws checked exceptions that it does not declare.
        if (context.sc().isStopped()) {
          throw failure;
        }
        boolean lostTiles = watch.map(HostWatch::endAttempt).orElse(false);
        if (!isLoss(failure, lostTiles || !executors().containsAll(executors))) {
          requireScratchDisks(failure);
          throw failure;
        }
        free.run();
        fruitless = progress.getAsLong() > before ? 0 : fruitless + 1;
        if (fruitless == MOST_FRUITLESS_LOSSES) {
          throw new GaveUpException(
              "executors were lost "
                  + fruitless
                  + " times with no step finished in between; if their logs show that they ran"
                  + " out of memory, give them more memory and overhead, or lower the leaf size",
              failure);
        }
        boolean stale = sparkMessages(failure).anyMatch(message -> message.contains(STALE));
        notes.accept(
            "tiles were lost with "
                + (stale ? "a failed task" : "an executor")
                + "; computing them again");
        awaitExecutors(executors.size(), failure);
      }
    }
  }

  private static void requireScratchDisks(Exception failure) {
    Optional<String> fault = ScratchFailure.in(failure);
    if (fault.isPresent()) {
      throw new GaveUpException(
          "Spark's scratch disk failed ("
              + fault.get()
              + "); make room in spark.local.dir, or add hosts. 'shatter plan' says what a size needs",
          failure);
    }
  }

  /**
   * Once an executor has left, any failure of Spark's may be its echo, and is worth one more try.
   */
  static boolean isLoss(Throwable failure, boolean executorLeft) {
    return causes(failure).stream().noneMatch(BadInputException.class::isInstance)
        && !isCancellation(failure)
        && sparkMessages(failure).anyMatch(message -> executorLeft || LOSS.matcher(message).find());
  }

  /** Whether somebody cancelled a job, alone or with its group. */
  public static boolean isCancellation(Throwable failure) {
    return sparkMessages(failure).anyMatch(message -> CANCELLATION.matcher(message).find());
  }

  private static Stream<String> sparkMessages(Throwable failure) {
    return causes(failure).stream()
        .filter(SparkException.class::isInstance)
        .map(cause -> String.valueOf(cause.getMessage()));
  }

  private static List<Throwable> causes(Throwable failure) {
    List<Throwable> causes = new ArrayList<>();
    for (Throwable t = failure; t != null && !causes.contains(t); t = t.getCause()) {
      causes.add(t);
    }
    return causes;
  }

  /**
   * Waits for one executor by giving it a task, since dynamic allocation asks for none without.
   * Then waits a little for the rest, because pieces stay where they are first made.
   */
  private void awaitExecutors(int wanted, Exception loss) {
    Future<Long> probe = context.parallelize(List.of(0), 1).countAsync();
    try {
      probe.get(PATIENCE_FOR_ANY.toSeconds(), TimeUnit.SECONDS);
      if (context.getConf().getBoolean("spark.dynamicAllocation.enabled", false)) {
        return;
      }
      long deadline = System.nanoTime() + PATIENCE_FOR_ALL.toNanos();
      while (executors().size() < wanted && System.nanoTime() - deadline < 0) {
        Thread.sleep(POLL_MILLIS);
      }
    } catch (TimeoutException e) {
      throw new GaveUpException("all executors were lost, and none came back in an hour", loss);
    } catch (ExecutionException e) {
      if (!isLoss(e, false)) {
        throw new GaveUpException("an executor was lost, and Spark runs no more jobs", e);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new GaveUpException("interrupted while waiting for executors", e);
    } finally {
      probe.cancel(true);
    }
  }

  private Set<String> executors() {
    return Arrays.stream(context.sc().statusTracker().getExecutorInfos())
        .map(executor -> executor.host() + ":" + executor.port())
        .collect(Collectors.toSet());
  }
}
