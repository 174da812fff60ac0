package shatter.formats.exchange;

import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Window;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.DistributedMatrix;
import shatter.blockmatrix.distributed.Layout;
import shatter.formats.storage.FormatException;
import shatter.formats.storage.StorageFailure;

/**
 * Builds a distributed matrix from entries that lie anywhere.
 *
 * <p>Every nonzero entry is shuffled once, and nothing reaches the driver. Entries for one place
 * are summed in the order of the source, so the bits do not depend on how it is cut. The shuffle is
 * freed before a method returns. The caller closes the result.
 */
public final class Assembly {
  private Assembly() {}

  /** Hands the entries of one element of an RDD to a sink. */
  @FunctionalInterface
  public interface Emitter<T> extends Serializable {
    void emit(T element, EntrySink sink) throws FormatException;
  }

  /** Opens one part of a file, in a task. */
  @FunctionalInterface
  public interface PartReader extends Serializable {
    EntryCursor open(int part) throws IOException;
  }

  /** Whether a source may give one place more than once. If not, its order need not be kept. */
  public enum Places {
    DISTINCT,
    REPEATED
  }

  /** Opens the part that one partition of an RDD stands for, in a task. */
  @FunctionalInterface
  public interface Opener<T> extends Serializable {
    EntryCursor open(int part, Iterator<T> elements) throws IOException;
  }

  /**
   * The sum of the entries that the elements stand for; zero elsewhere.
   *
   * @param name what to call the source in a message
   * @throws BadInputException if an entry lies outside the shape or is not finite
   */
  public static <T> DistributedMatrix fromElements(
      Cluster cluster, Shape shape, String name, JavaRDD<T> source, Emitter<T> emitter) {
    try {
      return Finiteness.require(
          assemble(cluster, shape, Places.REPEATED, source, oneByOne(emitter)));
    } catch (FormatException e) {
      throw e.in(name);
    }
  }

  static <T> Opener<T> oneByOne(Emitter<T> emitter) {
    return (part, elements) ->
        sink -> {
          boolean more = elements.hasNext();
          if (more) {
            emitter.emit(elements.next(), sink);
          }
          return more;
        };
  }

  /** As {@link #fromElements}, for blocks of any size and place. */
  public static DistributedMatrix fromBlocks(
      Cluster cluster, Shape shape, String name, JavaRDD<Block> blocks) {
    return fromElements(cluster, shape, name, blocks, Block::emit);
  }

  /** A matrix whose file is read in the given number of parts, one task each. */
  public static StoredMatrix ofParts(Shape shape, Places places, int parts, PartReader reader) {
    return new StoredMatrix(
        shape,
        cluster -> {
          JavaRDD<Integer> tasks = cluster.context().parallelize(List.of(), parts);
          return assemble(cluster, shape, places, tasks, (part, none) -> reader.open(part));
        });
  }

  /** A matrix with one part for each partition of the source. */
  public static <T> StoredMatrix ofPartitions(
      Shape shape, Places places, JavaRDD<T> source, Opener<T> opener) {
    return new StoredMatrix(shape, cluster -> assemble(cluster, shape, places, source, opener));
  }

  private static <T> DistributedMatrix assemble(
      Cluster cluster, Shape shape, Places places, JavaRDD<T> source, Opener<T> opener)
      throws FormatException {
    Layout layout = cluster.tiling().layout(shape.rows(), shape.columns());
    Faults faults = new Faults(cluster.context());
    JavaPairRDD<Batch.Address, Batch> batches =
        source.mapPartitionsToPair(
            elements -> {
              int part = TaskContext.getPartitionId();
              Batches stream = new Batches(new Router(shape, layout, part), faults, part);
              stream.start(() -> opener.open(part, elements));
              return stream;
            });
    Batch.Route route = new Batch.Route(layout.partitions());
    JavaPairRDD<Batch.Address, Batch> delivered =
        places == Places.REPEATED
            ? batches.repartitionAndSortWithinPartitions(route, route)
            : batches.partitionBy(route);
    try {
      JavaRDD<Dense> pieces =
          delivered
              .values()
              .mapPartitionsWithIndex(
                  (p, arrived) ->
                      List.of(sum(arrived, layout.window(p), shape.complex(), faults)).iterator(),
                  false);
      return faults.vouchFor(cluster.adopt(shape.rows(), shape.columns(), shape.complex(), pieces));
    } finally {
      // Spark also frees the source's own shuffles, unless it meets a persisted RDD on the way.
      batches.cache();
      delivered.rdd().cleanShuffleDependencies(true);
      batches.unpersist(false);
    }
  }

  private static Dense sum(Iterator<Batch> batches, Window window, boolean complex, Faults faults) {
    int height = window.rows().length;
    Dense piece = Dense.zeros(height, window.columns().length, complex);
    long[] given = new long[piece.re().length / Long.SIZE + 1];
    long[] implied = new long[given.length];
    while (batches.hasNext()) {
      add(batches.next(), piece.re(), piece.im(), given, implied);
    }
    Arrays.setAll(implied, k -> implied[k] & given[k]);
    int clash = BitSet.valueOf(implied).nextSetBit(0);
    if (clash >= 0) {
      long row = window.rows()[clash % height] + 1L;
      long column = window.columns()[clash / height] + 1L;
      String reason =
          "the matrix is said to have a symmetry, so the file should hold one triangle, but it gives both ("
              + row
              + ", "
              + column
              + ") and ("
              + column
              + ", "
              + row
              + "); if it holds the whole matrix, declare it general, or give --symmetric=false";
      // After any fault of the parts, whose orders are their numbers.
      faults.report(column << 32 | row, new FormatException(reason));
    }
    return piece;
  }

  /** Adds a batch to the planes, and sets a bit for each place that it gives or implies. */
  private static void add(Batch batch, double[] re, double[] im, long[] given, long[] implied) {
    for (int k = 0; k < batch.size; k++) {
      int offset = batch.offset(k);
      int at = offset < 0 ? ~offset : offset;
      (offset < 0 ? implied : given)[at >>> 6] |= 1L << at;
      re[at] = plus(re[at], batch.re(k));
      if (im.length > 0) {
        im[at] = plus(im[at], batch.im(k));
      }
    }
  }

  /**
   * A sum that keeps the sign of a lone negative zero. It asks about the term first, as the sum may
   * be a cache miss away.
   */
  private static double plus(double sum, double term) {
    return term == 0 && sum == 0 ? term : sum + term;
  }

  /** The batches of one part, read as the shuffle asks for them. A fault ends them early. */
  private static final class Batches implements Iterator<Tuple2<Batch.Address, Batch>> {
    private final Router router;
    private final Faults faults;
    private final int part;
    private @Nullable EntryCursor cursor;

    interface Start {
      EntryCursor open() throws IOException;
    }

    Batches(Router router, Faults faults, int part) {
      this.router = router;
      this.faults = faults;
      this.part = part;
    }

    void start(Start start) {
      try {
        EntryCursor opened = start.open();
        TaskCompletionListener closer =
            task -> {
              try {
                opened.close();
              } catch (IOException e) {
                throw new StorageFailure(e);
              }
            };
        TaskContext.get().addTaskCompletionListener(closer);
        cursor = opened;
      } catch (IOException e) {
        faults.report(part, e);
      }
    }

    @Override
    public boolean hasNext() {
      try {
        while (cursor != null && router.ready().isEmpty()) {
          if (!cursor.advance(router)) {
            cursor = null;
            router.flush();
          }
        }
      } catch (IOException e) {
        cursor = null;
        faults.report(part, e);
      }
      return !router.ready().isEmpty();
    }

    @Override
    public Tuple2<Batch.Address, Batch> next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      return router.ready().remove();
    }
  }
}
