package shatter.jobs.python;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import shatter.api.EigenOptions;
import shatter.api.Eigensolver;
import shatter.api.InputMatrix;
import shatter.api.MatrixResult;
import shatter.api.Result;
import shatter.api.ToleranceNotMetException;
import shatter.formats.storage.StorageFailure;
import shatter.jobs.result.Report;

/**
 * One call of the library, on a thread of its own, so that Python stays free to draw progress and
 * to hear Ctrl-C. That thread inherits the job group of the one that starts it.
 */
public final class Call {
  /** Rises whenever Python and these classes change what they say to each other. */
  private static final int PROTOCOL = 3;

  /** A task's result stands on the driver as bytes that came in, joined, and as tiles. */
  private static final int COPIES_IN_TRANSIT = 3;

  private final SparkSession spark;
  private final Path folder;
  private final long room;
  private final Report reply = new Report();
  private volatile String progress = "0 0 starting";
  private volatile boolean computing;
  private volatile @Nullable Thread thread;
  private volatile @Nullable Exported exported;

  /**
   * Prepares a call.
   *
   * @param folder Python's, on this machine, which takes the arrays of the result
   * @param room the bytes of matrices that Python can take
   */
  public Call(SparkSession spark, String folder, long room) {
    this.room = room;
    this.spark = spark;
    this.folder = Path.of(folder);
  }

  /** Python refuses a jar that speaks another protocol than it does. */
  public static int protocol() {
    return PROTOCOL;
  }

  /** Where the inputs are made. */
  public Uploads uploads() {
    return new Uploads(JavaSparkContext.fromSparkContext(spark.sparkContext()));
  }

  /**
   * Begins the operation.
   *
   * @param target the path for {@code save}
   * @param matrices what becomes of the result's: keep them cached, gather them into the folder, or
   *     drop them
   */
  public void start(
      String operation,
      List<InputMatrix> inputs,
      EigenOptions options,
      String target,
      String matrices) {
    EigenOptions heard =
        options.withProgress(
            (stage, found, size) -> {
              progress = found + " " + size + " " + stage;
              computing |= stage.equals(operation);
            });
    Thread worker =
        new Thread(
            () -> run(() -> perform(operation, inputs, heard, target), matrices), "shatter-python");
    worker.setDaemon(true);
    thread = worker;
    worker.start();
  }

  private Result perform(
      String operation, List<InputMatrix> inputs, EigenOptions options, String target) {
    Eigensolver solver = Eigensolver.on(spark);
    InputMatrix a = inputs.get(0);
    InputMatrix b = inputs.get(inputs.size() - 1);
    boolean pencil = inputs.size() == 2;
    return switch (operation) {
      case "eig" -> pencil ? solver.solve(a, b, options) : solver.solve(a, options);
      case "eigvals" -> pencil ? solver.eigenvalues(a, b, options) : solver.eigenvalues(a, options);
      case "count" -> pencil ? solver.count(a, b, options) : solver.count(a, options);
      case "schur" -> solver.schur(a, options);
      case "svd" -> solver.svd(a, options);
      case "pseudospectrum" -> solver.pseudospectrum(a, options);
      case "multiply" -> solver.multiply(a, b, options);
      case "inverse" -> solver.inverse(a, options);
      case "sign" -> solver.sign(a, options);
      case "rurv" -> solver.rurv(a, options);
      case "load" -> solver.load(a, options);
      case "save" -> {
        try (MatrixResult loaded = solver.load(a, options)) {
          loaded.matrix().write(target);
          yield loaded;
        }
      }
      default -> throw new IllegalArgumentException("there is no operation " + operation);
    };
  }

  private void run(Supplier<Result> operation, String matrices) {
    try {
      try {
        export(operation.get(), "", matrices);
      } catch (ToleranceNotMetException miss) {
        String shortfall = String.valueOf(miss.getMessage());
        reply.put("shortfall", shortfall);
        if (miss.best().isPresent()) {
          export(miss.best().get(), shortfall, matrices);
        }
      }
    } catch (Throwable failure) { // Whatever it is, Python must hear of it.
      close();
      reply
          .put("failure", kindOf(failure))
          .put("message", String.valueOf(failure.getMessage()))
          .put("trace", ExceptionUtils.getStackTrace(failure));
    }
  }

  private String kindOf(Throwable failure) {
    if (isOutOfMemory(failure)) {
      return "memory";
    }
    if (failure instanceof IllegalArgumentException) {
      // What is refused only once it has been read is refused for its numbers, such as singularity.
      return computing ? "numerical" : "input";
    }
    if (failure instanceof CancellationException) {
      return "cancelled";
    }
    return failure instanceof StorageFailure ? "storage" : "other";
  }

  private static boolean isOutOfMemory(Throwable failure) {
    return ExceptionUtils.indexOfType(failure, OutOfMemoryError.class) >= 0;
  }

  private void export(Result result, String shortfall, String matrices) throws IOException {
    Exported parts = new Exported(result);
    exported = parts;
    if (matrices.equals("drop")) {
      parts.close();
    }
    reply.put("result", parts.describe(folder, shortfall));
    if (matrices.equals("gather")) {
      progress = "0 0 gather";
      Optional<String> obstacle = gather(parts);
      if (obstacle.isPresent()) {
        reply.put("ungathered", obstacle.get());
      } else {
        close();
      }
    }
  }

  /** Gathers the matrices, or says why they are too large for that. Their tiles stay cached. */
  private Optional<String> gather(Exported parts) throws IOException {
    String size =
        String.format(Locale.ROOT, "the result's matrices take %,.1f MB", parts.bytes() / 1e6);
    if (parts.bytes() > room) {
      return Optional.of(size + ", more than the driver's machine has in memory or free in TMPDIR");
    }
    String heap = size + ", too much for spark.driver.memory";
    if (COPIES_IN_TRANSIT * parts.partitionBytes() > Runtime.getRuntime().maxMemory()) {
      return Optional.of(heap);
    }
    try {
      parts.gather(folder);
      return Optional.empty();
    } catch (Exception | OutOfMemoryError failure) { // Spark does not declare its own exception.
      if (String.valueOf(failure.getMessage()).contains("spark.driver.maxResultSize")) {
        return Optional.of(size + ", too much for spark.driver.maxResultSize");
      }
      if (isOutOfMemory(failure)) {
        return Optional.of(heap);
      }
      throw failure;
    }
  }

  /**
   * The eigenvalues found, their total and the stage, between spaces; empty once the call has
   * ended.
   */
  public String poll() {
    Thread worker = thread;
    return worker != null && worker.isAlive() ? progress : "";
  }

  /** How the call ended, as JSON. */
  public String reply() {
    return reply.toJson();
  }

  /** A matrix of the result that was not gathered. */
  public Dataset<Row> frame(String name) {
    return Objects.requireNonNull(exported).matrix(name).toDataFrame();
  }

  /** Cancels the call's jobs. It has ended when {@link #poll} says so. */
  public void cancel() {
    Thread worker = thread;
    if (worker != null) {
      worker.interrupt();
    }
  }

  /** Frees the result's matrices. */
  public void close() {
    Exported parts = exported;
    if (parts != null) {
      parts.close();
    }
  }
}
