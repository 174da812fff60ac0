package shatter.blockmatrix.kernel;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Window;
import shatter.blockmatrix.kernel.Workspace.Block;

/**
 * A matrix times a few vectors. Memory is the limit here, so each plane is read once, in strips
 * that stay in the cache, against the real and imaginary parts of the vectors side by side.
 */
public final class ThinProduct {
  /** Entries of a strip: 256 KiB. */
  private static final int STRIP = 32_768;

  private static final int LEAST_COLUMNS = 16;

  private ThinProduct() {}

  /** A X, or Aᴴ X. */
  public static Dense of(Dense matrix, boolean adjoint, Dense vectors) {
    if (vectors.rows() != (adjoint ? matrix.rows() : matrix.columns())) {
      throw new IllegalArgumentException("cannot apply " + matrix + " to " + vectors);
    }
    int length = adjoint ? matrix.columns() : matrix.rows();
    int count = vectors.columns();
    double[] parts = Arrays.copyOf(vectors.re(), vectors.re().length + vectors.im().length);
    System.arraycopy(vectors.im(), 0, parts, vectors.re().length, vectors.im().length);
    Dense stacked = Dense.of(vectors.rows(), vectors.isComplex() ? 2 * count : count, parts);
    Dense result = Dense.zeros(length, count, matrix.isComplex() || vectors.isComplex());
    int size = length * count;
    double[] real = plane(matrix.re(), matrix.rows(), adjoint, stacked);
    System.arraycopy(real, 0, result.re(), 0, size);
    System.arraycopy(real, size, result.im(), 0, real.length - size);
    if (matrix.isComplex()) {
      double[] imaginary = plane(matrix.im(), matrix.rows(), adjoint, stacked);
      double sign = adjoint ? -1 : 1;
      for (int i = 0; i < size; i++) {
        result.im()[i] += sign * imaginary[i];
        result.re()[i] -= vectors.isComplex() ? sign * imaginary[size + i] : 0;
      }
    }
    return result;
  }

  private static double[] plane(double[] plane, int rows, boolean transpose, Dense vectors) {
    int columns = plane.length / rows;
    int count = vectors.columns();
    int width = Math.min(columns, Math.max(LEAST_COLUMNS, STRIP / rows));
    int[] all = Window.range(0, count);
    Dense result = Dense.zeros(transpose ? columns : rows, count, false);
    try (Workspace workspace = Kernels.current().workspace()) {
      DoubleBuffer a = workspace.buffer(rows * width);
      DoubleBuffer x = workspace.buffer(vectors.re().length).put(0, vectors.re());
      DoubleBuffer y = workspace.buffer(result.re().length);
      for (int from = 0; from < columns; from += width) {
        int taken = Math.min(width, columns - from);
        Window strip = new Window(Window.range(from, from + taken), all);
        a.put(0, plane, from * rows, taken * rows);
        if (transpose) {
          workspace.multiply(
              taken,
              count,
              rows,
              new Block(a, 0, rows, true),
              Block.of(x, rows),
              0,
              Block.of(y, taken));
          Dense part = Dense.zeros(taken, count, false);
          y.get(0, part.re());
          result.paste(strip, part);
        } else {
          x.put(0, vectors.select(strip).re());
          workspace.multiply(
              rows,
              count,
              taken,
              Block.of(a, rows),
              Block.of(x, taken),
              from == 0 ? 0 : 1,
              Block.of(y, rows));
        }
      }
      if (!transpose) {
        y.get(0, result.re());
      }
    }
    return result.re();
  }
}
