package shatter.blockmatrix.distributed;

import java.io.Serializable;
import java.util.Arrays;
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

  /**
   * Whether tasks share one JVM. A user who sets the parallelism there is trying out the grid of a
   * cluster, and gets that cluster's shuffles too.
   */
  static boolean exist(SparkContext context) {
    return context.isLocal() && !context.conf().contains("spark.default.parallelism");
  }

  /**
   * A spilled piece would be read whole by each task that needs a part; a shuffle reads it once.
   */
  static boolean inMemory(Stored matrix) {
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

  private Dense read(Partition partition) {
    return Rdds.only(pieces.iterator(partition, TaskContext.get())).entries;
  }
}
