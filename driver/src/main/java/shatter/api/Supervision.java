package shatter.api;

import static shatter.blockmatrix.Undeclared.rethrow;

import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.JobFailed;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import shatter.blockmatrix.distributed.Resources;
import shatter.driver.checkpoint.Recovery;
import shatter.driver.hosts.Stall;
import shatter.driver.progress.Progress;
import shatter.driver.run.Host;

/**
 * Runs one solve on a thread of its own, and ends all of it when any part is cancelled.
 *
 * <p>That thread and its children inherit the caller's job group and pool, and whatever they set
 * stays theirs. Spark cancels only the jobs that run at that moment, so this goes on to cancel
 * those that the threads which were between two jobs launch next.
 */
final class Supervision extends SparkListener implements Host, Progress {
  private static final Logger LOG = LoggerFactory.getLogger(Eigensolver.class);

  private static final String MARK = "shatter.solve";

  /** OpenBLAS keeps large buffers on the stack. */
  private static final long STACK_BYTES = 16 << 20;

  private final SparkContext context;
  private final JavaSparkContext ofSession;
  private final String id = UUID.randomUUID().toString();
  private final Set<Integer> jobs = ConcurrentHashMap.newKeySet();
  private final ProgressListener listener;
  private volatile boolean cancelled;
  private @Nullable Resources resources;
  private String stage = "";
  private String waiting = "";
  private int found;
  private int eigenvalues;

  Supervision(SparkSession session, ProgressListener listener) {
    this.listener = listener;
    this.context = session.sparkContext();
    this.ofSession = new SessionContext(session);
  }

  /** Returns only when the solve has ended. An interruption cancels it. */
  <T extends Result> T run(Supplier<T> solve) {
    FutureTask<T> work =
        new FutureTask<>(
            () -> {
              context.setLocalProperty(MARK, id);
              stage("read");
              return solve.get();
            });
    Thread thread = new Thread(null, work, "shatter-solve", STACK_BYTES);
    thread.setDaemon(true);
    context.addSparkListener(this);
    try {
      thread.start();
      T result = await(work);
      if (cancelled) {
        result.close();
        throw cancellation();
      }
      return result;
    } catch (ExecutionException wrapped) {
      Throwable failure = Objects.requireNonNull(wrapped.getCause());
      if (cancelled || Recovery.isCancellation(failure)) {
        CancellationException cancellation = cancellation();
        cancellation.initCause(failure);
        throw cancellation;
      }
      throw rethrow(failure);
    } finally {
      context.removeSparkListener(this);
    }
  }

  private <T> T await(Future<T> work) throws ExecutionException {
    try {
      return work.get();
    } catch (InterruptedException interruption) {
      cancel();
      try {
        return await(work);
      } finally {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public void stage(String name) {
    if (cancelled) {
      throw cancellation();
    }
    context.setJobDescription("Shatter: " + name);
    synchronized (this) {
      stage = name;
      listener.update(stage, found, eigenvalues);
    }
  }

  @Override
  public JavaSparkContext context() {
    return ofSession;
  }

  /** Waiting for executors launches a job and cancels it, which must not end the solve. */
  @Override
  public Resources resources() {
    if (resources == null) {
      context.setLocalProperty(MARK, null);
      try {
        resources = Resources.of(context(), this::stage);
      } finally {
        context.setLocalProperty(MARK, id);
      }
    }
    return resources;
  }

  @Override
  public void note(String line) {
    LOG.warn(line);
  }

  /** The listener hears of a stall when it begins, when its cause changes, and when it ends. */
  @Override
  public synchronized void stall(Optional<Stall> stall) {
    String now = stall.map(it -> "waiting for " + it.awaited()).orElse("");
    if (!now.equals(waiting)) {
      waiting = now;
      listener.update(now.isEmpty() ? stage : now, found, eigenvalues);
    }
  }

  @Override
  public synchronized Progress progress(int count) {
    eigenvalues = count;
    found = 0;
    return this;
  }

  @Override
  public void attempt(int number, String method) {
    synchronized (this) {
      found = 0;
    }
  }

  @Override
  public void round(int number, int bits, int resolved) {
    synchronized (this) {
      found = resolved;
    }
    stage("round " + number + " with " + bits + " bits");
  }

  @Override
  public void solved(int more) {
    synchronized (this) {
      found = Math.min(eigenvalues, found + more);
      listener.update(stage, found, eigenvalues);
    }
  }

  @Override
  public void newtonStep(int size, int step) {
    stage("sign " + size + ", Newton step " + step);
  }

  @Override
  public void subspace(int size) {
    stage("subspace " + size);
  }

  @Override
  public void onJobStart(SparkListenerJobStart event) {
    if (event.properties() != null && id.equals(event.properties().getProperty(MARK))) {
      jobs.add(event.jobId());
      if (cancelled) {
        cancel();
      }
    }
  }

  @Override
  public void onJobEnd(SparkListenerJobEnd event) {
    if (jobs.remove(event.jobId())
        && event.jobResult() instanceof JobFailed failed
        && Recovery.isCancellation(failed.exception())) {
      cancel();
    }
  }

  private void cancel() {
    cancelled = true;
    if (!context.isStopped()) {
      jobs.forEach(context::cancelJob);
    }
  }

  private static CancellationException cancellation() {
    return new CancellationException("the solve was cancelled");
  }
}
