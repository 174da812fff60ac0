package shatter.jobs.python;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.apache.spark.mllib.linalg.DenseMatrix;
import org.apache.spark.mllib.linalg.distributed.BlockMatrix;
import shatter.api.EigenResult;
import shatter.api.Eigenvalue;
import shatter.api.MatrixResult;
import shatter.api.PreciseEigenvalue;
import shatter.api.PseudospectrumResult;
import shatter.api.Result;
import shatter.api.ResultMatrix;
import shatter.api.RurvResult;
import shatter.api.SchurResult;
import shatter.api.SvdResult;
import shatter.api.ValuesResult;
import shatter.driver.run.EigenRequest;
import shatter.driver.verdict.Figures;

/**
 * A result taken apart for Python: words for JSON, and numbers in files of little-endian doubles.
 */
final class Exported {
  private final Result result;
  private final Map<String, ResultMatrix> matrices = new LinkedHashMap<>();
  private final Map<String, double[]> arrays = new LinkedHashMap<>();

  private volatile boolean open = true;

  Exported(Result result) {
    this.result = result;
    if (result instanceof ValuesResult found) {
      arrays.put("values", table(found.values()));
    }
    if (result instanceof EigenResult pairs) {
      arrays.put("unperturbed", table(pairs.unperturbedValues()));
      putTerms("vectors", pairs.vectorTerms());
      putTerms("left", pairs.leftVectorTerms());
    } else if (result instanceof SchurResult form) {
      arrays.put("values", table(form.values()));
      matrices.putAll(Map.of("t", form.t(), "q", form.q()));
    } else if (result instanceof SvdResult svd) {
      arrays.put("s", svd.values());
      matrices.putAll(Map.of("u", svd.u(), "v", svd.v()));
    } else if (result instanceof RurvResult factors) {
      matrices.putAll(Map.of("u", factors.u(), "r", factors.r(), "v", factors.v()));
    } else if (result instanceof MatrixResult one) {
      matrices.put("matrix", one.matrix());
    } else if (result instanceof PseudospectrumResult sampled) {
      arrays.putAll(
          Map.of("x", sampled.x(), "y", sampled.y(), "sigma", Pictures.sigma(sampled).re()));
    }
  }

  private void putTerms(String name, List<ResultMatrix> terms) {
    for (int k = 0; k < terms.size(); k++) {
      matrices.put(EigenRequest.term(name, k), terms.get(k));
    }
  }

  /** The parts of each long eigenvalue as text, and its error. */
  private List<List<String>> precise() {
    List<PreciseEigenvalue> values =
        result instanceof ValuesResult found ? found.preciseValues() : List.of();
    return values.stream()
        .map(
            one ->
                List.of(
                    one.real().toString(),
                    one.imag().toString(),
                    Double.toString(one.errorEstimate())))
        .toList();
  }

  private static double[] table(List<Eigenvalue> values) {
    return values.stream()
        .flatMapToDouble(
            one -> DoubleStream.of(one.real(), one.imag(), one.condition(), one.errorEstimate()))
        .toArray();
  }

  /** Writes the short arrays, and returns all else but the matrices' entries. */
  Figures describe(Path folder, String shortfall) throws IOException {
    for (Map.Entry<String, double[]> array : arrays.entrySet()) {
      try (OutputStream out = Files.newOutputStream(folder.resolve(array.getKey()))) {
        write(out, array.getValue());
      }
    }
    Map<String, Object> shapes = new LinkedHashMap<>();
    if (open) {
      matrices.forEach(
          (name, matrix) ->
              shapes.put(name, List.of(matrix.rows(), matrix.columns(), matrix.isComplex())));
    }
    return new Figures()
        .put("summary", result.summary())
        .put("warnings", result.warnings())
        .put("notes", result.notes())
        .put("labels", result.labels())
        .put("report", result.report())
        .put("page", Pictures.page(result, shortfall))
        .put("precise", precise())
        .put("arrays", List.copyOf(arrays.keySet()))
        .put("matrices", shapes);
  }

  /** The size of all the matrices. */
  long bytes() {
    return matrices.values().stream()
        .mapToLong(matrix -> planeBytes(matrix) * (matrix.isComplex() ? 2 : 1))
        .sum();
  }

  /** About the most that {@link #gather} holds at a time. */
  long partitionBytes() {
    return matrices.values().stream()
        .filter(matrix -> matrix.columns() > 0)
        .mapToLong(
            matrix ->
                planeBytes(matrix) / matrix.realPart().toBlockMatrix().blocks().getNumPartitions())
        .max()
        .orElse(0);
  }

  private static long planeBytes(ResultMatrix matrix) {
    return Double.BYTES * matrix.rows() * matrix.columns();
  }

  /**
   * Writes each plane of each matrix, a partition at a time. A tile is its row, column, height and
   * width, and then its columns.
   */
  void gather(Path folder) throws IOException {
    for (Map.Entry<String, ResultMatrix> named : matrices.entrySet()) {
      ResultMatrix matrix = named.getValue();
      writeTiles(matrix.realPart(), folder.resolve(named.getKey() + ".real"));
      if (matrix.isComplex()) {
        writeTiles(matrix.imaginaryPart(), folder.resolve(named.getKey() + ".imag"));
      }
    }
  }

  private static void writeTiles(ResultMatrix plane, Path file) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      if (plane.columns() == 0) {
        return;
      }
      BlockMatrix blocks = plane.toBlockMatrix();
      var tiles = blocks.blocks().toJavaRDD().toLocalIterator();
      while (tiles.hasNext()) {
        var tile = tiles.next();
        double row = (double) (int) tile._1()._1() * blocks.rowsPerBlock();
        double column = (double) (int) tile._1()._2() * blocks.colsPerBlock();
        write(out, row, column, tile._2().numRows(), tile._2().numCols());
        write(out, ((DenseMatrix) tile._2()).values());
      }
    }
  }

  private static void write(OutputStream out, double... numbers) throws IOException {
    int most = 1 << 16;
    ByteBuffer bytes =
        ByteBuffer.allocate(Double.BYTES * Math.min(most, numbers.length))
            .order(ByteOrder.LITTLE_ENDIAN);
    for (int at = 0; at < numbers.length; at += most) {
      int count = Math.min(most, numbers.length - at);
      bytes.asDoubleBuffer().put(numbers, at, count);
      out.write(bytes.array(), 0, Double.BYTES * count);
    }
  }

  ResultMatrix matrix(String name) {
    return Objects.requireNonNull(matrices.get(name), name);
  }

  void close() {
    result.close();
    open = false;
  }
}
