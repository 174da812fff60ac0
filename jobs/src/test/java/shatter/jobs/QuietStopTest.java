package shatter.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.spark.CleanerListener;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.Test;
import shatter.jobs.console.StatusLine;
import shatter.jobs.session.Session;

/** Spark stops without a stack trace, and without standard error being muted for it. */
class QuietStopTest {
  private static final CountDownLatch READING = new CountDownLatch(1);

  /** Longer than Spark takes to stop, as a BLAS call may be. */
  private static final long CALL_MILLIS = 1500;

  @Test
  void aRemovalThatWaitsForAFailedJobsTaskEndsBeforeSparkDoes() throws Exception {
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream original = System.err;
    PrintStream captured = new PrintStream(printed, true, UTF_8);
    try (StatusLine status = new StatusLine(new PrintWriter(Writer.nullWriter()))) {
      Session session = Session.start("test", false, status);
      JavaRDD<Integer> tiles = session.context().parallelize(List.of(1, 2), 1).cache();
      assertEquals(2, tiles.count());
      Future<Void> job = tiles.foreachAsync(tile -> holdPastCancellation());
      READING.await();
      tiles.unpersist(false);

      System.setErr(captured);
      session.close();
      assertSame(captured, System.err);
      assertTrue(job.isDone());
    } finally {
      System.setErr(original);
    }
    assertEquals("", printed.toString(UTF_8));
  }

  @Test
  void aRemovalThatIsNeverAnsweredIsGivenUp() throws Exception {
    PrintStream original = System.err;
    UnansweredRemoval removal = new UnansweredRemoval();
    try (StatusLine status = new StatusLine(new PrintWriter(Writer.nullWriter()));
        Session session = Session.start("test", false, status)) {
      session.context().sc().cleaner().get().attachListener(removal);
      do {
        session.context().broadcast("garbage");
        System.gc();
      } while (!removal.begun.await(1, TimeUnit.SECONDS));
    } finally {
      System.setErr(original);
    }
    assertTrue(removal.interrupted);
  }

  /** Holds Spark's cleaner for as long as a silent executor would. */
  private static final class UnansweredRemoval implements CleanerListener {
    final CountDownLatch begun = new CountDownLatch(1);
    volatile boolean interrupted;

    @Override
    public void broadcastCleaned(long id) {
      begun.countDown();
      try {
        TimeUnit.MINUTES.sleep(2);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }

    @Override
    public void rddCleaned(int id) {}

    @Override
    public void shuffleCleaned(int id) {}

    @Override
    public void accumCleaned(long id) {}

    @Override
    public void checkpointCleaned(long id) {}
  }

  private static void holdPastCancellation() throws InterruptedException {
    READING.countDown();
    while (!TaskContext.get().isInterrupted()) {
      Thread.sleep(10);
    }
    Thread.sleep(CALL_MILLIS);
  }
}
