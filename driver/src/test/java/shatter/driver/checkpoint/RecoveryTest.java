package shatter.driver.checkpoint;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.StaleCopyException;
import shatter.blockmatrix.distributed.Tiling;
import shatter.driver.hosts.HostWatch;

/** The loop's decisions. Here cached pieces are dropped; the jobs' tests kill a real executor. */
class RecoveryTest {
  private static JavaSparkContext context;

  private final Cluster cluster = new Cluster(context, new Tiling(2, 1, 2));
  private final AtomicInteger attempts = new AtomicInteger();

  @BeforeAll
  static void start() {
    context = new JavaSparkContext("local[2]", "test");
  }

  @AfterAll
  static void stop() {
    context.close();
  }

  private double traceAfterLosses(int losses, LongSupplier progress) {
    return new Recovery(context, progress, note -> {}, stall -> {})
        .run(
            () -> {
              assertEquals(Map.of(), context.getPersistentRDDs());
              Matrix matrix = cluster.identity(4);
              if (attempts.incrementAndGet() <= losses) {
                context
                    .getPersistentRDDs()
                    .keySet()
                    .forEach(id -> context.env().blockManager().removeRdd(id));
              }
              try (cluster) {
                return matrix.times(matrix).trace().re();
              }
            },
            cluster::close);
  }

  @Test
  void lossesWithProgressBetweenThemNeverEndTheRun() {
    int losses = Recovery.MOST_FRUITLESS_LOSSES + 1;
    assertEquals(4, traceAfterLosses(losses, attempts::get));
    assertEquals(losses + 1, attempts.get());
  }

  @Test
  void lossesWithoutProgressDo() {
    Exception end =
        assertThrows(Recovery.GaveUpException.class, () -> traceAfterLosses(99, () -> 0));
    assertEquals(Recovery.MOST_FRUITLESS_LOSSES, attempts.get());
    assertTrue(end.getMessage().contains("memory"));
  }

  @Test
  void aStaleWorkingCopyIsALoss() {
    String report = "Task 0 failed 4 times: " + StaleCopyException.class.getName();
    assertTrue(Recovery.isLoss(new SparkException(report), false));
  }

  @Test
  void taskThatThrowsIsNoLoss() {
    Recovery.Attempt<Matrix, RuntimeException> faulty =
        () -> {
          attempts.incrementAndGet();
          return cluster.generate(
              4,
              4,
              false,
              window -> {
                throw new IllegalStateException("a fault");
              });
        };
    Recovery recovery = new Recovery(context, () -> 0, note -> {}, stall -> {});
    assertThrows(SparkException.class, () -> recovery.run(faulty, cluster::close));
    assertEquals(1, attempts.get());
  }

  @Test
  void badInputAndCancellationAreNoLossEvenIfAnExecutorLeft() {
    assertTrue(Recovery.isLoss(new SparkException("Exception thrown in awaitResult"), true));
    assertFalse(Recovery.isLoss(new SparkException("aborted", new BadInputException("NaN")), true));
    assertFalse(Recovery.isLoss(new SparkException("Job 7 cancelled part of a group"), true));
    assertTrue(Recovery.isLoss(new SparkException("Job 7 cancelled " + HostWatch.REASON), false));
    assertFalse(Recovery.isLoss(new IllegalStateException("FetchFailed"), true));
  }
}
