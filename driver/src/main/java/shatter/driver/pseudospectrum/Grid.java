package shatter.driver.pseudospectrum;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.distributed.Cluster;

/** The points of a window, dealt to independent tasks. */
record Grid(Viewport window, int points, Seed seed) implements Serializable {
  /** Points differ in cost, so a few tasks a core even out the load. */
  private static final int TASKS_A_CORE = 4;

  /**
   * σ_min(T − z) at each point, column by column. T, which is at most a leaf, passes through the
   * driver and is broadcast once; one number a point comes back.
   */
  double[] sample(Matrix t) {
    if (!(t.space() instanceof Cluster cluster)) {
      return share(t.toDense(), 0, 1);
    }
    JavaSparkContext context = cluster.context();
    int tasks = Math.min(points * points, TASKS_A_CORE * context.defaultParallelism());
    Broadcast<Dense> shared = context.broadcast(t.toDense());
    try {
      List<double[]> shares =
          context
              .parallelize(IntStream.range(0, tasks).boxed().collect(Collectors.toList()), tasks)
              .map(task -> share(shared.value(), task, tasks))
              .collect();
      return IntStream.range(0, points * points)
          .mapToDouble(k -> shares.get(k % tasks)[k / tasks])
          .toArray();
    } finally {
      shared.destroy(false);
    }
  }

  private double[] share(Dense t, int task, int tasks) {
    Resolvent resolvent = new Resolvent(t, seed);
    return IntStream.iterate(task, k -> k < points * points, k -> k + tasks)
        .mapToDouble(
            k ->
                resolvent.leastSingularValue(
                    window.point(k % points, Math.floorDiv(k, points), points)))
        .toArray();
  }
}
