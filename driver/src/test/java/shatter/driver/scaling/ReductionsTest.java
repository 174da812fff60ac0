package shatter.driver.scaling;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.junit.jupiter.api.Test;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.Tiling;
import shatter.driver.basis.Phases;

/** A number from every piece for every column would be over a gigabyte at n = 100,000. */
class ReductionsTest {
  private static final int COLUMNS = 8000;

  @Test
  void aPieceSendsTheDriverNumbersOnlyForItsOwnColumns() throws TimeoutException {
    AtomicLong largest = new AtomicLong();
    try (JavaSparkContext context = new JavaSparkContext("local[2]", "test");
        Cluster cluster = new Cluster(context, new Tiling(1000, 1, 8));
        Matrix wide = cluster.distribute(new Seed(1).probes(2, COLUMNS, true))) {
      context
          .sc()
          .addSparkListener(
              new SparkListener() {
                @Override
                public void onTaskEnd(SparkListenerTaskEnd event) {
                  largest.accumulateAndGet(event.taskMetrics().resultSize(), Math::max);
                }
              });
      Scaling scaling = new Scaling(new int[] {3, -3}, new int[] {3, -3}, 0);
      Map<String, Runnable> reductions =
          Map.of(
              "norms", wide::columnNorms,
              "products", () -> wide.columnProducts(wide),
              "phases", () -> Phases.fixed(wide).close(),
              "magnitudes", () -> scaling.rightDirections(wide).close());
      for (Map.Entry<String, Runnable> reduction : reductions.entrySet()) {
        largest.set(0);
        reduction.getValue().run();
        context.sc().listenerBus().waitUntilEmpty(60_000);
        long bytes = largest.get();
        assertTrue(bytes > 0 && bytes < 4 * COLUMNS, reduction.getKey() + ": " + bytes);
      }
    }
  }
}
