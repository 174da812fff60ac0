package shatter.blockmatrix.distributed;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Fill;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Space;
import shatter.blockmatrix.Window;

/**
 * The matrices of one run on one Spark context. Each is cached, spills to disk when it must, and
 * has no lineage, so a step is as cheap to schedule after ten thousand others as at the start.
 * Closing frees whatever is still cached. Steps may run from many threads at once.
 */
public final class Cluster implements Space, AutoCloseable {
  /** Whether Spark may run a task twice at once. */
  final boolean speculative;

  private final JavaSparkContext context;
  private final Tiling tiling;
  private final PreferredLocations locations;
  private final Map<Integer, RDD<Piece>> cached = new ConcurrentHashMap<>();

  public Cluster(JavaSparkContext context, Tiling tiling) {
    this.context = context;
    this.tiling = tiling;
    locations = new PreferredLocations(context.sc(), tiling);
    speculative = context.sc().conf().getBoolean("spark.speculation", false);
  }

  public JavaSparkContext context() {
    return context;
  }

  public Tiling tiling() {
    return tiling;
  }

  @Override
  public boolean isDistributed() {
    return true;
  }

  @Override
  public int blockSize() {
    return tiling.blockSize();
  }

  @Override
  public DistributedMatrix generate(int rows, int columns, boolean complex, Fill fill) {
    return generate(tiling.layout(rows, columns), complex, fill);
  }

  /**
   * A matrix whose entries are cheaper to make in the windows of another layout. They are shuffled
   * once to where the tiling wants them, and until then are cached too.
   */
  public DistributedMatrix generateThrough(Layout first, boolean complex, Fill fill) {
    try (DistributedMatrix made = generate(first, complex, fill)) {
      return dealt(made.stored());
    }
  }

  private DistributedMatrix generate(Layout layout, boolean complex, Fill fill) {
    return matrix(
        layout, List.of(), (task, inputs) -> inField(fill.fill(layout.window(task)), complex));
  }

  /**
   * Caches pieces that were made elsewhere. Partition p holds one: that of the layout's window p.
   * The caller frees the shuffles that led to them.
   */
  public DistributedMatrix adopt(int rows, int columns, boolean complex, JavaRDD<Dense> pieces) {
    Layout layout = tiling.layout(rows, columns);
    if (pieces.getNumPartitions() != layout.partitions()) {
      throw new IllegalArgumentException(layout + " needs " + layout.partitions() + " partitions");
    }
    RDD<Piece> summarized =
        Rdds.map(
            locations.applyTo(pieces.rdd()),
            (task, piece) ->
                List.of(Piece.summarized(inField(piece.next(), complex), layout.window(task)))
                    .iterator());
    return new DistributedMatrix(cache(layout, complex, summarized));
  }

  /** A copy of a matrix that is small enough to travel with a task. */
  public DistributedMatrix distribute(Dense matrix) {
    return (DistributedMatrix) copyOf(matrix);
  }

  @Override
  public DistributedMatrix assemble(int rows, int columns, List<Placement> placements) {
    Layout layout = tiling.layout(rows, columns);
    boolean complex = placements.stream().anyMatch(placed -> placed.matrix().isComplex());
    List<Need> needs = new ArrayList<>();
    List<Region> regions = new ArrayList<>();
    for (Placement placed : placements) {
      Region region =
          new Region(
              placed.row(), placed.column(), placed.matrix().rows(), placed.matrix().columns());
      regions.add(region);
      needs.add(
          Need.onGrid(stored(placed.matrix()), layout, task -> region.source(layout.window(task))));
    }
    return matrix(
        layout,
        needs,
        (task, inputs) -> {
          Window window = layout.window(task);
          Dense piece = Dense.zeros(window.rows().length, window.columns().length, complex);
          for (int i = 0; i < regions.size(); i++) {
            piece.paste(regions.get(i).places(window), inputs.whole(i));
          }
          return piece;
        });
  }

  /** The rectangle that a placed matrix covers. */
  private record Region(int row, int column, int rows, int columns) implements Serializable {
    /** Which of a window's places lie in it. */
    Window places(Window window) {
      return new Window(
          inside(window.rows(), row, rows), inside(window.columns(), column, columns));
    }

    /** Those places, as indices of the placed matrix. */
    Window source(Window window) {
      Window places = places(window);
      return new Window(
          Arrays.stream(places.rows()).map(i -> window.rows()[i] - row).toArray(),
          Arrays.stream(places.columns()).map(j -> window.columns()[j] - column).toArray());
    }

    private static int[] inside(int[] indices, int from, int count) {
      return IntStream.range(0, indices.length)
          .filter(i -> indices[i] >= from && indices[i] - from < count)
          .toArray();
    }
  }

  /** What the driver learns of a task's result. */
  private record Made(int rows, int columns, boolean complex, Serializable value)
      implements Serializable {}

  @Override
  @SuppressWarnings("unchecked")
  public <T extends Serializable> Outcome<T> inOneTask(Task<T> task, Matrix... inputs) {
    List<Need> needs = Arrays.stream(inputs).map(input -> Need.whole(stored(input))).toList();
    Exchange.Work<Piece> work =
        (number, in) -> {
          Outcome<T> outcome = task.run(in.wholes());
          Dense made = outcome.matrix().toDense();
          return new Piece(
              made, new Made(made.rows(), made.columns(), made.isComplex(), outcome.value()));
        };
    try (Stored result = store(Layout.whole(1, 1), false, needs, work)) {
      Made made = (Made) result.notes.get(0);
      Layout whole = Layout.whole(made.rows, made.columns);
      Stored shaped = new Stored(this, whole, made.complex, result.pieces, result.notes);
      return new Outcome<>(dealt(shaped), (T) made.value);
    }
  }

  /** The same entries in the layout that the tiling gives their shape. */
  DistributedMatrix dealt(Stored source) {
    Layout layout = tiling.layout(source.layout.rows().length(), source.layout.columns().length());
    return matrix(layout, List.of(Need.aligned(source, layout)), (task, inputs) -> inputs.whole(0));
  }

  /** One job that makes a matrix. */
  DistributedMatrix matrix(Layout layout, List<Need> needs, Exchange.Work<Dense> work) {
    Exchange.Work<Piece> summarized =
        (task, inputs) -> Piece.summarized(work.run(task, inputs), layout.window(task));
    Stored made = store(layout, false, needs, summarized);
    boolean complex = ((Piece.Summary) made.notes.get(0)).complex();
    return new DistributedMatrix(new Stored(this, layout, complex, made.pieces, made.notes));
  }

  /** One job that caches a piece for each partition of a layout, and brings back the notes. */
  Stored store(Layout layout, boolean complex, List<Need> needs, Exchange.Work<Piece> work) {
    try (Exchange exchange = new Exchange(context, locations, layout.partitions(), needs)) {
      return cache(layout, complex, exchange.results(work));
    }
  }

  /** One job whose small results go to the driver, in the order of the tasks. */
  <T extends Serializable> List<T> collect(
      int tasks, List<Need> needs, Class<T> type, Exchange.Work<T> work) {
    try (Exchange exchange = new Exchange(context, locations, tasks, needs)) {
      RDD<byte[]> results =
          exchange.results((task, inputs) -> Notes.encode(work.run(task, inputs)));
      return Rdds.collect(results, bytes -> bytes).stream()
          .map(bytes -> type.cast(Notes.decode(bytes)))
          .toList();
    }
  }

  Stored stored(Matrix matrix) {
    if (matrix instanceof DistributedMatrix distributed && distributed.cluster() == this) {
      return distributed.stored();
    }
    throw new IllegalArgumentException("the operands live in different places");
  }

  private Stored cache(Layout layout, boolean complex, RDD<Piece> pieces) {
    pieces.setName("Shatter tiles").persist(StorageLevel.MEMORY_AND_DISK()).localCheckpoint();
    cached.put(pieces.id(), pieces);
    boolean done = false;
    try {
      List<Object> notes =
          Rdds.collect(pieces, piece -> piece.note).stream().map(Notes::decode).toList();
      done = true;
      return new Stored(this, layout, complex, pieces, notes);
    } finally {
      if (!done) {
        free(pieces);
      }
    }
  }

  void free(RDD<Piece> pieces) {
    if (cached.remove(pieces.id()) != null && !context.sc().isStopped()) {
      // RDD.unpersist would warn, each time, that the pieces cannot be computed again.
      context.sc().unpersistRDD(pieces.id(), false);
    }
  }

  private static Dense inField(Dense piece, boolean complex) {
    if (piece.isComplex() && !complex) {
      throw new IllegalArgumentException("a complex piece was made for a real matrix");
    }
    return complex ? piece.withImaginaryPlane() : piece;
  }

  @Override
  public void close() {
    cached.values().forEach(this::free);
  }
}
