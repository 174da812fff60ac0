package shatter.jobs.bench;

import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageCompleted;

/** Measures the time, the stages and the shuffled bytes of work on one Spark context. */
public final class Meter extends SparkListener {
  private static final long PATIENCE_MILLIS = 60_000;

  private final JavaSparkContext context;
  private final AtomicLong stages = new AtomicLong();
  private final AtomicLong shuffledBytes = new AtomicLong();

  /** What a piece of work returned, and what it cost. */
  public record Reading<T>(T value, double seconds, long stages, long shuffledBytes) {}

  private Meter(JavaSparkContext context) {
    this.context = context;
  }

  /** Runs the work; nothing else may run on the context meanwhile. */
  public static <T> Reading<T> measure(JavaSparkContext context, Supplier<T> work) {
    Meter meter = new Meter(context);
    meter.awaitEvents();
    context.sc().addSparkListener(meter);
    try {
      long start = System.nanoTime();
      T value = work.get();
      double seconds = (System.nanoTime() - start) / 1e9;
      meter.awaitEvents();
      return new Reading<>(value, seconds, meter.stages.get(), meter.shuffledBytes.get());
    } finally {
      context.sc().removeSparkListener(meter);
    }
  }

  @Override
  public void onStageCompleted(SparkListenerStageCompleted event) {
    stages.incrementAndGet();
    shuffledBytes.addAndGet(event.stageInfo().taskMetrics().shuffleWriteMetrics().bytesWritten());
  }

  private void awaitEvents() {
    try {
      context.sc().listenerBus().waitUntilEmpty(PATIENCE_MILLIS);
    } catch (TimeoutException e) {
      throw new IllegalStateException("Spark's listeners have fallen behind", e);
    }
  }
}
