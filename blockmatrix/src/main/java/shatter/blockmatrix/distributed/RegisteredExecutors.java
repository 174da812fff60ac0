package shatter.blockmatrix.distributed;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.cluster.CoarseGrainedSchedulerBackend;
import org.apache.spark.storage.BlockManagerId;
import scala.collection.JavaConverters;
import shatter.blockmatrix.BadInputException;

/** The executors that have come to an application on a cluster, and their cores together. */
public record RegisteredExecutors(int executors, int cores) {
  static final String TIMEOUT = "spark.shatter.executorTimeout";

  /** Pieces stay where they are first made, so a late executor is worth this long a wait. */
  private static final Duration FOR_THE_NEXT = Duration.ofMinutes(1);

  /** Where no fixed number will come. Executors that are launched together arrive together. */
  private static final Duration FOR_ANY_MORE = Duration.ofSeconds(5);

  private static final long POLL_MILLIS = 50;

  /** Those that are registered now. */
  public static RegisteredExecutors of(JavaSparkContext context) {
    return context.sc().schedulerBackend() instanceof CoarseGrainedSchedulerBackend backend
        ? new RegisteredExecutors(
            backend.totalRegisteredExecutors().get(), backend.totalCoreCount().get())
        : new RegisteredExecutors(stores(context.sc()).size(), context.defaultParallelism());
  }

  /** How long an application waits while it has no executor at all. */
  public static Duration timeout(SparkConf conf) {
    long seconds;
    try {
      seconds = conf.getTimeAsSeconds(TIMEOUT, "1h");
    } catch (NumberFormatException malformed) {
      seconds = 0;
    }
    if (seconds <= 0) {
      throw new BadInputException(
          TIMEOUT + " needs a time such as 90s, 20min or 2h, not '" + conf.get(TIMEOUT) + "'");
    }
    return Duration.ofSeconds(seconds);
  }

  /** The executors that are ready to cache pieces, and that the scheduler gives tasks. */
  public static List<BlockManagerId> stores(SparkContext context) {
    List<BlockManagerId> stores = new ArrayList<>();
    JavaConverters.asJavaIterator(
            context.env().blockManager().master().getMemoryStatus().keysIterator())
        .forEachRemaining(stores::add);
    stores.removeIf(BlockManagerId::isDriver);
    if (context.schedulerBackend() instanceof CoarseGrainedSchedulerBackend backend) {
      stores.removeIf(store -> !backend.isExecutorActive(store.executorId()));
    }
    return stores;
  }

  /**
   * Waits for one executor, and then for the rest for as long as they keep coming.
   *
   * @throws NoExecutorException if none comes within the {@link #timeout}
   */
  static RegisteredExecutors await(JavaSparkContext context, Consumer<String> progress) {
    SparkConf conf = context.getConf();
    Duration timeout = timeout(conf);
    // Dynamic allocation asks for no executor until a task waits for one.
    Future<Long> demand =
        of(context).executors == 0 ? context.parallelize(List.of(0), 1).countAsync() : null;
    try {
      RegisteredExecutors last = new RegisteredExecutors(0, 0);
      long since = System.nanoTime();
      while (true) {
        RegisteredExecutors now = of(context);
        if (now.executors > last.executors || (now.executors == 0 && last.executors > 0)) {
          since = System.nanoTime();
        }
        last = now;
        Duration waited = Duration.ofNanos(System.nanoTime() - since);
        if (now.executors == 0) {
          if (waited.compareTo(timeout) >= 0) {
            throw new NoExecutorException(timeout);
          }
          progress.accept(
              "no executor has come yet; giving up after " + timeout.toSeconds() + " s");
        } else {
          Allocation asked = Allocation.of(conf, now);
          boolean unknown = !asked.dynamic() && asked.cores() == 0;
          boolean complete =
              !unknown
                  && now.cores >= asked.cores()
                  && stores(context.sc()).size() >= now.executors;
          Duration patience = unknown || asked.dynamic() ? FOR_ANY_MORE : FOR_THE_NEXT;
          if (complete || waited.compareTo(patience) >= 0) {
            return now;
          }
          progress.accept("waiting for executors: " + now.executors + " so far");
        }
        pause(context);
      }
    } finally {
      if (demand != null) {
        demand.cancel(true);
      }
    }
  }

  private static void pause(JavaSparkContext context) {
    if (context.sc().isStopped()) {
      throw new IllegalStateException("Spark stopped while the job waited for executors");
    }
    try {
      Thread.sleep(POLL_MILLIS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while waiting for executors", interrupted);
    }
  }
}
