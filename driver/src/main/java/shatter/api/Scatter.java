package shatter.api;

import breeze.linalg.DenseMatrix;
import breeze.math.Complex;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.mllib.linalg.Matrix;
import org.apache.spark.mllib.linalg.SparseMatrix;
import org.apache.spark.mllib.linalg.distributed.BlockMatrix;
import org.apache.spark.mllib.linalg.distributed.CoordinateMatrix;
import org.apache.spark.mllib.linalg.distributed.IndexedRow;
import org.apache.spark.mllib.linalg.distributed.IndexedRowMatrix;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.DistributedMatrix;
import shatter.blockmatrix.distributed.Layout;
import shatter.formats.exchange.Assembly;
import shatter.formats.exchange.EntrySink;
import shatter.formats.exchange.Finiteness;
import shatter.formats.exchange.Shape;
import shatter.formats.storage.FormatException;
import shatter.formats.table.RowVector;

/** Deals Breeze's and MLlib's matrices into tiles. The caller frees each result. */
final class Scatter {
  private Scatter() {}

  /** Also of a transposed matrix or a slice, which share their storage with another. */
  static Dense copy(DenseMatrix<?> matrix) {
    Object data = matrix.data();
    if (!(data instanceof double[] || data instanceof Complex[])) {
      throw new IllegalArgumentException(
          "a DenseMatrix must hold Double or Complex, not "
              + data.getClass().getComponentType().getName());
    }
    Dense copy = Dense.zeros(matrix.rows(), matrix.cols(), data instanceof Complex[]);
    for (int j = 0; j < copy.columns(); j++) {
      for (int i = 0; i < copy.rows(); i++) {
        int at = matrix.linearIndex(i, j);
        if (data instanceof Complex[] entries) {
          copy.set(i, j, entries[at].real(), entries[at].imag());
        } else {
          copy.set(i, j, ((double[]) data)[at], 0);
        }
      }
    }
    return copy;
  }

  /** By broadcast, since a task's description has room for little. */
  static DistributedMatrix local(Cluster cluster, Dense matrix) {
    Layout layout = cluster.tiling().layout(matrix.rows(), matrix.columns());
    Broadcast<Dense> whole = cluster.context().broadcast(matrix);
    try {
      JavaRDD<Dense> pieces =
          cluster
              .context()
              .parallelize(List.of(), layout.partitions())
              .mapPartitionsWithIndex(
                  (p, nothing) -> List.of(whole.value().select(layout.window(p))).iterator(),
                  false);
      return Finiteness.require(
          cluster.adopt(matrix.rows(), matrix.columns(), matrix.isComplex(), pieces));
    } catch (FormatException e) {
      throw e.in("the DenseMatrix");
    } finally {
      whole.destroy();
    }
  }

  static DistributedMatrix blocks(Cluster cluster, Shape shape, BlockMatrix matrix) {
    int height = matrix.rowsPerBlock();
    int width = matrix.colsPerBlock();
    return Assembly.fromElements(
        cluster,
        shape,
        "the BlockMatrix",
        matrix.blocks().toJavaRDD(),
        (placed, sink) -> {
          Matrix block = placed._2();
          if (block.numRows() > height || block.numCols() > width) {
            throw new FormatException(
                "block " + placed._1() + " is larger than " + height + "×" + width);
          }
          long row = (long) (int) placed._1()._1() * height;
          long column = (long) (int) placed._1()._2() * width;
          emit(block, row, column, sink);
        });
  }

  static DistributedMatrix entries(Cluster cluster, Shape shape, CoordinateMatrix matrix) {
    return Assembly.fromElements(
        cluster,
        shape,
        "the CoordinateMatrix",
        matrix.entries().toJavaRDD(),
        (entry, sink) -> sink.add(entry.i(), entry.j(), entry.value(), 0));
  }

  static DistributedMatrix rows(Cluster cluster, Shape shape, IndexedRowMatrix matrix) {
    return Assembly.fromElements(
        cluster,
        shape,
        "the IndexedRowMatrix",
        matrix.rows().toJavaRDD(),
        (row, sink) -> emit(row, shape.columns(), sink));
  }

  private static void emit(Matrix block, long row, long column, EntrySink sink)
      throws FormatException {
    if (block instanceof SparseMatrix sparse) {
      // A transposed one is compressed by rows.
      boolean byRows = sparse.isTransposed();
      int[] starts = sparse.colPtrs();
      for (int line = 0; line + 1 < starts.length; line++) {
        for (int at = starts[line]; at < starts[line + 1]; at++) {
          int place = sparse.rowIndices()[at];
          sink.add(
              row + (byRows ? line : place),
              column + (byRows ? place : line),
              sparse.values()[at],
              0);
        }
      }
      return;
    }
    for (int j = 0; j < block.numCols(); j++) {
      for (int i = 0; i < block.numRows(); i++) {
        sink.add(row + i, column + j, block.apply(i, j), 0);
      }
    }
  }

  private static void emit(IndexedRow row, int columns, EntrySink sink) throws FormatException {
    try {
      RowVector.of(row.vector()).emit(row.index(), columns, sink);
    } catch (FormatException e) {
      throw new FormatException("at index " + row.index() + ", " + e.reason());
    }
  }
}
