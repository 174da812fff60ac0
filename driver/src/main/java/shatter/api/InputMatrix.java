package shatter.api;

import breeze.linalg.DenseMatrix;
import java.util.function.Function;
import org.apache.spark.mllib.linalg.distributed.BlockMatrix;
import org.apache.spark.mllib.linalg.distributed.CoordinateMatrix;
import org.apache.spark.mllib.linalg.distributed.IndexedRowMatrix;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.DistributedMatrix;
import shatter.blockmatrix.io.exchange.Shape;
import shatter.blockmatrix.io.storage.FormatException;

/**
 * A square matrix to solve. Immutable, and it holds nothing that must be freed: each solve reads
 * the source anew, in one shuffle. Entries that the source lacks are zero, and those that it gives
 * twice are summed.
 *
 * <p>An MLlib matrix that was not told its size runs a job to find it.
 */
public final class InputMatrix {
  final Shape shape;
  final Function<Cluster, DistributedMatrix> loader;

  private InputMatrix(Shape shape, Function<Cluster, DistributedMatrix> loader) {
    this.shape = shape;
    this.loader = loader;
  }

  /**
   * Copies a matrix that is on the driver.
   *
   * @param matrix of {@code Double} or of {@code breeze.math.Complex}
   * @return the matrix, to solve
   */
  public static InputMatrix of(DenseMatrix<?> matrix) {
    Dense copy = Scatter.copy(matrix);
    return new InputMatrix(
        square(copy.rows(), copy.columns(), copy.isComplex()),
        cluster -> Scatter.local(cluster, copy));
  }

  /**
   * Takes MLlib's blocks.
   *
   * @param matrix with dense or sparse blocks of any size
   * @return the matrix, to solve
   */
  public static InputMatrix of(BlockMatrix matrix) {
    Shape shape = square(matrix.numRows(), matrix.numCols(), false);
    return new InputMatrix(shape, cluster -> Scatter.blocks(cluster, shape, matrix));
  }

  /**
   * Takes MLlib's entries.
   *
   * @param matrix with entries in any order
   * @return the matrix, to solve
   */
  public static InputMatrix of(CoordinateMatrix matrix) {
    Shape shape = square(matrix.numRows(), matrix.numCols(), false);
    return new InputMatrix(shape, cluster -> Scatter.entries(cluster, shape, matrix));
  }

  /**
   * Takes MLlib's rows.
   *
   * @param matrix with dense or sparse rows
   * @return the matrix, to solve
   */
  public static InputMatrix of(IndexedRowMatrix matrix) {
    Shape shape = square(matrix.numRows(), matrix.numCols(), false);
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
    EntryTable table = new EntryTable(entries);
    Shape shape = square(size, size, table.isComplex());
    return new InputMatrix(shape, cluster -> table.load(cluster, shape));
  }

  /**
   * Joins two real matrices of one size, since MLlib has no complex ones.
   *
   * @param real the real parts
   * @param imaginary the imaginary parts
   * @return the complex matrix, to solve
   */
  public static InputMatrix complex(InputMatrix real, InputMatrix imaginary) {
    if (real.shape.complex() || !real.shape.equals(imaginary.shape)) {
      throw new IllegalArgumentException("the two parts must be real matrices of the same size");
    }
    return new InputMatrix(
        new Shape(real.shape.rows(), real.shape.columns(), true),
        cluster -> {
          try (DistributedMatrix re = real.loader.apply(cluster);
              Matrix im = imaginary.loader.apply(cluster)) {
            return re.map(
                (window, in) -> Dense.of(in[0].rows(), in[0].columns(), in[0].re(), in[1].re()),
                im);
          }
        });
  }

  private static Shape square(long rows, long columns, boolean complex) {
    if (rows != columns) {
      throw new IllegalArgumentException(
          "the matrix has " + rows + " rows and " + columns + " columns, but must be square");
    }
    try {
      return Shape.checked(rows, columns, complex);
    } catch (FormatException e) {
      throw new IllegalArgumentException(e.reason(), e);
    }
  }
}
