package shatter.driver.hosts;

import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.UUID;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.FetchFailed;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerBlockManagerAdded;
import org.apache.spark.scheduler.SparkListenerExecutorAdded;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.apache.spark.scheduler.StageInfo;
import org.apache.spark.scheduler.cluster.CoarseGrainedSchedulerBackend;
import org.apache.spark.storage.BlockManagerId;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.distributed.Lookout;
import shatter.blockmatrix.distributed.LookoutEndpoint;
import shatter.blockmatrix.distributed.RegisteredExecutors;

/**
 * Watches the executors while one operation runs on a cluster. When one that holds its tiles is
 * lost or must be given up, the attempt cannot end well, so its jobs are cancelled at once. Those
 * of the thread that starts the watch count, and those of the threads that it starts.
 *
 * <p>Time is counted in the watch's own ticks, so a pause of the driver makes no executor seem
 * silent.
 */
public final class HostWatch implements AutoCloseable {
  /** Ends Spark's message for a job that the watch has cancelled. */
  public static final String REASON = "because tiles were lost with a host";

  /** Longer than a full collection of a large heap. Spark's own limit is 120 s. */
  private static final Duration PATIENCE = Duration.ofSeconds(45);

  private static final List<String> SITE_TIMEOUTS =
      List.of("spark.network.timeout", "spark.shuffle.io.connectionTimeout");
  private static final String HEARTBEAT_TIMEOUT = "spark.storage.blockManagerHeartbeatTimeoutMs";

  /** An executor that misses so many rounds, or a link that fails them, is worth naming. */
  private static final Duration SUSPICIOUS = Lookout.ROUND.multipliedBy(3);

  /** With no suspect, a standstill must last this long, and thrice the longest before it. */
  private static final Duration UNUSUAL = Duration.ofMinutes(1);

  private static final Duration TICK = Duration.ofMillis(500);
  private static final Duration FOR_EVENTS = Duration.ofSeconds(10);

  /** An idle executor that is released holds no tiles, and one with notice may have moved them. */
  private static final Pattern ORDERLY = Pattern.compile("(?i)killed by driver|decommission");

  private final SparkContext context;
  private final Consumer<String> notes;
  private final Consumer<Optional<Stall>> stalls;
  private final Duration patience;
  private final String name = "shatter-watch-" + UUID.randomUUID();
  private final Listener listener = new Listener();
  private final Reachability reachability = new Reachability();
  private final Tasks tasks;
  private final Exclusions exclusions;
  private final LookoutEndpoint endpoint;
  private final Timer clock = new Timer("shatter-hosts", true);

  /** The executors that have run a task of this attempt. */
  private final Set<String> holders = new HashSet<>();

  private final Set<String> toldOf = new HashSet<>();
  private Duration longestStandstill = Duration.ZERO;
  private Duration lastStandstill = Duration.ZERO;
  private boolean fetchFailed;
  private boolean lost;
  private boolean closed;

  private HostWatch(
      SparkContext context,
      CoarseGrainedSchedulerBackend backend,
      Consumer<String> notes,
      Consumer<Optional<Stall>> stalls) {
    this.context = context;
    this.notes = notes;
    this.stalls = stalls;
    patience = patience(context.conf());
    tasks = new Tasks(context);
    exclusions = new Exclusions(context, backend);
    endpoint = new LookoutEndpoint(context, name, this::answer);
  }

  /**
   * Nothing on a local master.
   *
   * @param notes takes single lines for the user
   * @param stalls hears twice a second whether the work stands still
   */
  public static Optional<HostWatch> start(
      SparkContext context, Consumer<String> notes, Consumer<Optional<Stall>> stalls) {
    if (!(context.schedulerBackend() instanceof CoarseGrainedSchedulerBackend backend)) {
      return Optional.empty();
    }
    HostWatch watch = new HostWatch(context, backend, notes, stalls);
    context.setLocalProperty(Lookout.ENDPOINT, watch.name);
    context.addSparkListener(watch.listener);
    synchronized (watch) {
      RegisteredExecutors.stores(context).forEach(watch.reachability::add);
    }
    TimerTask tick =
        new TimerTask() {
          @Override
          public void run() {
            watch.tick();
          }
        };
    watch.clock.schedule(tick, TICK.toMillis(), TICK.toMillis());
    return Optional.of(watch);
  }

  /** How long an executor may be silent, or a link cut: the longest of a site's own timeouts. */
  static Duration patience(SparkConf conf) {
    return Stream.concat(
            SITE_TIMEOUTS.stream()
                .filter(conf::contains)
                .map(key -> Duration.ofSeconds(conf.getTimeAsSeconds(key))),
            Stream.of(HEARTBEAT_TIMEOUT)
                .filter(conf::contains)
                .map(key -> Duration.ofMillis(conf.getTimeAsMs(key))))
        .max(Comparator.naturalOrder())
        .map(theirs -> theirs.compareTo(SUSPICIOUS) < 0 ? SUSPICIOUS : theirs)
        .orElse(PATIENCE);
  }

  /** Only what happens from now on can end the attempt. */
  public synchronized void beginAttempt() {
    lost = false;
    fetchFailed = false;
    holders.clear();
  }

  /** Whether the attempt that has just failed had lost tiles. Jobs are no longer cancelled. */
  public boolean endAttempt() {
    try {
      context.listenerBus().waitUntilEmpty(FOR_EVENTS.toMillis());
    } catch (TimeoutException behind) {
      // Spark's own message for the failure must then tell.
    }
    synchronized (this) {
      boolean hadLost = lost;
      beginAttempt();
      return hadLost;
    }
  }

  /** Connections are tried only while there is a reason to wonder. */
  private synchronized List<BlockManagerId> answer(String executor, Collection<String> unreached) {
    reachability.report(executor, unreached);
    return fetchFailed || reachability.hasCutLinks() || tasks.anyOlderThan(Lookout.ROUND)
        ? reachability.nextRound(executor)
        : List.of();
  }

  private void tick() {
    Optional<Stall> stall;
    synchronized (this) {
      if (context.isStopped() || closed) {
        return;
      }
      reachability.pass(TICK);
      tasks.pass(TICK);
      reachability.silentFor(patience).forEach(this::dismiss);
      reachability
          .apartFor(patience)
          .ifPresent(apart -> exclude(apart.host(), describe(apart) + " for " + patienceText()));
      if (lost) {
        tasks.cancelJobs(REASON);
      }
      tasks.interruptAbandoned(REASON);
      stall = stall();
    }
    stalls.accept(stall);
  }

  private Optional<Stall> stall() {
    Duration length = tasks.standstill();
    Optional<String> suspect =
        reachability.silentFor(SUSPICIOUS).stream()
            .findFirst()
            .map(executor -> executor.host() + ", which does not answer")
            .or(
                () ->
                    reachability
                        .apartFor(Lookout.ROUND)
                        .map(apart -> apart.host() + ", which " + describe(apart)));
    if (length.compareTo(lastStandstill) < 0 && lastStandstill.compareTo(longestStandstill) > 0) {
      longestStandstill = lastStandstill;
    }
    lastStandstill = suspect.isPresent() ? Duration.ZERO : length;
    if (suspect.isPresent() && length.compareTo(SUSPICIOUS) >= 0) {
      return Optional.of(new Stall(suspect.get(), length));
    }
    return length.compareTo(UNUSUAL) >= 0
            && length.compareTo(longestStandstill.multipliedBy(3)) >= 0
        ? Optional.of(new Stall(tasks.describe(), length))
        : Optional.empty();
  }

  private static String describe(Reachability.Apart apart) {
    return "has been cut off from "
        + (apart.others() == 1 ? "another host" : apart.others() + " other hosts");
  }

  private String patienceText() {
    return patience.toSeconds() + " s";
  }

  /** Its host is not excluded: a new executor that comes from there has answered. */
  private void dismiss(BlockManagerId executor) {
    String id = executor.executorId();
    notes.accept(
        "executor "
            + id
            + " on "
            + executor.host()
            + " has not answered for "
            + patienceText()
            + "; going on without it");
    exclusions.replace(id, "it did not answer");
    forget(id);
  }

  private void exclude(String host, String fault) {
    if (exclusions.contains(host)) {
      return;
    }
    if (!exclusions.add(host, reachability.hosts())) {
      if (toldOf.add(host)) {
        notes.accept("host " + host + " " + fault + ", but cannot be excluded");
      }
      return;
    }
    notes.accept("host " + host + " " + fault + "; going on without it");
    for (BlockManagerId executor : reachability.executors()) {
      if (executor.host().equals(host)) {
        exclusions.retire(executor.executorId(), "its host " + fault);
        forget(executor.executorId());
      }
    }
  }

  private void forget(String executorId) {
    reachability.remove(executorId);
    lost |= holders.remove(executorId);
  }

  /** Call this on the thread that started the watch. */
  @Override
  public void close() {
    context.setLocalProperty(Lookout.ENDPOINT, null);
    clock.cancel();
    if (!context.isStopped()) {
      context.removeSparkListener(listener);
      endpoint.close();
    }
    synchronized (this) {
      closed = true;
      exclusions.close();
    }
    stalls.accept(Optional.empty());
  }

  /** Spark calls it on one thread. */
  private final class Listener extends SparkListener {
    private Tasks.Stage stage(StageInfo info) {
      return new Tasks.Stage(info.stageId(), info.attemptNumber());
    }

    private boolean isOurs(@Nullable Properties properties) {
      return properties != null && name.equals(properties.getProperty(Lookout.ENDPOINT));
    }

    @Override
    public void onJobStart(SparkListenerJobStart event) {
      if (isOurs(event.properties())) {
        synchronized (HostWatch.this) {
          tasks.jobStarted(event.jobId());
        }
      }
    }

    @Override
    public void onJobEnd(SparkListenerJobEnd event) {
      synchronized (HostWatch.this) {
        tasks.jobEnded(event.jobId());
      }
    }

    @Override
    public void onStageSubmitted(SparkListenerStageSubmitted event) {
      if (isOurs(event.properties())) {
        synchronized (HostWatch.this) {
          tasks.stageStarted(stage(event.stageInfo()));
        }
      }
    }

    @Override
    public void onStageCompleted(SparkListenerStageCompleted event) {
      synchronized (HostWatch.this) {
        if (event.stageInfo().failureReason().isDefined()) {
          tasks.stageFailed(stage(event.stageInfo()));
        }
        tasks.stageEnded(stage(event.stageInfo()));
      }
    }

    @Override
    public void onTaskStart(SparkListenerTaskStart event) {
      Tasks.Stage stage = new Tasks.Stage(event.stageId(), event.stageAttemptId());
      synchronized (HostWatch.this) {
        if (tasks.started(stage, event.taskInfo())) {
          holders.add(event.taskInfo().executorId());
        }
      }
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd event) {
      synchronized (HostWatch.this) {
        if (tasks.ended(event.taskInfo())) {
          fetchFailed |= event.reason() instanceof FetchFailed;
          ScratchFailure.in(event.reason())
              .ifPresent(
                  why ->
                      exclude(
                          event.taskInfo().host(), "cannot use its scratch disk (" + why + ")"));
        }
      }
    }

    @Override
    public void onExecutorAdded(SparkListenerExecutorAdded event) {
      synchronized (HostWatch.this) {
        if (exclusions.contains(event.executorInfo().executorHost())) {
          exclusions.idle(event.executorId());
        }
      }
    }

    @Override
    public void onBlockManagerAdded(SparkListenerBlockManagerAdded event) {
      BlockManagerId executor = event.blockManagerId();
      synchronized (HostWatch.this) {
        if (!executor.isDriver() && !exclusions.contains(executor.host())) {
          reachability.add(executor);
        }
      }
    }

    @Override
    public void onExecutorRemoved(SparkListenerExecutorRemoved event) {
      synchronized (HostWatch.this) {
        if (ORDERLY.matcher(String.valueOf(event.reason())).find()) {
          holders.remove(event.executorId());
        }
        forget(event.executorId());
      }
    }
  }
}
