package shatter.api;

import breeze.linalg.DenseMatrix;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.mllib.linalg.distributed.BlockMatrix;
import org.apache.spark.mllib.linalg.distributed.CoordinateMatrix;
import org.apache.spark.mllib.linalg.distributed.IndexedRowMatrix;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.DistributedMatrix;
import shatter.driver.run.Input;
import shatter.driver.run.Source;
import shatter.formats.MatrixFiles;
import shatter.formats.ReadOptions;
import shatter.formats.exchange.Assembly;
import shatter.formats.exchange.Block;
import shatter.formats.exchange.Shape;
import shatter.formats.storage.FormatException;

/**
 * A matrix to work on. Immutable, and it holds nothing that must be freed: each call reads the
 * source anew, in one shuffle at most. Entries that the source lacks are zero, and those that it
 * gives twice are summed.
 *
 * <p>{@code of} refuses a matrix that is not square, and {@code ofAnyShape} takes it. An MLlib
 * matrix that was not told its size runs a job to find it.
 */
public final class InputMatrix {
  final Source source;

  private InputMatrix(Source source) {
    this.source = source;
  }

  private InputMatrix(Shape shape, Function<Cluster, DistributedMatrix> loader) {
    this(Input.of(shape, loader));
  }

  /**
   * Names a file in any format that the commands read. It is opened when a call needs it.
   *
   * @param path a Hadoop path that the executors can read
   * @return the matrix, of any shape
   */
  public static InputMatrix read(String path) {
    return read(path, Map.of());
  }

  /**
   * Names a file, and says how to read it.
   *
   * @param path a Hadoop path that the executors can read
   * @param options named as the commands' flags, such as {@code variable}, {@code input-format} or
   *     {@code symmetric} and {@code hermitian}, which are "true" or "false"
   * @return the matrix, of any shape
   */
  public static InputMatrix read(String path, Map<String, String> options) {
    return new InputMatrix(
        new Source.File(path, Refusals.published(() -> NamedOptions.parse(options))));
  }

  /**
   * Takes a table as its Parquet files would be read: a list of entries or of edges, indexed
   * vectors or arrays, or only numbers. A call runs its query twice, to find the size and to read
   * it.
   *
   * @param table whose nodes, if it is a list of edges, become the result's labels
   * @return the matrix, of any shape
   */
  public static InputMatrix ofTable(Dataset<Row> table) {
    return ofTable(table, Map.of());
  }

  /**
   * Takes a table, and says how to read it.
   *
   * @param table as for {@link #ofTable(Dataset)}
   * @param options as for {@link #read(String, Map)}, and {@code shape}, such as "3x4"
   * @return the matrix, of any shape
   */
  public static InputMatrix ofTable(Dataset<Row> table, Map<String, String> options) {
    return new InputMatrix(
        new Source.Frame(table, Refusals.published(() -> NamedOptions.parse(options))));
  }

  /**
   * Copies a matrix that is on the driver.
   *
   * @param matrix square, of {@code Double} or of {@code breeze.math.Complex}
   * @return the matrix, to solve
   */
  public static InputMatrix of(DenseMatrix<?> matrix) {
    return ofAnyShape(matrix).square();
  }

  /**
   * Copies a matrix that is on the driver.
   *
   * @param matrix of {@code Double} or of {@code breeze.math.Complex}
   * @return the matrix
   */
  public static InputMatrix ofAnyShape(DenseMatrix<?> matrix) {
    Dense copy = Scatter.copy(matrix);
    return new InputMatrix(
        checked(copy.rows(), copy.columns(), copy.isComplex()),
        cluster -> Scatter.local(cluster, copy));
  }

  /**
   * Takes MLlib's blocks.
   *
   * @param matrix square, with dense or sparse blocks of any size
   * @return the matrix, to solve
   */
  public static InputMatrix of(BlockMatrix matrix) {
    return ofAnyShape(matrix).square();
  }

  /**
   * Takes MLlib's blocks.
   *
   * @param matrix with dense or sparse blocks of any size
   * @return the matrix
   */
  public static InputMatrix ofAnyShape(BlockMatrix matrix) {
    Shape shape = checked(matrix.numRows(), matrix.numCols(), false);
    return new InputMatrix(shape, cluster -> Scatter.blocks(cluster, shape, matrix));
  }

  /**
   * Takes MLlib's entries.
   *
   * @param matrix square, with entries in any order
   * @return the matrix, to solve
   */
  public static InputMatrix of(CoordinateMatrix matrix) {
    return ofAnyShape(matrix).square();
  }

  /**
   * Takes MLlib's entries.
   *
   * @param matrix with entries in any order
   * @return the matrix
   */
  public static InputMatrix ofAnyShape(CoordinateMatrix matrix) {
    Shape shape = checked(matrix.numRows(), matrix.numCols(), false);
    return new InputMatrix(shape, cluster -> Scatter.entries(cluster, shape, matrix));
  }

  /**
   * Takes MLlib's rows.
   *
   * @param matrix square, with dense or sparse rows
   * @return the matrix, to solve
   */
  public static InputMatrix of(IndexedRowMatrix matrix) {
    return ofAnyShape(matrix).square();
  }

  /**
   * Takes MLlib's rows.
   *
   * @param matrix with dense or sparse rows
   * @return the matrix
   */
  public static InputMatrix ofAnyShape(IndexedRowMatrix matrix) {
    Shape shape = checked(matrix.numRows(), matrix.numCols(), false);
    return new InputMatrix(shape, cluster -> Scatter.rows(cluster, shape, matrix));
  }

  /**
   * Takes a table of entries.
   *
   * @param entries with the columns (row, column, value) or (row, column, real, imag), counted from
   *     0; other columns are ignored
   * @param size the number of the matrix's rows, and of its columns
   * @return the matrix, to solve
   */
  public static InputMatrix of(Dataset<Row> entries, long size) {
    return ofAnyShape(entries, size, size);
  }

  /**
   * Takes a table of entries.
   *
   * @param entries as for {@link #of(Dataset, long)}
   * @param rows the number of the matrix's rows
   * @param columns the number of its columns
   * @return the matrix
   */
  public static InputMatrix ofAnyShape(Dataset<Row> entries, long rows, long columns) {
    return Refusals.published(
        () -> {
          MatrixFiles.requireList(entries);
          return new InputMatrix(
              new Source.Frame(entries, ReadOptions.defaults().withShape(rows, columns)));
        });
  }

  static InputMatrix ofBlocks(Shape shape, JavaRDD<Block> blocks) {
    return new InputMatrix(
        shape, cluster -> Assembly.fromBlocks(cluster, shape, "the result", blocks));
  }

  /**
   * Joins two real matrices of one size, since MLlib has no complex ones. Neither may be a file.
   *
   * @param real the real parts
   * @param imaginary the imaginary parts
   * @return the complex matrix, to solve
   */
  public static InputMatrix complex(InputMatrix real, InputMatrix imaginary) {
    Input first = real.opened();
    Input second = imaginary.opened();
    if (first.shape().complex() || !first.shape().equals(second.shape())) {
      throw new IllegalArgumentException("the two parts must be real matrices of the same size");
    }
    return new InputMatrix(
        new Shape(first.shape().rows(), first.shape().columns(), true),
        cluster -> {
          try (DistributedMatrix re = first.loader().apply(cluster);
              Matrix im = second.loader().apply(cluster)) {
            return re.map(
                (window, in) -> Dense.of(in[0].rows(), in[0].columns(), in[0].re(), in[1].re()),
                im);
          }
        });
  }

  Input opened() {
    if (source instanceof Input opened) {
      return opened;
    }
    if (source instanceof Source.Frame frame) {
      return Refusals.published(frame::open);
    }
    throw new IllegalArgumentException("a file cannot be one part of a matrix; load it first");
  }

  private InputMatrix square() {
    return new InputMatrix(Refusals.published(opened()::requireSquare));
  }

  private static Shape checked(long rows, long columns, boolean complex) {
    try {
      return Shape.checked(rows, columns, complex);
    } catch (FormatException e) {
      throw new IllegalArgumentException(e.reason(), e);
    }
  }
}
