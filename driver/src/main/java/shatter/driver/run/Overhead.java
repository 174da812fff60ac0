package shatter.driver.run;

import java.util.Optional;
import org.apache.spark.SparkConf;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.distributed.Resources;
import shatter.blockmatrix.kernel.Multiplication;
import shatter.blockmatrix.kernel.WorkingMemory;
import shatter.driver.verdict.Text;

/**
 * An executor on YARN or Kubernetes, which kill it if it passes its heap and its overhead together.
 *
 * @param tasks those that it runs at once
 */
public record Overhead(int cores, int tasks, long heapBytes, long overheadBytes) {
  private static final String SETTING = "spark.executor.memoryOverhead";

  /** LAPACK's copy of a complex leaf, its eigenvectors and its work space, for each entry. */
  private static final int LEAF_BYTES = 48;

  /** Classes, compiled code, stacks and network buffers. */
  private static final long JVM_BYTES = 256L << 20;

  /** Of the tiles: one matrix, which may be complex where the input is real. */
  private static final double WORKING_SHARE = 2 / Resources.LIVE_COPIES;

  /** Of the heap: the copies that wait for a task, and those that tasks are changing. */
  private static final double MOST_WORKING = WorkingMemory.SHARE + 1.0 / Resources.PIECES_IN_A_HEAP;

  /** Nothing where no cluster manager holds an executor to a limit. */
  static Optional<Overhead> of(SparkConf conf) {
    String master = conf.get("spark.master");
    if (!master.equals("yarn") && !master.startsWith("k8s:")) {
      return Optional.empty();
    }
    int cores = conf.getInt("spark.executor.cores", 1);
    long heap = conf.getSizeAsMb("spark.executor.memory", "1g");
    double usual =
        master.equals("yarn") ? 0.1 : conf.getDouble("spark.kubernetes.memoryOverheadFactor", 0.1);
    long byFactor =
        Math.max(
            (long) (heap * conf.getDouble(SETTING + "Factor", usual)),
            conf.getSizeAsMb("spark.executor.minMemoryOverhead", "384m"));
    return Optional.of(
        new Overhead(
            cores,
            Math.max(1, cores / conf.getInt("spark.task.cpus", 1)),
            heap << 20,
            conf.getSizeAsMb(SETTING, byFactor + "m") << 20));
  }

  /**
   * What the executor needs outside its heap: buffers for each core, a leaf for each task, and the
   * working copies of inversions.
   *
   * @param tileBytes what the operation keeps in one executor
   * @param leafSize the rows of the largest matrix that a task hands to LAPACK
   */
  public double needed(double tileBytes, int leafSize) {
    // A small matrix touches only the start of the buffers.
    return JVM_BYTES
        + Math.min((double) cores * Multiplication.WORKSPACE_BYTES, tileBytes)
        + (double) tasks * LEAF_BYTES * leafSize * leafSize
        + Math.min(WORKING_SHARE * tileBytes, MOST_WORKING * (double) heapBytes);
  }

  /**
   * A note if the overhead is too small, but the executor lives while its heap has room to spare.
   *
   * @param tileBytes what the operation keeps in one executor
   * @param leafSize the rows of the largest matrix that a task hands to LAPACK
   * @throws BadInputException if the tiles leave no such room
   */
  Optional<String> check(double tileBytes, int leafSize) {
    double needed = needed(tileBytes, leafSize);
    if (needed <= overheadBytes) {
      return Optional.empty();
    }
    String shortage =
        Text.format(
            "an executor of %d cores needs up to %s outside its heap and has %s, so the cluster"
                + " manager may kill it; pass --conf %s=%dm",
            cores,
            Text.bytes(needed),
            Text.bytes((double) overheadBytes),
            SETTING,
            (long) Math.ceil(needed / (1 << 20)));
    // With garbage and parts in transit, tiles take the heap of twice their size.
    if (Math.min((double) heapBytes, 2 * tileBytes) + needed > heapBytes + overheadBytes) {
      throw new BadInputException(shortage);
    }
    return Optional.of(shortage);
  }
}
