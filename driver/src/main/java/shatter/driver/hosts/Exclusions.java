package shatter.driver.hosts;

import java.util.HashSet;
import java.util.Set;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.ExecutorLossReason;
import org.apache.spark.scheduler.cluster.CoarseGrainedSchedulerBackend;
import org.apache.spark.scheduler.cluster.StandaloneSchedulerBackend;

/**
 * The hosts that get no tasks until the operation ends. Not thread-safe.
 *
 * <p>Spark's own exclusion must be set before a session starts, counts only the failures of stages
 * that succeed, and never hears of a task that waits. So an executor is put among those whose loss
 * has no reason yet: the scheduler offers those nothing, and it can be undone.
 */
final class Exclusions implements AutoCloseable {
  private final SparkContext context;
  private final CoarseGrainedSchedulerBackend backend;
  private final Set<String> hosts = new HashSet<>();
  private final Set<String> idled = new HashSet<>();

  Exclusions(SparkContext context, CoarseGrainedSchedulerBackend backend) {
    this.context = context;
    this.backend = backend;
  }

  boolean contains(String host) {
    return hosts.contains(host);
  }

  /**
   * Excludes a host, unless the site has turned exclusion off, or fewer hosts would work than not.
   * A job that is too large for the cluster would fill one disk after another.
   */
  boolean add(String host, Set<String> working) {
    return context.conf().getBoolean("spark.excludeOnFailure.enabled", true)
        && working.size() - 1 >= hosts.size() + 1
        && hosts.add(host);
  }

  /** Keeps tasks from an executor, which goes on holding its place on its host. */
  void idle(String executorId) {
    synchronized (backend) {
      if (backend.isExecutorActive(executorId)) {
        backend.executorsPendingLossReason().add(executorId);
        idled.add(executorId);
      }
    }
  }

  /** Trades it for another, unless a standalone master would start that on the same worker. */
  void retire(String executorId, String reason) {
    if (backend instanceof StandaloneSchedulerBackend) {
      idle(executorId);
    } else {
      replace(executorId, reason);
    }
  }

  /** What Spark does when heartbeats stop. It waits for the cluster manager, on another thread. */
  void replace(String executorId, String reason) {
    idle(executorId);
    idled.remove(executorId);
    Runnable removal =
        () -> {
          try {
            context.killAndReplaceExecutor(executorId);
          } catch (
              Exception unanswered) { // Spark throws checked exceptions that it does not declare.
            // The executor stops itself when it next reaches the driver.
          }
          if (!context.isStopped()) {
            backend.removeExecutor(executorId, new ExecutorLossReason(reason));
          }
        };
    Thread thread = new Thread(removal, "shatter-removal");
    thread.setDaemon(true);
    thread.start();
  }

  /** Gives the session its executors back. */
  @Override
  public void close() {
    synchronized (backend) {
      idled.forEach(backend.executorsPendingLossReason()::remove);
    }
  }
}
