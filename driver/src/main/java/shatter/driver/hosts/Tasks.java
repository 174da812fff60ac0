package shatter.driver.hosts;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.TaskInfo;

/** The jobs and tasks of one operation that are running now. Not thread-safe. */
final class Tasks {
  private static final int HOSTS_NAMED = 3;

  /** One attempt at a stage. */
  record Stage(int id, int attempt) {}

  private record Running(Stage stage, String host, Duration since) {}

  private final SparkContext context;
  private final Set<Integer> jobs = new HashSet<>();
  private final Set<Stage> stages = new HashSet<>();
  private final Set<Stage> failed = new HashSet<>();
  private final Map<Long, Running> running = new HashMap<>();
  private final Set<Long> abandoned = new HashSet<>();
  private Duration now = Duration.ZERO;
  private Duration lastEnd = Duration.ZERO;

  Tasks(SparkContext context) {
    this.context = context;
  }

  void pass(Duration time) {
    now = now.plus(time);
    if (running.isEmpty()) {
      lastEnd = now;
    }
  }

  void jobStarted(int id) {
    jobs.add(id);
  }

  void jobEnded(int id) {
    jobs.remove(id);
  }

  void stageStarted(Stage stage) {
    stages.add(stage);
  }

  /** A stage that has failed can still have tasks that are just starting. */
  void stageFailed(Stage stage) {
    if (stages.contains(stage)) {
      failed.add(stage);
    }
  }

  /**
   * Spark drops events from a full queue, so a task is abandoned only on word that its stage has
   * ended, and never for want of word that it began.
   */
  void stageEnded(Stage stage) {
    if (stages.remove(stage)) {
      running.entrySet().stream()
          .filter(task -> task.getValue().stage.equals(stage))
          .forEach(task -> abandoned.add(task.getKey()));
      abandoned.forEach(running::remove);
    }
  }

  /** False if it is no task that the operation waits for. */
  boolean started(Stage stage, TaskInfo task) {
    if (failed.contains(stage)) {
      abandoned.add(task.taskId());
    } else if (stages.contains(stage)) {
      running.put(task.taskId(), new Running(stage, task.host(), now));
    }
    return running.containsKey(task.taskId());
  }

  /** False if it is no task that the operation waits for. */
  boolean ended(TaskInfo task) {
    abandoned.remove(task.taskId());
    boolean awaited = running.remove(task.taskId()) != null;
    lastEnd = awaited ? now : lastEnd;
    return awaited;
  }

  /** How long tasks have been running with none of them ending. */
  Duration standstill() {
    return now.minus(lastEnd);
  }

  boolean anyOlderThan(Duration age) {
    return running.values().stream().anyMatch(task -> now.minus(task.since).compareTo(age) >= 0);
  }

  /** Such as "2 tasks on w1, w3". */
  String describe() {
    List<String> hosts = running.values().stream().map(Running::host).distinct().sorted().toList();
    return running.size()
        + (running.size() == 1 ? " task on " : " tasks on ")
        + String.join(", ", hosts.subList(0, Math.min(HOSTS_NAMED, hosts.size())))
        + (hosts.size() > HOSTS_NAMED ? " and " + (hosts.size() - HOSTS_NAMED) + " more" : "");
  }

  void cancelJobs(String reason) {
    jobs.forEach(id -> context.cancelJob(id, reason));
  }

  /**
   * A task that waits for a silent host keeps its core until it is interrupted, which Spark does
   * not do for a job that has ended. It may then wait for the next block, so call this again and
   * again.
   */
  void interruptAbandoned(String reason) {
    abandoned.removeIf(id -> !context.killTaskAttempt(id, true, reason));
  }
}
