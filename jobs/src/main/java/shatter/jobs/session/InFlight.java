package shatter.jobs.session;

import java.time.Duration;
import java.util.concurrent.ThreadPoolExecutor;
import org.apache.spark.SparkContext;
import org.apache.spark.rpc.netty.NettyRpcEnv;
import org.apache.spark.scheduler.TaskSchedulerImpl;

/**
 * What Spark is still doing when a command has ended.
 *
 * <p>Tiles, shuffles and broadcasts are removed in the background, and a removal waits for any task
 * of a failed job that still reads the tile. If Spark stops first, the answer finds the block
 * manager's thread pools shut down, and Scala prints that rejection straight to standard error.
 */
final class InFlight {
  /** A cancelled task ends only when its BLAS call does, which is not worth a long wait. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private static final long POLL_MILLIS = 5;

  private InFlight() {}

  /** Waits for it all to end. False if it has not, or if a signal has stopped Spark already. */
  static boolean settle(SparkContext spark) {
    try {
      spark.cancelAllJobs();
      // After a garbage collection, the cleaner starts removals of its own.
      Thread stopping = stopCleaner(spark);
      long deadline = System.nanoTime() + PATIENCE.toNanos();
      while (stopping.isAlive() || runsTasksHere(spark) || awaitsAnswers(spark)) {
        if (spark.isStopped() || System.nanoTime() - deadline > 0) {
          interruptCleaner();
          return false;
        }
        Thread.sleep(POLL_MILLIS);
      }
      // The answers' callbacks are queued by now. Those of this empty removal queue up after them.
      spark.unpersistRDD(-1, true);
      return !spark.isStopped();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } catch (Exception | LinkageError e) {
      // Neither a silent executor nor a Spark with other internals may hide how the job has ended.
      return false;
    }
  }

  /** In a thread of its own, since the cleaner first ends the removal that it is at. */
  private static Thread stopCleaner(SparkContext spark) {
    Thread stopping =
        new Thread(
            () -> {
              if (spark.cleaner().isDefined()) {
                spark.cleaner().get().stop();
              }
            },
            "shatter-stop-cleaner");
    stopping.setDaemon(true);
    stopping.start();
    return stopping;
  }

  /** A removal that went to a silent executor would keep Spark from stopping for two minutes. */
  private static void interruptCleaner() {
    Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("Spark Context Cleaner"))
        .forEach(Thread::interrupt);
  }

  private static boolean runsTasksHere(SparkContext spark) {
    return spark.isLocal()
        && !((TaskSchedulerImpl) spark.taskScheduler()).taskIdToTaskSetManager().isEmpty();
  }

  /** Every request of the driver's has a timer there, until it is answered. */
  private static boolean awaitsAnswers(SparkContext spark) {
    NettyRpcEnv requests = (NettyRpcEnv) spark.env().rpcEnv();
    return !((ThreadPoolExecutor) requests.timeoutScheduler()).getQueue().isEmpty();
  }
}
