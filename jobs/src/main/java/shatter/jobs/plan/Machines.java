package shatter.jobs.plan;

import shatter.blockmatrix.distributed.Allocation;
import shatter.blockmatrix.distributed.Resources;
import shatter.driver.run.Overhead;

/**
 * A cluster of equal machines, and its division into executors.
 *
 * @param cores of one machine
 * @param memoryGib of one machine, as far as Spark may use it
 * @param gigaflops one core's rate of multiplication
 */
public record Machines(int count, int cores, int memoryGib, double gigaflops) {
  /**
   * The rest is for OpenBLAS's buffers, working copies, LAPACK's copies of a leaf, and the JVM
   * itself.
   */
  private static final double HEAP_SHARE = 0.7;

  /** A larger executor has longer pauses, and more to lose. */
  private static final int MOST_EXECUTOR_CORES = 8;

  private static final long MIB = 1 << 20;

  /** As many machines of this kind as keep so many bytes in memory. */
  public Machines enoughFor(double bytes) {
    double needed = Math.ceil(bytes / cacheBytes() * count);
    return new Machines((int) Math.min(1e6, Math.max(1, needed)), cores, memoryGib, gigaflops);
  }

  int executorCores() {
    return cores / executorsEach();
  }

  int taskThreads() {
    return Allocation.taskThreads(executorCores(), allCores());
  }

  int allCores() {
    return Math.multiplyExact(executors(), executorCores());
  }

  int executors() {
    return Math.multiplyExact(count, executorsEach());
  }

  private int executorsEach() {
    return (cores + MOST_EXECUTOR_CORES - 1) / MOST_EXECUTOR_CORES;
  }

  long heapMib() {
    return (long) (HEAP_SHARE * executorMib());
  }

  long overheadMib() {
    return executorMib() - heapMib();
  }

  Overhead executor() {
    return new Overhead(
        executorCores(), executorCores() / taskThreads(), heapMib() * MIB, overheadMib() * MIB);
  }

  private long executorMib() {
    return 1024L * memoryGib / executorsEach();
  }

  /** What all executors together can cache. */
  double cacheBytes() {
    return Resources.CACHE_SHARE * heapMib() * MIB * executors();
  }

  /** What the job will find when it starts on them. */
  public Resources resources() {
    int tasksEach = executorCores() / taskThreads();
    return new Resources(executors() * tasksEach, heapMib() * MIB / tasksEach);
  }
}
