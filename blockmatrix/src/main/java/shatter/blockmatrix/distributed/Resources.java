package shatter.blockmatrix.distributed;

import java.util.OptionalInt;
import java.util.function.Consumer;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import shatter.blockmatrix.Dense;

/**
 * What a cluster offers, and the default tiling and leaf size that follow from it.
 *
 * @param cores how many tasks run at once when all executors that were asked for have come
 * @param taskHeapBytes one task's share of its executor's heap
 * @param fewestCores what even a small matrix is laid out for
 * @param mostCores what the largest is laid out for; more only under dynamic allocation
 */
public record Resources(int cores, long taskHeapBytes, int fewestCores, int mostCores) {
  /** The most copies of the matrix that a solve holds at once. */
  public static final double LIVE_COPIES = 8;

  /** Spark's default for the share of a heap that can hold cached data. */
  public static final double CACHE_SHARE = 0.6;

  /**
   * Beside a full cache, a task holds a piece read back from disk, the next one, and panels of two
   * factors.
   */
  public static final int PIECES_IN_A_HEAP = 16;

  /** From this many grid columns on, launching tasks takes longer than their arithmetic. */
  private static final int WIDE = 16;

  /**
   * No block or record may pass 2 GiB, so a piece has at most the entries of 1.5 GiB of complex
   * numbers. That holds for a real input too, whose eigenvectors and noise are complex. An executor
   * with a larger share holds several pieces.
   */
  private static final long MOST_PIECE_ENTRIES = (3L << 29) / (2 * Double.BYTES);

  /** LAPACK's complex eigensolver needs the leaf in one buffer of under 2 GiB. */
  public static final int LARGEST_LEAF = 11_000;

  /**
   * A site's limit for dynamic allocation can be far above what its cluster has. So beyond this
   * many cores, a job counts only on those that would each get {@link #ENTRIES_A_CORE}.
   */
  private static final int LIKELY_CORES = 64;

  private static final long ENTRIES_A_CORE = 2048 * 2048;

  /** Keeps the number of a partition within an integer. */
  private static final long MOST_PARTITIONS = 1 << 30;

  /** A cluster of a fixed size. */
  public Resources(int cores, long taskHeapBytes) {
    this(cores, taskHeapBytes, cores, cores);
  }

  /** As {@link #of(JavaSparkContext, Consumer)}, in silence. */
  public static Resources of(JavaSparkContext context) {
    return of(context, waiting -> {});
  }

  /**
   * What the application has asked for. Waits for the first executor, and a while for the others.
   *
   * @param progress hears what is being waited for
   * @throws NoExecutorException if none comes
   */
  public static Resources of(JavaSparkContext context, Consumer<String> progress) {
    SparkConf conf = context.getConf();
    if (!context.isLocal()) {
      return of(
          conf,
          RegisteredExecutors.await(context, progress),
          (long) context.sc().executorMemory() << 20);
    }
    int taskCpus = conf.getInt("spark.task.cpus", 1);
    boolean fixed = conf.contains("spark.default.parallelism");
    int threads = context.sc().taskScheduler().defaultParallelism();
    int running = fixed ? Runtime.getRuntime().availableProcessors() : threads;
    return new Resources(
        fixed ? threads : Math.max(1, threads / taskCpus),
        Runtime.getRuntime().maxMemory() / Math.max(1, running / taskCpus));
  }

  static Resources of(SparkConf conf, RegisteredExecutors present, long executorHeapBytes) {
    Allocation asked = Allocation.of(conf, present);
    int taskCpus = conf.getInt("spark.task.cpus", 1);
    int each = asked.tasks(asked.executorCores(), taskCpus);
    long heap = executorHeapBytes / each;
    if (conf.contains("spark.default.parallelism")) {
      return new Resources(conf.getInt("spark.default.parallelism", 1), heap);
    }
    if (!asked.dynamic()) {
      return new Resources(asked.tasks(Math.max(asked.cores(), present.cores()), taskCpus), heap);
    }
    int initial = Math.max(each, asked.tasks(asked.cores(), taskCpus));
    if (asked.mostCores() == Allocation.UNLIMITED) {
      return new Resources(initial, heap, initial, Allocation.UNLIMITED);
    }
    int most = Math.max(initial, asked.tasks(asked.mostCores(), taskCpus));
    return new Resources(most, heap, Math.max(initial, Math.min(LIKELY_CORES, most)), most);
  }

  /** One partition a core, or a multiple of that if a solve would spill or a piece be too large. */
  public Tiling tiling(
      int rows, int columns, boolean complex, OptionalInt blockSize, OptionalInt leafSize) {
    long busy = Math.max(fewestCores, Math.min(mostCores, (long) rows * columns / ENTRIES_A_CORE));
    double bytes = Dense.bytes(rows, columns, complex);
    boolean spills = LIVE_COPIES * bytes > CACHE_SHARE * busy * taskHeapBytes;
    double pieceBytes =
        Math.min(
            MOST_PIECE_ENTRIES * Dense.bytes(1, 1, complex),
            (double) taskHeapBytes / (spills ? PIECES_IN_A_HEAP : 1));
    long waves = (long) Math.max(1, Math.min(1 << 20, Math.ceil(bytes / pieceBytes / busy)));
    while (true) {
      int partitions = (int) Math.min(MOST_PARTITIONS, busy * waves);
      Tiling tiling = grid(partitions, Math.max(rows, columns), blockSize, leafSize);
      // Tiles are dealt whole, and a thin matrix uses few grid columns, so the average can mislead.
      Layout layout = tiling.layout(rows, columns);
      long piece = layout.largestPiece();
      if (piece <= MOST_PIECE_ENTRIES
          || piece <= (long) layout.rows().edge() * layout.columns().edge()
          || partitions == MOST_PARTITIONS) {
        return tiling;
      }
      waves += 1 + waves / 8;
    }
  }

  private static Tiling grid(
      int partitions, int size, OptionalInt blockSize, OptionalInt leafSize) {
    int gridRows = gridRows(partitions);
    int gridColumns = partitions / gridRows;
    int edge = blockSize.orElse(defaultBlockSize(size, gridRows, gridColumns));
    if (blockSize.isEmpty() && leafSize.orElse(1) > 1) {
      edge = Math.min(edge, leafSize.getAsInt());
    }
    return new Tiling(edge, gridRows, gridColumns);
  }

  /**
   * The squarest grid, which shuffles least. Up to three partitions stand in one row, where pivots
   * need no tournament. A count with no fitting divisor leaves a few cores to other subproblems.
   */
  private static int gridRows(int partitions) {
    int root = (int) Math.sqrt(partitions);
    for (int rows = root; 2 * rows > root; rows--) {
      if (partitions % rows == 0 && (rows > 1 || partitions < 4)) {
        return rows;
      }
    }
    return root;
  }

  /**
   * Small tiles spread the pivot search thin; large ones mean fewer passes over the matrix, and
   * fewer tasks. A single row inverts two tiles a step, and smaller ones share its triangles more
   * evenly. The limit for wide grids is from the model in docs/scaling.md.
   */
  private static int defaultBlockSize(int size, int gridRows, int gridColumns) {
    if (gridRows == 1) {
      return Math.max(256, Math.min(512, Tiling.ceilDiv(size, 1024L * gridColumns) * 128));
    }
    int edge =
        gridColumns < WIDE
            ? Math.min(1024, size / (4 * gridColumns))
            : Math.min(2048, size / gridColumns);
    return Math.max(256, edge / 128 * 128);
  }

  /** The largest leaf that fits a task and still leaves every core one of its own. */
  public int leafSize(int size) {
    // A complex leaf, its eigenvectors and their copies in transit take about 128 n² bytes.
    int fits = (int) Math.min(4096, Math.sqrt(taskHeapBytes / 128.0));
    int shared = (int) Math.max(1000, 1.2 * size / cores);
    return Math.min(fits, shared);
  }
}
