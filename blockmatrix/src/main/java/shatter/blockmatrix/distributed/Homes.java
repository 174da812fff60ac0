package shatter.blockmatrix.distributed;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.scheduler.ExecutorCacheTaskLocation;
import org.apache.spark.storage.StorageStatus;
import scala.Tuple2;
import scala.collection.JavaConverters;

/**
 * The executor on which each partition of the grid belongs. A task reads the pieces of its own
 * number in several matrices, and Spark fetches whole any that another executor holds. So a new
 * matrix asks for these executors, and every later one follows its operands. A home is only a wish.
 */
final class Homes {
  private final SparkContext context;
  private final int partitions;
  private List<String> executors = List.of();

  Homes(SparkContext context, Tiling tiling) {
    this.context = context;
    partitions = tiling.gridRows() * tiling.gridColumns();
  }

  /** The same elements, made at home if they fill the grid. Fewer go wherever a core is free. */
  <T> RDD<T> settle(RDD<T> elements) {
    if (context.isLocal() || partitions == 1 || elements.getNumPartitions() != partitions) {
      return elements;
    }
    List<String> homes = executors();
    if (homes.isEmpty()) {
      return elements;
    }
    List<Tuple2<Integer, Object>> wishes =
        IntStream.range(0, partitions)
            .mapToObj(p -> new Tuple2<>(p, sequence(List.of(homes.get(p % homes.size())))))
            .toList();
    return Rdds.zip(withWishes(sequence(wishes)), elements, (number, made) -> made);
  }

  /** Asks again at the next use, since executors may have come or gone. */
  synchronized void forget() {
    executors = List.of();
  }

  private synchronized List<String> executors() {
    if (executors.isEmpty()) {
      executors =
          Arrays.stream(context.env().blockManager().master().getStorageStatus())
              .map(StorageStatus::blockManagerId)
              .filter(id -> !id.isDriver())
              .map(id -> new ExecutorCacheTaskLocation(id.host(), id.executorId()).toString())
              .sorted()
              .toList();
    }
    return executors;
  }

  /** By reflection, since Scala 2.12 and 2.13 mean different types by a sequence. */
  @SuppressWarnings("unchecked")
  private RDD<Integer> withWishes(Object wishes) {
    Method makeRdd =
        Arrays.stream(SparkContext.class.getMethods())
            .filter(method -> method.getName().equals("makeRDD") && method.getParameterCount() == 2)
            .findAny()
            .orElseThrow();
    try {
      return (RDD<Integer>) makeRdd.invoke(context, wishes, Rdds.tag());
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException("Spark does not place partitions", failure);
    }
  }

  private static Object sequence(List<?> elements) {
    return JavaConverters.asScalaIterator(elements.iterator()).toList();
  }
}
