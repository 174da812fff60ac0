package shatter.blockmatrix.distributed;

import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.RDDBlockId;
import shatter.blockmatrix.Dense;

/**
 * A matrix's cached pieces, for tasks that run in the JVM that holds them all. Such tasks read what
 * they need where it lies, so nothing is shuffled.
 */
final class Neighbours implements Serializable {
  private static final long serialVersionUID = 1L;

  private final RDD<Piece> pieces;
  private final Partition[] partitions;

  Neighbours(Stored matrix) {
    pieces = matrix.pieces;
    partitions = pieces.partitions();
  }

  /** Whether the tasks of a step can read these matrices in place. */
  static boolean canShare(SparkContext context, List<Stored> sources) {
    // A user who sets the parallelism of a local run is trying out a cluster's grid, and gets that
    // cluster's shuffles too.
    if (!context.isLocal() || context.conf().contains("spark.default.parallelism")) {
      return false;
    }
    // A spilled piece would be read whole by each task that needs a part of it. So the sources must
    // be in memory, and leave room there for a result of their size.
    DoubleSummaryStatistics bytes =
        sources.stream().distinct().mapToDouble(Neighbours::bytes).summaryStatistics();
    return bytes.getSum() + bytes.getMax() <= context.env().memoryManager().maxOnHeapStorageMemory()
        && sources.stream().allMatch(Neighbours::inMemory);
  }

  private static double bytes(Stored matrix) {
    return Dense.bytes(
        matrix.layout.rows().length(), matrix.layout.columns().length(), matrix.complex);
  }

  private static boolean inMemory(Stored matrix) {
    RDD<Piece> pieces = matrix.pieces;
    return Arrays.stream(pieces.partitions())
        .map(partition -> new RDDBlockId(pieces.id(), partition.index()))
        .allMatch(pieces.context().env().blockManager().memoryStore()::contains);
  }

  /** Gives a task all that a route brings it. */
  void deliver(Route route, Inbox inbox) {
    for (Partition partition : partitions) {
      inbox.takeFrom(route, partition.index(), () -> read(partition));
    }
  }

  private Piece read(Partition partition) {
    return Rdds.only(pieces.iterator(partition, TaskContext.get()));
  }
}
